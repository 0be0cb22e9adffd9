// Finds room in a line chart for the names at the ends of its lines, and for other words.
import { truncateName } from '../../../text/names.ts';
import { displayWidth } from '../../../text/width.ts';
import type { ChartSeries } from '../../screens/scene.ts';
import { foregroundOf, paintMuted } from '../theme.ts';
import { BLANK, type Cell, unpainted, writeText } from './cells.ts';

/** A label that is more rows than this from the end of its line would be taken for another height. */
const NEAR_ROWS = 1;
/** Even so, a label that far away is better than none. */
const FAR_ROWS = 3;
/** A label with no room for the whole names tries them in each of these widths. */
const NAME_WIDTHS = [Infinity, 24, 16, 12, 8];

/** A line, and its row in each column. */
export interface Path {
  readonly line: ChartSeries;
  readonly rows: readonly (number | undefined)[];
}

interface LineEnd {
  readonly row: number;
  readonly column: number;
}

/** Lines that end in one cell get one label: their names, each in its own colour, or if need be their number. */
export function drawNames(grid: Cell[][], paths: readonly Path[]): void {
  const allNames = paths.map(({ line }) => line.name);
  const ends = paths.flatMap(({ line, rows }) => {
    const column = rows.findLastIndex((row) => row !== undefined);
    return column < 0 ? [] : [{ line, column, row: Number(rows[column]) }];
  });
  for (const end of ends) {
    const sharing = ends.filter(({ row, column }) => row === end.row && column === end.column);
    if (sharing[0] !== end) continue;
    const labels = NAME_WIDTHS.map((width) =>
      sharing.map(({ line }): Cell => [truncateName(line.name, width, allNames), foregroundOf(line.id)]),
    );
    const count = sharing.length === paths.length ? `all ${sharing.length}` : `${sharing.length} of ${paths.length}`;
    const lastResorts: Cell[][] = sharing.length > 1 ? [[[count, unpainted]]] : [];
    const write = (words: readonly Cell[], maxRows: number): boolean => writeNear(grid, end, words, maxRows);
    if (labels.some((words) => write(words, NEAR_ROWS))) continue;
    [...labels, ...lastResorts].some((words) => write(words, FAR_ROWS));
  }
}

/** Writes words in the free cells nearest to a line's end, if possible after it. Returns false if none are free. */
function writeNear(grid: Cell[][], end: LineEnd, words: readonly Cell[], maxRows: number): boolean {
  const width = words.reduce((sum, [text]) => sum + displayWidth(text) + 1, -1);
  const starts = [end.column + 2, end.column + 1, grid[0].length - width, end.column + 1 - width];
  const rows = [...grid.keys()].filter((row) => Math.abs(row - end.row) <= maxRows);
  for (const row of rows.sort((a, b) => Math.abs(a - end.row) - Math.abs(b - end.row))) {
    const cells = grid[row];
    const start = starts.find((each) => each <= end.column + 2 && isFree(cells, each, each + width));
    if (start === undefined) continue;
    // The spaces are written too, so that no guide or other name comes between the words or right beside them.
    for (let column = Math.max(0, start - 1); column <= Math.min(cells.length - 1, start + width); column++)
      if (cells[column] === BLANK) cells[column] = [' ', words[0][1]];
    let column = start;
    for (const [text, paint] of words) {
      writeText(cells, column, text, paint);
      column += displayWidth(text) + 1;
    }
    return true;
  }
  return false;
}

/** Writes a remark in the middle of some columns, if it has room there. */
export function writeBetween(cells: Cell[], from: number, to: number, text: string): void {
  const start = Math.ceil((from + to - text.length) / 2);
  if (start > from && isFree(cells, start, start + text.length)) writeText(cells, start, text, paintMuted);
}

function isFree(cells: readonly Cell[], from: number, to: number): boolean {
  return from >= 0 && to <= cells.length && cells.slice(from, to).every((cell) => cell === BLANK);
}
