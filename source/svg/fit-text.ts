// An SVG cannot wrap or measure its text, and we do not know which font the viewer will use. So text is fitted to
// DejaVu Sans, which is the widest of the fonts that our files name.
import { characters, displayWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';

/** The widths of glyphs in em, rounded up from those of DejaVu Sans. The first pattern that matches wins. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ iljIJ.,:;'|/]/, 0.34],
  [/[frt!()[\]-]/, 0.43],
  [/[mW@%…ЖШЩЮМФÆŒ]/, 1.09],
  [/[wM=+<>#&~^жшщюфмæœ]/, 0.88],
  [/[ABCEFKLPRSTVXYZ]/, 0.7],
  [/\p{Lu}/u, 0.8],
];
const DEFAULT_EM = 0.64;
/** The width of a glyph that takes two columns in a terminal. */
const WIDE_GLYPH_EM = 1.05;
const BOLD_FACTOR = 1.14;

interface Font {
  readonly size: number;
  readonly isBold?: boolean;
}

function widthInEm(glyph: string): number {
  if (displayWidth(glyph) > 1) return WIDE_GLYPH_EM;
  for (const [pattern, em] of WIDTHS) if (pattern.test(glyph)) return em;
  return DEFAULT_EM;
}

/** The width in pixels. */
export function estimateTextWidth(text: string, { size, isBold }: Font): number {
  return characters(text).reduce((sum, glyph) => sum + widthInEm(glyph), 0) * size * (isBold ? BOLD_FACTOR : 1);
}

/** Returns `size`, or a smaller size if text that is `needed` pixels wide at `size` would take more than `room`. */
export function fontSizeToFit(size: number, needed: number, room: number): number {
  return needed <= room ? size : Math.floor((10 * size * room) / needed) / 10;
}

/** Wraps text into at most `maxLines` lines, and finds a font size at which each line fits in `room` pixels. */
export function fitLines(text: string, font: Font, room: number, maxLines: number): { lines: string[]; size: number } {
  const columns = Math.floor((room * displayWidth(text)) / estimateTextWidth(text, font));
  const lines = wrap(text, columns, maxLines);
  return {
    lines,
    size: Math.min(...lines.map((line) => fontSizeToFit(font.size, estimateTextWidth(line, font), room))),
  };
}
