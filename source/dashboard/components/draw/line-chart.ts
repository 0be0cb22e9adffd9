// Draws a line chart with the characters that boxes are made of. Rows are counted from the top.
import type { EntityId } from '../../../engine/ids.ts';
import { multiplesBetween } from '../../../text/numbers.ts';
import { displayWidth, padStart, truncate } from '../../../text/width.ts';
import { columnOf } from '../../../timeline/ruler.ts';
import { tickLabel } from '../../screens/charts/chart-range.ts';
import type { ChartRange, ChartSeries, LineChart } from '../../screens/scene.ts';
import { foregroundOf, paintMuted } from '../theme.ts';
import { BLANK, type Cell, joinAndTrim, type TrimmedLine, unpainted, writeText } from './cells.ts';
import { joinCoinciding } from './coinciding-lines.ts';

// The sides of a cell that lines touch are a set of these bits, which is also an index into JUNCTIONS.
const [LEFT, RIGHT, UP, DOWN] = [1, 2, 4, 8];
const JUNCTIONS = ' ───│╯╰┴│╮╭┬│┤├┼';
/** The round values on the vertical axis are labelled only if they are at least this many rows apart. */
const MIN_ROWS_PER_LABEL = 2;
/** A line keeps its row until its value is this many rows away, so that it does not waver between two rows. */
const ROWS_TO_MOVE = 0.75;
/** A name that would stand more rows than this from the end of its line is left out. */
const MAX_ROWS_TO_NAME = 3;

/** A chart that shares its scale with the chart to its left has a gutter only for the axis itself. */
export function hasRoomForLabels(gutter: number): boolean {
  return gutter > 2;
}

/** Returns a text for each row. */
export function drawVerticalAxis(chart: LineChart): string[] {
  const { range, rows, gutter } = chart;
  const labels = Array<string>(rows).fill('');
  // Where two values fall in one row, the earlier in this list is shown.
  const values = [...(crossesZero(range) ? [0] : []), range.high, range.low, ...roundValuesToLabel(chart)];
  for (const value of values) labels[rowOf(chart, value)] ||= tickLabel(range, value);
  return labels.map((label) => {
    const shown = hasRoomForLabels(gutter) ? truncate(label, gutter - 1) : '';
    return padStart(shown, gutter - 1) + (label ? '┤' : '│');
  });
}

/** The values between the axis's ends. There are none unless they can be spaced evenly, and clear of the ends. */
function roundValuesToLabel({ range: { low, high, unit }, rows }: LineChart): number[] {
  const interval = [unit, 2 * unit].find((each) => (rows - 1) * each >= MIN_ROWS_PER_LABEL * (high - low));
  if (!interval) return [];
  return multiplesBetween(interval, low, high).filter((value) => Math.min(value - low, high - value) > 0.4 * interval);
}

/** Returns the rows to the right of the axis: the lines, their names, and dotted guides at 0 and at the event. */
export function drawChartLines(chart: LineChart): TrimmedLine[] {
  const { rows, ruler, range, event, throttled = [] } = chart;
  const grid = Array.from({ length: rows }, () => Array<Cell>(ruler.columns).fill(BLANK));
  const paths = pathsOf(chart);
  drawPaths(grid, paths);
  drawNames(grid, paths);
  for (const { start, end } of throttled)
    writeBetween(grid[rowOf(chart, 0) - 1] ?? [], columnOf(ruler, start), columnOf(ruler, end), 'throttled');

  const eventColumn = event === undefined ? undefined : columnOf(ruler, event);
  const zeroRow = crossesZero(range) ? rowOf(chart, 0) : undefined;
  const background = (row: number, column: number): Cell => {
    if (column === eventColumn) return ['┊', paintMuted];
    return row === zeroRow ? ['·', paintMuted] : BLANK;
  };
  return grid.map((cells, row) =>
    joinAndTrim(cells.map((cell, column) => (cell === BLANK ? background(row, column) : cell))),
  );
}

function crossesZero({ low, high }: ChartRange): boolean {
  return low < 0 && high > 0;
}

/** The height of a value as a number of rows, which need not be whole. */
function exactRowOf({ range, rows }: LineChart, value: number): number {
  const { low, high } = range;
  const lastRow = rows - 1;
  if (!crossesZero(range) || rows < 3) return Math.max(0, Math.min(lastRow, ((high - value) / (high - low)) * lastRow));
  // The two ends and 0 are each in the middle of a row, so a line that stays near one of them is straight.
  const zeroRow = Math.max(1, Math.min(lastRow - 1, Math.round((high / (high - low)) * lastRow)));
  return zeroRow + (value >= 0 ? -zeroRow * Math.min(1, value / high) : (lastRow - zeroRow) * Math.min(1, value / low));
}

function rowOf(chart: LineChart, value: number): number {
  return Math.round(exactRowOf(chart, value));
}

/** A line, and its row in each column. */
interface Path {
  readonly line: ChartSeries;
  readonly rows: readonly (number | undefined)[];
}

function pathsOf(chart: LineChart): Path[] {
  const paths: Path[] = [];
  for (const line of joinCoinciding(chart)) {
    const rows: (number | undefined)[] = [];
    for (const [column, value] of line.values.entries()) {
      const twin = paths.find((path) => path.line.values[column] === value);
      rows.push(twin || value === undefined ? twin?.rows[column] : nextRow(chart, value, rows.at(-1)));
    }
    paths.push({ line, rows });
  }
  return paths;
}

function nextRow(chart: LineChart, value: number, rowBefore = NaN): number {
  return Math.abs(exactRowOf(chart, value) - rowBefore) < ROWS_TO_MOVE ? rowBefore : rowOf(chart, value);
}

/** A cell that several lines run through has the colour of plain text, so that it is not taken for one job's. */
function drawPaths(grid: Cell[][], paths: readonly Path[]): void {
  const sidesByCell = grid.map((cells) => cells.map(() => 0));
  const touch = (row: number, column: number, sides: number, id: EntityId): void => {
    const isShared = sidesByCell[row][column] !== 0;
    sidesByCell[row][column] |= sides;
    grid[row][column] = [JUNCTIONS[sidesByCell[row][column]], isShared ? unpainted : foregroundOf(id)];
  };
  for (const { line, rows } of paths) {
    for (const [column, to] of rows.entries()) {
      if (to === undefined) continue;
      // The line enters the column in the row of the column before, and bends to its own row.
      const from = rows[column - 1] ?? to;
      const [top, bottom] = [Math.min(from, to), Math.max(from, to)];
      for (let row = top; row <= bottom; row++) {
        const sides =
          (row === from ? LEFT : 0) | (row === to ? RIGHT : 0) | (row > top ? UP : 0) | (row < bottom ? DOWN : 0);
        touch(row, column, sides, line.id);
      }
    }
  }
}

/** Lines that end in one cell get one label, with each name in its own colour. */
function drawNames(grid: Cell[][], paths: readonly Path[]): void {
  const ends = paths.flatMap(({ line, rows }) => {
    const column = rows.findLastIndex((row) => row !== undefined);
    return column < 0 ? [] : [{ line, column, row: Number(rows[column]) }];
  });
  for (const end of ends) {
    const sharing = ends.filter(({ row, column }) => row === end.row && column === end.column);
    if (sharing[0] !== end) continue;
    const names = sharing.map(({ line }): Cell => [line.name, foregroundOf(line.id)]);
    if (writeNear(grid, end, names)) continue;
    // There is no room for the names in one row, so each finds a place of its own.
    for (const name of names) writeNear(grid, end, [name]);
  }
}

/** Writes words in the free cells nearest to a line's end, if possible after it. Returns false if none are free. */
function writeNear(grid: Cell[][], end: { row: number; column: number }, words: readonly Cell[]): boolean {
  const width = words.reduce((sum, [text]) => sum + displayWidth(text) + 1, -1);
  const starts = [end.column + 2, end.column + 1, grid[0].length - width, end.column + 1 - width];
  const rows = [...grid.keys()].filter((row) => Math.abs(row - end.row) <= MAX_ROWS_TO_NAME);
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
function writeBetween(cells: Cell[], from: number, to: number, text: string): void {
  const start = Math.ceil((from + to - text.length) / 2);
  if (start > from && isFree(cells, start, start + text.length)) writeText(cells, start, text, paintMuted);
}

function isFree(cells: readonly Cell[], from: number, to: number): boolean {
  return from >= 0 && to <= cells.length && cells.slice(from, to).every((cell) => cell === BLANK);
}
