import type { Departure, Entrance } from './contract.ts';
import type { JobState } from './job.ts';

/** A change to one job or group at one instant. */
export interface Mark {
  readonly at: number;
  /** Its id. */
  readonly job: number;
  readonly kind: Entrance | Departure | 'reweigh' | 'yield' | 'throttle' | 'release' | 'limit';
  readonly oldState: JobState;
  readonly oldWeight: number;
  readonly weight: number;
  /** The total runnable weight of its queue before it. */
  readonly oldLoad: number;
}

/** A group comes and goes with the jobs below it, which is no news of its own. */
export function isNews({ job, kind }: Mark): boolean {
  return job >= 0 || (kind !== 'arrive' && kind !== 'wake' && kind !== 'sleep');
}
