import type { Job } from '../../engine/job.ts';

export type Tie = 'first' | 'last' | 'least-cpu' | 'longest-wait';

/** What a tie is decided by. None of it changes while a job waits. */
export type Claim = Pick<Job, 'id' | 'cpu' | 'waitingSince'>;

/** Under 1 for any job's id, so that scenario order decides only what is still tied. */
const listed = (id: number): number => id / 2 ** 20;

/** Between equal counters, the lower rank wins. */
export const RANK: Record<Tie, (job: Claim) => number> = {
  first: ({ id }) => id,
  last: ({ id }) => -id,
  'least-cpu': ({ id, cpu }) => cpu + listed(id),
  'longest-wait': ({ id, waitingSince }) => waitingSince + listed(id),
};
