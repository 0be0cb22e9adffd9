import { ALERT, MUTED, PALETTE } from '../text/palette.ts';
import { characters, splitStyles, width } from '../text/width.ts';
import type { Colours } from './capabilities.ts';

export interface Style {
  readonly bold: boolean;
  readonly inverse: boolean;
  /** The SGR parameters of the foreground colour, or '' for the default. */
  readonly colour: string;
}

export const PLAIN: Style = { bold: false, inverse: false, colour: '' };

/** A line of the screen, a cell to a column. The second half of a wide character is ''. */
export interface Row {
  readonly glyphs: string[];
  readonly styles: Style[];
}

const BASIC = new Map<number, number>([...PALETTE, MUTED, ALERT].map(({ ansi256, basic }) => [ansi256, basic]));

export function blankRow(columns: number): Row {
  return { glyphs: Array<string>(columns).fill(' '), styles: Array<Style>(columns).fill(PLAIN) };
}

export function parseRow(line: string, columns: number, colours: Colours): Row {
  const row = blankRow(columns);
  let style = PLAIN;
  let column = 0;
  splitStyles(line).forEach((part, index) => {
    if (index % 2 === 1) {
      style = restyle(style, part.slice(2, -1), colours);
      return;
    }
    const glyphs = characters(part);
    const areNarrow = glyphs.length === part.length && width(part) === part.length && !/\p{M}|\p{Cf}/u.test(part);
    for (const glyph of glyphs) {
      const span = areNarrow ? 1 : width(glyph);
      for (let half = 0; half < span && column + span <= columns; half++) {
        row.glyphs[column + half] = half === 0 ? glyph : '';
        row.styles[column + half] = glyph === ' ' && !style.inverse ? PLAIN : style;
      }
      column += span;
    }
  });
  return row;
}

function restyle(style: Style, code: string, colours: Colours): Style {
  if (code === '1' || code === '22') return { ...style, bold: code === '1' };
  if (code === '7' || code === '27') return { ...style, inverse: code === '7' };
  if (code === '39' || (code.startsWith('38;5;') && colours === 'none')) return { ...style, colour: '' };
  if (!code.startsWith('38;5;')) return PLAIN;
  return { ...style, colour: colours === 'full' ? code : String(BASIC.get(Number(code.slice(5))) ?? '') };
}

export function isSameStyle(a: Style, b: Style): boolean {
  return a.colour === b.colour && a.bold === b.bold && a.inverse === b.inverse;
}

/** The shortest code that turns one style into another. */
export function transition(from: Style, to: Style): string {
  if (isSameStyle(from, to)) return '';
  if (isSameStyle(to, PLAIN)) return '\x1b[m';
  const codes = [
    from.bold !== to.bold && (to.bold ? '1' : '22'),
    from.inverse !== to.inverse && (to.inverse ? '7' : '27'),
    from.colour !== to.colour && (to.colour || '39'),
  ];
  return `\x1b[${codes.filter(Boolean).join(';')}m`;
}
