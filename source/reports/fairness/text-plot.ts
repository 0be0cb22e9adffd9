import { abridged } from '../../text/numbers.ts';
import { cut, padStart } from '../../text/width.ts';
import type { Statistics } from '../statistics.ts';

/** The columns to the left of a plot, for its scale. */
export const GUTTER = 6;

/** Draws means as a line, one to a column, on a scale from 0 to `max`. Their spread is shaded. */
export function plot(points: readonly Statistics[], rows: number, max: number): string[] {
  const last = rows - 1;
  const rowOf = (value: number): number => Math.max(0, Math.min(last, Math.round(((max - value) / max) * last)));
  const grid = Array.from({ length: rows }, (_, row) => Array<string>(points.length).fill(row === last ? '·' : ' '));
  points.forEach(({ mean, spread }, column) => {
    for (let row = rowOf(mean + spread); spread > 0 && row <= rowOf(mean - spread); row++) grid[row][column] = '░';
    const [from, to] = [rowOf(points[column - 1]?.mean ?? mean), rowOf(mean)];
    for (let row = Math.min(from, to) + 1; row < Math.max(from, to); row++) grid[row][column] = '│';
    grid[from][column] = to < from ? '╯' : '╮';
    grid[to][column] = to === from ? '─' : to < from ? '╭' : '╰';
  });
  return grid.map((cells, row) => {
    const tick = row === last ? '0' : row === 0 ? abridged(max) : '';
    return cut(padStart(`${tick} `, GUTTER - 1), GUTTER - 1, '') + (tick ? '┤' : '│') + cells.join('');
  });
}
