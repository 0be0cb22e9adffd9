import { compactNumber } from '../../text/numbers.ts';
import { padStart, truncate } from '../../text/width.ts';
import type { Statistics } from '../statistics.ts';

/** The columns to the left of a plot, for its scale. */
export const GUTTER = 6;

/**
 * Draws the means as a line, with one point in each column, on a scale from 0 to `max`. A deviation either side is
 * shaded.
 */
export function textPlot(points: readonly Statistics[], rows: number, max: number): string[] {
  const last = rows - 1;
  const rowOf = (value: number): number => Math.max(0, Math.min(last, Math.round(((max - value) / max) * last)));
  const grid = Array.from({ length: rows }, (_, row) => Array<string>(points.length).fill(row === last ? '·' : ' '));
  points.forEach(({ mean, spread }, column) => {
    for (let row = rowOf(mean + spread); spread > 0 && row <= rowOf(mean - spread); row++) grid[row][column] = '░';
    // The line enters the column at the height of the point before, and bends to its own. Row 0 is at the top.
    const from = rowOf(points[column - 1]?.mean ?? mean);
    const to = rowOf(mean);
    for (let row = Math.min(from, to) + 1; row < Math.max(from, to); row++) grid[row][column] = '│';
    grid[from][column] = to < from ? '╯' : '╮';
    grid[to][column] = to < from ? '╭' : '╰';
    if (to === from) grid[to][column] = '─';
  });
  const labels = new Map([
    [0, compactNumber(max)],
    [last, '0'],
  ]);
  return grid.map((cells, row) => {
    const tick = labels.get(row) ?? '';
    return truncate(padStart(`${tick} `, GUTTER - 1), GUTTER - 1, '') + (tick ? '┤' : '│') + cells.join('');
  });
}
