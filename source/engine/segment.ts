/** One job's unbroken stretch on the CPU. `job` is its id. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly job: number;
  /** A real kernel's own, as it began. */
  readonly vruntime?: number;
}

export function timeIn(segments: readonly Segment[]): number {
  return segments.reduce((sum, { start, end }) => sum + end - start, 0);
}
