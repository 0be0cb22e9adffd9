import { type Charset, translate } from '../text/glyphs.ts';
import { characters, isUsual, splitStyles, width } from '../text/width.ts';
import type { Colours } from './capabilities.ts';
import { shade } from './shades.ts';
import { isSameStyle, marksBlanks, PLAIN, restyle, type Style } from './style.ts';

/** A line of the screen, a cell to a column. The second half of a wide character is ''. */
export interface Row {
  readonly glyphs: string[];
  readonly styles: Style[];
}

export function blankRow(columns: number): Row {
  return { glyphs: Array<string>(columns).fill(' '), styles: Array<Style>(columns).fill(PLAIN) };
}

export function isSameCell(a: Row, b: Row, x: number): boolean {
  return a.glyphs[x] === b.glyphs[x] && isSameStyle(a.styles[x], b.styles[x]);
}

export function parseRow(line: string, columns: number, charset: Charset, colours: Colours): Row {
  const row = blankRow(columns);
  let style = PLAIN;
  let column = 0;
  splitStyles(line).forEach((part, index) => {
    if (index % 2 === 1) {
      style = restyle(style, part.slice(2, -1), colours);
      return;
    }
    const glyphs = characters(part);
    const areNarrow = isUsual(part);
    for (const glyph of glyphs) {
      const span = areNarrow ? 1 : width(glyph);
      const shaded = colours === 'basic' ? shade(style, glyph) : style;
      for (let half = 0; half < span && column + span <= columns; half++) {
        row.glyphs[column + half] = half === 0 ? translate(glyph, charset) : '';
        row.styles[column + half] = glyph === ' ' && !marksBlanks(shaded) ? PLAIN : shaded;
      }
      column += span;
    }
  });
  return row;
}
