import { width } from './width.ts';

export type Paint = (text: string) => string;

/** A character and its style. */
export type Cell = readonly [glyph: string, paint: Paint];

export const unpainted: Paint = (text) => text;

export const BLANK: Cell = [' ', unpainted];

/** The end of a colour where the next begins at once. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the colour codes themselves
const NEEDLESS_RESET = /\x1b\[39m(\x1b\[27m\x1b\[7m)?(?=\x1b\[38;)/g;

/** Joins cells into a line, styling each run of like cells once. */
export function joinCells(cells: readonly Cell[]): string {
  let line = '';
  let run = '';
  cells.forEach(([glyph, paint], index) => {
    run += glyph;
    if (cells[index + 1]?.[1] === paint) return;
    line += paint(run);
    run = '';
  });
  return line.replace(NEEDLESS_RESET, '');
}

/** Puts a text into a row of cells. It goes whole into the first, and the others that it covers are emptied. */
export function writeCells(cells: Cell[], column: number, [text, paint]: Cell): void {
  cells.fill(['', paint], column, column + width(text));
  cells[column] = [text, paint];
}

/** A line without the blanks at its ends, which a layout can leave for less than it costs to draw them. */
export interface Indented {
  readonly indent: number;
  readonly text: string;
}

export function indented(cells: readonly Cell[]): Indented {
  const indent = Math.max(
    0,
    cells.findIndex((cell) => cell !== BLANK),
  );
  const kept = cells.slice(indent, cells.findLastIndex((cell) => cell !== BLANK) + 1);
  // A gap takes the colour before it, which looks the same and saves two colour codes.
  for (const [column, cell] of kept.entries()) if (cell === BLANK) kept[column] = [' ', kept[column - 1][1]];
  return { indent, text: joinCells(kept) };
}
