// A terminal's text is styled by SGR codes (Select Graphic Rendition): `Esc [ 1 m` starts bold, and `Esc [ 38;5;33 m`
// starts colour 33 of 256. Here a code is written as its parameters alone: `1`, or `38;5;33`.
import ansiStyles from 'ansi-styles';
import { HUES } from '../text/palette.ts';
import type { ColourDepth } from './capabilities.ts';

/** Holds, for each attribute, the code that sets it, or '' for the default. */
export type Style = Readonly<Record<Attribute, string>>;

type Attribute = keyof typeof RESET_CODES;

const RESET_CODES = {
  bold: '22',
  dim: '22',
  italic: '23',
  underline: '24',
  inverse: '27',
  strikethrough: '29',
  colour: '39',
  background: '49',
};
const ATTRIBUTES = Object.keys(RESET_CODES) as Attribute[];
const ATTRIBUTE_SET_BY: Record<string, Attribute> = {
  1: 'bold',
  2: 'dim',
  3: 'italic',
  4: 'underline',
  7: 'inverse',
  9: 'strikethrough',
};
const FOREGROUND_CODE = /^[39]\d(;|$)/;
const BACKGROUND_CODE = /^(4|10)\d(;|$)/;

/** The code of a background is this much more than the code of text in the same colour. */
export const BACKGROUND_OFFSET = 10;

export const DEFAULT_STYLE = Object.fromEntries(ATTRIBUTES.map((attribute) => [attribute, ''])) as Style;

/**
 * For each style seen so far, the style that each code turns it into. A frame has thousands of codes, but only a few
 * dozen different changes of style. Equal styles are kept as one object, so that they compare quickly.
 */
const transitions = new Map<Style, Map<string, Style>>([[DEFAULT_STYLE, new Map()]]);

/** The style after one code, on a terminal with this depth of colour. */
export function styleAfter(style: Style, code: string, depth: ColourDepth): Style {
  const cached = transitions.get(style)?.get(depth + code);
  if (cached) return cached;
  const changed = applyCode(style, code, depth);
  const result = [...transitions.keys()].find((other) => isSameStyle(other, changed)) ?? changed;
  if (!transitions.has(result)) transitions.set(result, new Map());
  transitions.get(style)?.set(depth + code, result);
  return result;
}

function applyCode(style: Style, code: string, depth: ColourDepth): Style {
  if (code in ATTRIBUTE_SET_BY) return { ...style, [ATTRIBUTE_SET_BY[code]]: code };
  const reset = ATTRIBUTES.filter((attribute) => RESET_CODES[attribute] === code);
  if (reset.length > 0) return { ...style, ...Object.fromEntries(reset.map((attribute) => [attribute, ''])) };
  if (FOREGROUND_CODE.test(code)) return { ...style, colour: reduceColour(code, depth, 0) };
  if (BACKGROUND_CODE.test(code)) return { ...style, background: reduceColour(code, depth, BACKGROUND_OFFSET) };
  return DEFAULT_STYLE;
}

function reduceColour(code: string, depth: ColourDepth, offset: number): string {
  if (depth === 'none') return '';
  const [, mode, index] = code.split(';').map(Number);
  const isOneOf256 = mode === 5;
  // Our own colours are left to `inBasicColours`, which knows the glyph. Any other gets the nearest of the 16.
  if (depth === 'full' || !isOneOf256 || HUES.has(index)) return code;
  return String(ansiStyles.ansi256ToAnsi(index) + offset);
}

export function isSameStyle(a: Style, b: Style): boolean {
  return a === b || ATTRIBUTES.every((attribute) => a[attribute] === b[attribute]);
}

/** Whether a space in this style looks any different from an unstyled space. */
export function showsOnSpace({ inverse, background, underline, strikethrough }: Style): boolean {
  return Boolean(inverse || background || underline || strikethrough);
}

/** The shortest escape sequence that turns one style into another. */
export function codeBetween(from: Style, to: Style): string {
  if (isSameStyle(from, to)) return '';
  if (isSameStyle(to, DEFAULT_STYLE)) return '\x1b[m';
  const ended = ATTRIBUTES.filter((attribute) => from[attribute] && !to[attribute]);
  const resets = new Set(ended.map((attribute) => RESET_CODES[attribute]));
  // One code resets both bold and dim, so whichever of the two stays is set again.
  const started = ATTRIBUTES.filter(
    (attribute) => to[attribute] && (to[attribute] !== from[attribute] || resets.has(RESET_CODES[attribute])),
  );
  return `\x1b[${[...resets, ...started.map((attribute) => to[attribute])].join(';')}m`;
}
