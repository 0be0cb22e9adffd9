// Draws a line chart in half blocks. That gives each cell two pixels, one above the other, and makes lines thick enough
// to be seen from the back of a lecture hall. Rows and pixels are counted from the top.
import { multiplesBetween } from '../../../text/numbers.ts';
import { displayWidth, padStart, truncate, truncateName } from '../../../text/width.ts';
import { columnOf } from '../../../timeline/lanes.ts';
import { tickLabel } from '../../screens/charts/plot-series.ts';
import type { ChartRange, ChartSeries, LineChart } from '../../screens/scene.ts';
import { foregroundOf, paintMuted } from '../theme.ts';
import { BLANK, type Cell, joinAndTrim, type TrimmedLine, writeText } from './cells.ts';

// The filled halves of a cell are a set of these bits, which is also an index into HALF_BLOCKS.
const UPPER_HALF = 1;
const LOWER_HALF = 2;
const HALF_BLOCKS = ' ▀▄█';
/** Lines that run through the same cells take turns of this many columns. */
export const DASH_COLUMNS = 2;
/** A name is at most this wide, and starts at most this many columns after the end of its line. */
const NAME_COLUMNS = 6;
/** The round values on the vertical axis are labelled only if they are at least this many rows apart. */
const MIN_ROWS_PER_LABEL = 3;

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
  const interval = [unit, 2 * unit].find((each) => rows * each >= MIN_ROWS_PER_LABEL * (high - low));
  if (!interval) return [];
  return multiplesBetween(interval, low, high).filter((value) => Math.min(value - low, high - value) > 0.9 * interval);
}

/** Returns the rows to the right of the axis: the lines, their names, and dotted guides at 0 and at the event. */
export function drawChartLines(chart: LineChart): TrimmedLine[] {
  const { rows, ruler, range, series, event } = chart;
  const grid = Array.from({ length: rows }, () => Array<Cell>(ruler.columns).fill(BLANK));
  drawSeries(grid, chart);
  for (const line of series) drawName(grid, chart, line);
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

function pixelOf({ range, rows }: LineChart, value: number): number {
  const lastPixel = 2 * rows - 1;
  const unrounded = (each: number): number => ((range.high - each) / (range.high - range.low)) * lastPixel;
  // With 0 in the middle of a pixel, a line that stays near 0 is straight.
  const shift = crossesZero(range) ? Math.round(unrounded(0)) - unrounded(0) : 0;
  return Math.max(0, Math.min(lastPixel, Math.round(unrounded(value) + shift)));
}

function rowOf(chart: LineChart, value: number): number {
  return Math.floor(pixelOf(chart, value) / 2);
}

/** A cell has one colour. Where lines meet, it goes to the line that has been hidden the longest, so none vanishes. */
function drawSeries(grid: Cell[][], chart: LineChart): void {
  let byPriority = chart.series;
  const shown = new Set<ChartSeries>();
  for (let column = 0; column < chart.ruler.columns; column++) {
    const cellsByRow = new Map<number, { owner: ChartSeries; halves: number }>();
    for (const line of byPriority) {
      for (const [row, halves] of filledHalves(chart, line, column)) {
        const cell = cellsByRow.get(row);
        // A cell is filled wherever any line runs, or two level lines would look like one line that wavers.
        if (cell) cell.halves |= halves;
        else cellsByRow.set(row, { owner: line, halves });
      }
    }
    for (const [row, { owner, halves }] of cellsByRow) {
      grid[row][column] = [HALF_BLOCKS[halves], foregroundOf(owner.id)];
      shown.add(owner);
    }
    const isEndOfDash = (column + 1) % DASH_COLUMNS === 0;
    if (!isEndOfDash) continue;
    byPriority = [...byPriority.filter((line) => !shown.has(line)), ...byPriority.filter((line) => shown.has(line))];
    shown.clear();
  }
}

/** For each row that a line crosses in one column, on its way from the column before, the halves that it fills. */
function filledHalves(chart: LineChart, { values }: ChartSeries, column: number): Map<number, number> {
  const halvesByRow = new Map<number, number>();
  const value = values[column];
  if (value === undefined) return halvesByRow;
  const to = pixelOf(chart, value);
  const previous = pixelOf(chart, values[column - 1] ?? value);
  const from = previous + Math.sign(to - previous);
  for (let pixel = Math.min(from, to); pixel <= Math.max(from, to); pixel++) {
    const row = Math.floor(pixel / 2);
    halvesByRow.set(row, (halvesByRow.get(row) ?? 0) | (pixel % 2 === 0 ? UPPER_HALF : LOWER_HALF));
  }
  return halvesByRow;
}

/** Writes a name in the free cells nearest to the right end of its line. A name that finds no room is left out. */
function drawName(grid: Cell[][], chart: LineChart, { id, name, values }: ChartSeries): void {
  const endColumn = values.findLastIndex((value) => value !== undefined);
  if (endColumn < 0) return;
  const endRow = rowOf(chart, values[endColumn] ?? 0);
  const room = chart.ruler.columns - endColumn - 1;
  const label = truncateName(name, Math.max(1, Math.min(NAME_COLUMNS, room)), '');
  // Names of one letter may touch, but longer names need a space between them.
  const hasLongNames = chart.series.some((line) => displayWidth(line.name) > 1);
  const text = hasLongNames && displayWidth(label) < room ? `${label} ` : label;
  const textWidth = displayWidth(text);
  if (textWidth === 0) return;
  const nearestRowsFirst = [...grid.keys()].sort((a, b) => Math.abs(a - endRow) - Math.abs(b - endRow));
  for (const row of nearestRowsFirst) {
    const cells = grid[row];
    const lastStart = Math.min(endColumn + NAME_COLUMNS, cells.length - textWidth);
    for (let column = endColumn + 1; column <= lastStart; column++) {
      if (cells.slice(column, column + textWidth).some((cell) => cell !== BLANK)) continue;
      writeText(cells, column, text, foregroundOf(id));
      return;
    }
  }
}
