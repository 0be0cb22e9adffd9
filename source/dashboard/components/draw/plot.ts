// A plot is drawn in half blocks: two pixels to a cell, and thick enough for a back row.

import { BLANK, type Cell, type Indented, indented, writeCells } from '../../../text/cells.ts';
import { multiples } from '../../../text/numbers.ts';
import { cut, cutName, padStart, width } from '../../../text/width.ts';
import { columnOf } from '../../../timeline/lanes.ts';
import type { Chart, Series } from '../../screens/scene.ts';
import { tickLabel } from '../../screens/series.ts';
import { ink, muted } from '../theme.ts';

/** By which of its halves are filled: 1 is the upper, 2 the lower. */
const HALVES = ' ▀▄█';
/** Lines that run through the same cells take turns of this many columns. */
const DASH = 2;
/** How far from the head of its line a name may stand. */
const NAME_REACH = 6;

/** Counted from the top. */
function pixelOf({ range: { low, high }, rows }: Chart, value: number): number {
  const last = 2 * rows - 1;
  const exact = (each: number): number => ((high - each) / (high - low)) * last;
  // With 0 in the middle of a pixel, a line that stays near it is straight.
  const shift = low < 0 && high > 0 ? Math.round(exact(0)) - exact(0) : 0;
  return Math.max(0, Math.min(last, Math.round(exact(value) + shift)));
}

/** A chart that shares its scale with the one to its left has no room for labels. */
export function hasLabels({ gutter }: Pick<Chart, 'gutter'>): boolean {
  return gutter > 2;
}

/** The scale beside a plot, a text to each row. Values between its ends are labelled only where they can be spaced evenly. */
export function drawScale(chart: Chart): string[] {
  const { range, rows, gutter } = chart;
  const { low, high, unit } = range;
  const interval = [unit, 2 * unit].find((each) => rows * each >= 3 * (high - low));
  const between = interval
    ? multiples(interval, low, high).filter((value) => Math.min(value - low, high - value) > 0.9 * interval)
    : [];
  const labels = Array<string>(rows).fill('');
  for (const value of [...(low < 0 && high > 0 ? [0] : []), high, low, ...between])
    labels[pixelOf(chart, value) >> 1] ||= tickLabel(range, value);
  return labels.map(
    (label) => padStart(hasLabels({ gutter }) ? cut(label, gutter - 1) : '', gutter - 1) + (label ? '┤' : '│'),
  );
}

export function drawLines(chart: Chart): Indented[] {
  const { rows, ruler, range, series, event } = chart;
  const grid = Array.from({ length: rows }, () => Array<Cell>(ruler.columns).fill(BLANK));
  drawSeries(grid, chart);
  for (const line of series) drawName(grid, chart, line);
  const rule = event === undefined ? -1 : columnOf(ruler, event);
  const zero = range.low < 0 && range.high > 0 ? pixelOf(chart, 0) >> 1 : -1;
  const backdrop = (row: number, column: number): Cell =>
    column === rule ? ['┊', muted] : row === zero ? ['·', muted] : BLANK;
  return grid.map((cells, row) =>
    indented(cells.map((cell, column) => (cell === BLANK ? backdrop(row, column) : cell))),
  );
}

/** A cell has one colour. Where lines meet it goes to the one that has been out of sight the longest, so none vanishes. */
function drawSeries(grid: Cell[][], chart: Chart): void {
  let byTurn = [...chart.series];
  const seen = new Set<Series>();
  for (let column = 0; column < chart.ruler.columns; column++) {
    const cells = new Map<number, { owner: Series; halves: number }>();
    for (const line of byTurn) {
      for (const [row, halves] of cellsOf(chart, line, column)) {
        // It is filled wherever any of them runs, or two level lines would look like one that wavers.
        const { owner = line, halves: others = 0 } = cells.get(row) ?? {};
        cells.set(row, { owner, halves: halves | others });
      }
    }
    for (const [row, { owner, halves }] of cells) {
      grid[row][column] = [HALVES[halves], ink(owner.job)];
      seen.add(owner);
    }
    if ((column + 1) % DASH > 0) continue;
    byTurn = byTurn.toSorted((a, b) => Number(seen.has(a)) - Number(seen.has(b)));
    seen.clear();
  }
}

/** The rows that a line fills in one column, on its way from the column before, and which halves of each. */
function cellsOf(chart: Chart, { values }: Series, column: number): Map<number, number> {
  const cells = new Map<number, number>();
  const value = values[column];
  if (value === undefined) return cells;
  const to = pixelOf(chart, value);
  const before = pixelOf(chart, values[column - 1] ?? value);
  const from = before + Math.sign(to - before);
  for (let pixel = Math.min(from, to); pixel <= Math.max(from, to); pixel++)
    cells.set(pixel >> 1, (cells.get(pixel >> 1) ?? 0) | (1 << (pixel & 1)));
  return cells;
}

/** Writes a name in the free cells nearest to the head of its line. */
function drawName(grid: Cell[][], chart: Chart, { job, name, values }: Series): void {
  const head = values.findLastIndex((value) => value !== undefined);
  if (head < 0) return;
  const level = pixelOf(chart, values[head] ?? 0) >> 1;
  const label = cutName(name, Math.max(1, Math.min(NAME_REACH, chart.ruler.columns - head - 1)), '');
  // Letters may touch, but words need a space between them.
  const hasWords = chart.series.some((line) => width(line.name) > 1);
  const text = hasWords && head + 1 + width(label) < chart.ruler.columns ? `${label} ` : label;
  const length = width(text);
  for (const cells of grid
    .map((_, row) => row)
    .sort((a, b) => Math.abs(a - level) - Math.abs(b - level))
    .map((row) => grid[row])) {
    for (let column = head + 1; column <= head + NAME_REACH && column + length <= cells.length; column++) {
      if (length === 0 || cells.slice(column, column + length).some((cell) => cell !== BLANK)) continue;
      writeCells(cells, column, [text, ink(job)]);
      return;
    }
  }
}
