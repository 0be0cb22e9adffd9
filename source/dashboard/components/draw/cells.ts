// The files of this folder draw what Ink has no component for. They fill a row of cells, one cell to each column of the
// terminal, and then join the cells into one styled string.
import { displayWidth } from '../../../text/width.ts';

/** Wraps text in colour codes. */
export type Paint = (text: string) => string;

/** A character and its style. */
export type Cell = readonly [glyph: string, paint: Paint];

export const unpainted: Paint = (text) => text;

export const BLANK: Cell = [' ', unpainted];

/** The codes that end one colour where the next colour begins at once. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes themselves
const NEEDLESS_RESET = /\x1b\[39m(\x1b\[27m\x1b\[7m)?(?=\x1b\[38;)/g;

/** Joins cells into a line. Neighbours that have the same paint are painted together. */
export function joinCells(cells: readonly Cell[]): string {
  let line = '';
  let pending = '';
  cells.forEach(([glyph, paint], index) => {
    pending += glyph;
    if (cells[index + 1]?.[1] === paint) return;
    line += paint(pending);
    pending = '';
  });
  return line.replace(NEEDLESS_RESET, '');
}

/** Writes text from `column` on. All of the text goes into the first cell, and the other cells under it are emptied. */
export function writeText(cells: Cell[], column: number, text: string, paint: Paint): void {
  cells.fill(['', paint], column, column + displayWidth(text));
  cells[column] = [text, paint];
}

/** A line without the blanks at its ends. Ink can leave a margin for less than it costs to draw spaces. */
export interface TrimmedLine {
  readonly indent: number;
  readonly text: string;
}

export function joinAndTrim(cells: readonly Cell[]): TrimmedLine {
  const first = cells.findIndex((cell) => cell !== BLANK);
  if (first < 0) return { indent: 0, text: '' };
  const kept = cells.slice(first, cells.findLastIndex((cell) => cell !== BLANK) + 1);
  for (const [column, cell] of kept.entries()) {
    if (cell !== BLANK) continue;
    // A gap takes the colour before it, which looks the same and saves two colour codes.
    const [, paintBefore] = kept[column - 1];
    kept[column] = [' ', paintBefore];
  }
  return { indent: first, text: joinCells(kept) };
}
