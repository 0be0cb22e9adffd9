/** Why a job was put on a CPU, or moved to one. `balance.ts` has the rules. */
export type PlacementReason =
  // As it arrives or wakes
  | 'first idle'
  | 'least load'
  | 'last is idle'
  | 'delayed there'
  | 'none idle'
  // While it is runnable
  | 'taken by idle'
  | 'balancing';

/** The choice of a CPU for a job, with the numbers from which the choice was made. */
export interface Placement {
  readonly at: number;
  readonly reason: PlacementReason;
  /** The numbers of the job's old CPU and its new one. They may be the same, and a job that arrives has no old CPU. */
  readonly from: number | undefined;
  readonly to: number;
  /** The loads of those two CPUs just before. */
  readonly fromLoad: number;
  readonly toLoad: number;
  /** How much of the old CPU's load was the job's. */
  readonly part: number;
}

export function isMove({ from, to }: Placement): boolean {
  return from !== undefined && from !== to;
}
