import styles from 'ansi-styles';
import { HUES } from '../text/palette.ts';
import type { Colours } from './capabilities.ts';

/** Each part of a style is the SGR parameters that set it, or '' for the default. */
export type Style = Readonly<Record<Part, string>>;

type Part = keyof typeof RESETS;

const RESETS = {
  bold: '22',
  dim: '22',
  italic: '23',
  underline: '24',
  inverse: '27',
  strikethrough: '29',
  colour: '39',
  background: '49',
};
const PARTS = Object.keys(RESETS) as Part[];
const SWITCHES: Record<string, Part> = {
  1: 'bold',
  2: 'dim',
  3: 'italic',
  4: 'underline',
  7: 'inverse',
  9: 'strikethrough',
};

export const PLAIN = Object.fromEntries(PARTS.map((part) => [part, ''])) as Style;

/** A frame has thousands of codes, but only a few dozen different changes of style. Each is worked out once. */
const CHANGES = new Map<Style, Map<string, Style>>([[PLAIN, new Map()]]);

/** The style after one SGR code, such as `1` or `38;5;33`, in the colours that the terminal has. */
export function restyle(style: Style, code: string, colours: Colours): Style {
  const known = CHANGES.get(style)?.get(colours + code);
  if (known) return known;
  const changed = applyCode(style, code, colours);
  const result = [...CHANGES.keys()].find((other) => isSameStyle(other, changed)) ?? changed;
  if (!CHANGES.has(result)) CHANGES.set(result, new Map());
  CHANGES.get(style)?.set(colours + code, result);
  return result;
}

function applyCode(style: Style, code: string, colours: Colours): Style {
  if (code in SWITCHES) return { ...style, [SWITCHES[code]]: code };
  const ended = PARTS.filter((part) => RESETS[part] === code);
  if (ended.length > 0) return { ...style, ...Object.fromEntries(ended.map((part) => [part, ''])) };
  if (/^[39]\d(;|$)/.test(code)) return { ...style, colour: reduce(code, colours, 0) };
  if (/^(4|10)\d(;|$)/.test(code)) return { ...style, background: reduce(code, colours, 10) };
  return PLAIN;
}

/** A background's code is `offset` more than that of the same colour in front. */
function reduce(code: string, colours: Colours, offset: number): string {
  if (colours === 'none') return '';
  const [, depth, index] = code.split(';').map(Number);
  // Our own colours are left to `shade`, which knows the glyph. Any other gets the nearest of the 16.
  if (colours === 'full' || depth !== 5 || HUES.has(index)) return code;
  return String(styles.ansi256ToAnsi(index) + offset);
}

export function isSameStyle(a: Style, b: Style): boolean {
  return a === b || PARTS.every((part) => a[part] === b[part]);
}

/** Whether a space in this style looks any different from a plain one. */
export function marksBlanks({ inverse, background, underline, strikethrough }: Style): boolean {
  return Boolean(inverse || background || underline || strikethrough);
}

/** The shortest code that turns one style into another. */
export function transition(from: Style, to: Style): string {
  if (isSameStyle(from, to)) return '';
  if (isSameStyle(to, PLAIN)) return '\x1b[m';
  const resets = PARTS.filter((part) => from[part] && !to[part]).map((part) => RESETS[part]);
  // Bold and dim end together, so the one that stays is set again.
  const sets = PARTS.filter((part) => to[part] && (to[part] !== from[part] || resets.includes(RESETS[part])));
  return `\x1b[${[...new Set(resets), ...sets.map((part) => to[part])].join(';')}m`;
}
