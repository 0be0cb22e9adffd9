// Draws a line chart with the characters that boxes are made of. Rows are counted from the top.
import type { EntityId } from '../../../engine/ids.ts';
import { dropFloatNoise, multiplesBetween } from '../../../text/numbers.ts';
import { padStart, truncate } from '../../../text/width.ts';
import { columnOf } from '../../../timeline/ruler.ts';
import { tickLabel } from '../../screens/charts/chart-range.ts';
import type { ChartRange, LineChart } from '../../screens/scene.ts';
import { foregroundOf, paintMuted } from '../theme.ts';
import { BLANK, type Cell, joinAndTrim, type TrimmedLine, unpainted } from './cells.ts';
import { joinCoinciding } from './coinciding-lines.ts';
import { drawNames, type Path, writeBetween } from './line-labels.ts';

// The sides of a cell that lines touch are a set of these bits, which is also an index into JUNCTIONS.
const [LEFT, RIGHT, UP, DOWN] = [1, 2, 4, 8];
const JUNCTIONS = ' ───│╯╰┴│╮╭┬│┤├┼';
/** Labels on the vertical axis that are this many rows apart look even, though some are a row further apart. */
const ROWS_TO_LOOK_EVEN = 4;
/** A line grazes the next row if it goes less than this far from its own, for no more than this many columns. */
const MAX_GRAZING_ROWS = 0.8;
const MAX_GRAZING_COLUMNS = 8;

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
  const interval = [unit, 2 * unit].find((each) => {
    const rowsApart = dropFloatNoise(((rows - 1) * each) / (high - low));
    return rowsApart >= (Number.isInteger(rowsApart) ? 2 : ROWS_TO_LOOK_EVEN);
  });
  if (!interval) return [];
  return multiplesBetween(interval, low, high).filter((value) => Math.min(value - low, high - value) > 0.9 * interval);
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

function pathsOf(chart: LineChart): Path[] {
  const paths: Path[] = [];
  for (const line of joinCoinciding(chart)) {
    const ownRows = steadyRows(
      line.values.map((value) => (value === undefined ? undefined : exactRowOf(chart, value))),
    );
    // Where this line is one with an earlier line, it takes that line's row.
    const rows = line.values.map(
      (value, column) => paths.find((path) => path.line.values[column] === value)?.rows[column] ?? ownRows[column],
    );
    paths.push({ line, rows });
  }
  return paths;
}

/** Rounds a line to whole rows. A line that only grazes the next row and soon comes back stays where it is. */
function steadyRows(exactRows: Path['rows']): Path['rows'] {
  const rows: (number | undefined)[] = [];
  for (const [column, exact] of exactRows.entries()) {
    const before = rows.at(-1) ?? NaN;
    const comesBack = (): boolean =>
      exactRows.slice(column, column + MAX_GRAZING_COLUMNS + 1).some((later = NaN) => Math.round(later) === before);
    if (exact === undefined) rows.push(undefined);
    else rows.push(Math.abs(exact - before) < MAX_GRAZING_ROWS && comesBack() ? before : Math.round(exact));
  }
  return rows;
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
