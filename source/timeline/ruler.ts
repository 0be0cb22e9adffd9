// A ruler says which time each column of a timeline or a plot stands for. Its scale need not be a round number, so that
// a run can fill a screen of any width. The columns then differ a little in length, and every ms starts in a new column
// or lies wholly inside one. A turn therefore never has a ragged edge that the run does not have.
import type { Interval } from './segment.ts';

/** A time axis: `columns` columns of about `scale` ms each, of which the first begins at the whole ms `start`. */
export interface Ruler {
  readonly start: number;
  readonly scale: number;
  readonly columns: number;
}

/** A scale is a whole number of these. They are a power of 2, so that its products have no rounding error. */
const SCALE_STEP = 2 ** -20;
/** Every ms gets the same number of columns, so that equal turns look equal, if that fills this much of the width. */
const MIN_EVEN_FILL = 0.85;

/** The scale at which `ms` fill `columns` columns. */
export function scaleToFit(ms: number, columns: number): number {
  const columnsPerMs = Math.floor(columns / ms);
  if (columnsPerMs * ms >= MIN_EVEN_FILL * columns) return Math.floor(1 / columnsPerMs / SCALE_STEP) * SCALE_STEP;
  return Math.ceil(ms / columns / SCALE_STEP) * SCALE_STEP;
}

export function columnOf({ start, scale }: Ruler, time: number): number {
  return Math.floor((time - start) / scale);
}

export function startOfColumn({ start, scale }: Ruler, column: number): number {
  if (scale >= 1) return start + Math.ceil(column * scale);
  // The column is one of several that share a ms evenly.
  const ms = Math.ceil((column + 1) * scale) - 1;
  const first = Math.floor(ms / scale);
  const next = Math.floor((ms + 1) / scale);
  return start + ms + (column - first) / (next - first);
}

/** The time in each column that begins before `end`. The last column is cut off at `end`. */
export function columnsBefore(ruler: Ruler, end: number): Interval[] {
  const columns: Interval[] = [];
  for (let start = ruler.start; start < end && columns.length < ruler.columns; ) {
    const next = startOfColumn(ruler, columns.length + 1);
    columns.push({ start, end: Math.min(end, next) });
    start = next;
  }
  return columns;
}
