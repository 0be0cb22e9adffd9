import { multiplesBetween, roundNumberAtLeast } from './numbers.ts';

/** An axis of fewer columns than this has its labels closer together. */
const SHORT_AXIS_COLUMNS = 30;

/** The round times to label on an axis that begins at `start`. A label that would run past the end is left out. */
export function labelledTimes(start: number, msPerColumn: number, columns: number): number[] {
  const end = start + msPerColumn * columns;
  const digits = String(Math.ceil(end)).length;
  const columnsPerLabel = columns < SHORT_AXIS_COLUMNS ? digits + 2 : Math.max(9, digits + 4);
  return multiplesBetween(roundNumberAtLeast(Math.max(1, msPerColumn * columnsPerLabel)), start, end).filter(
    (time) => Math.floor((time - start) / msPerColumn) + String(time).length <= columns,
  );
}

/** A line such as "0         10        20". Each label starts in the column that holds its time. */
export function timeAxis(start: number, msPerColumn: number, columns: number): string {
  let axis = '';
  for (const time of labelledTimes(start, msPerColumn, columns))
    axis = axis.padEnd(Math.floor((time - start) / msPerColumn)) + time;
  return axis;
}
