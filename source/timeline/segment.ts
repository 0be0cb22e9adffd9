import type { JobId } from '../engine/ids.ts';
/** The time from `start` up to `end`, in ms. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** One job's unbroken stretch on the CPU. */
export interface Segment extends Interval {
  readonly job: JobId;
  /** In a recording of a real kernel, the job's vruntime as the segment began, if that could be read. */
  readonly vruntime?: number;
}

/** The total length of the intervals, in ms. */
export function totalLength(segments: readonly Interval[]): number {
  return segments.reduce((sum, { start, end }) => sum + end - start, 0);
}
