import { multiples, roundUp } from './numbers.ts';

/** The times to label on an axis. A short axis has them closer together. */
export function roundTimes(start: number, scale: number, columns: number): number[] {
  const end = start + scale * columns;
  const digits = String(Math.ceil(end)).length;
  const interval = roundUp(scale * (columns < 30 ? digits + 2 : Math.max(9, digits + 4)));
  return multiples(interval, start, end).filter(
    (time) => Math.floor((time - start) / scale) + String(time).length <= columns,
  );
}

/** Round times, each starting at the column that holds it. */
export function timeAxis(start: number, scale: number, columns: number): string {
  return roundTimes(start, scale, columns).reduce(
    (axis, time) => axis.padEnd(Math.floor((time - start) / scale)) + time,
    '',
  );
}
