import { roundUp } from './numbers.ts';

/** Round times, each starting at the column that holds it. */
export function timeAxis(start: number, scale: number, columns: number): string {
  const end = start + scale * columns;
  const interval = roundUp(scale * Math.max(9, String(end).length + 4));
  let axis = '';
  for (let time = Math.ceil(start / interval) * interval; time < end; time += interval) {
    const column = Math.floor((time - start) / scale);
    if (column + String(time).length <= columns) axis = axis.padEnd(column) + time;
  }
  return axis;
}
