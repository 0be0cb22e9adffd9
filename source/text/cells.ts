import { width } from './width.ts';

export type Paint = (text: string) => string;

/** A character and its style. */
export type Cell = readonly [glyph: string, paint: Paint];

export const unpainted: Paint = (text) => text;

export const BLANK: Cell = [' ', unpainted];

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
  return line;
}

/** Puts a text into a row of cells. It goes whole into the first, and the others that it covers are emptied. */
export function writeCells(cells: Cell[], column: number, [text, paint]: Cell): void {
  cells.fill(['', paint], column, column + width(text));
  cells[column] = [text, paint];
}
