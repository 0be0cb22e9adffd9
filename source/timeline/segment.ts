import type { JobId } from '../engine/ids.ts';

/** The time from `start` up to `end`, in ms. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** One job's unbroken stretch on one CPU. */
export interface Segment extends Interval {
  readonly job: JobId;
  /** The number of the CPU. A recording of a real kernel is of one CPU, and leaves this out. */
  readonly cpu?: number;
  /** In a recording of a real kernel, the job's vruntime as the segment began, if that could be read. */
  readonly vruntime?: number;
}

/** The total length of the intervals, in ms. */
export function totalLength(segments: readonly Interval[]): number {
  return segments.reduce((sum, { start, end }) => sum + end - start, 0);
}

/** The segments of each of `count` CPUs. */
export function segmentsByCpu(segments: readonly Segment[], count: number): Segment[][] {
  const lists = Array.from({ length: count }, (): Segment[] => []);
  for (const segment of segments) lists[segment.cpu ?? 0].push(segment);
  return lists;
}
