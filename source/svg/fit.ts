// An SVG cannot wrap or measure its text, and the viewer's font is not known. So text is fitted to the widest of ours.
import { characters, width } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';

/** Widths in em, rounded up from those of DejaVu Sans. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ iljIJ.,:;'|/]/, 0.34],
  [/[frt!()[\]-]/, 0.43],
  [/[mW@%…ЖШЩЮМФÆŒ]/, 1.09],
  [/[wM=+<>#&~^жшщюфмæœ]/, 0.88],
  [/[ABCEFKLPRSTVXYZ]/, 0.7],
  [/\p{Lu}/u, 0.8],
];
const USUAL = 0.64;
const WIDE = 1.05;
const BOLD = 1.14;

export interface Font {
  readonly size: number;
  readonly isBold?: boolean;
}

export function textWidth(text: string, { size, isBold }: Font): number {
  const em = (glyph: string): number =>
    width(glyph) > 1 ? WIDE : (WIDTHS.find(([kind]) => kind.test(glyph))?.[1] ?? USUAL);
  return characters(text).reduce((sum, glyph) => sum + em(glyph), 0) * size * (isBold ? BOLD : 1);
}

/** The font's size, or a smaller one if text of this width at that size would take more than `room`. */
export function sizeToFit(size: number, needed: number, room: number): number {
  return needed <= room ? size : Math.floor((10 * size * room) / needed) / 10;
}

/** Text in at most `most` lines, and a size at which they all fit. */
export function fitLines(text: string, font: Font, room: number, most: number): { lines: string[]; size: number } {
  const lines = wrap(text, Math.floor((room * width(text)) / textWidth(text, font)), most);
  return { lines, size: Math.min(...lines.map((line) => sizeToFit(font.size, textWidth(line, font), room))) };
}
