import type { JobId } from '../engine/ids.ts';
export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** One job's unbroken stretch on the CPU. */
export interface Segment extends Interval {
  readonly job: JobId;
  /** A real kernel's own, as it began. */
  readonly vruntime?: number;
}

export function timeIn(segments: readonly Interval[]): number {
  return segments.reduce((sum, { start, end }) => sum + end - start, 0);
}
