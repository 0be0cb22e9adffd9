import type { Job } from '../../engine/job.ts';

export type Tie = 'first' | 'last' | 'least-cpu' | 'longest-wait';

/** What a tie is decided by. None of it changes while a job waits. */
export type Claim = Pick<Job, 'seat' | 'cpu' | 'waitingSince'>;

/** Under 1 for any job's seat, so that scenario order decides only what is still tied. */
const listed = (seat: number): number => seat / 2 ** 20;

/** Between equal counters, the lower rank wins. */
export const RANK: Record<Tie, (job: Claim) => number> = {
  first: ({ seat }) => seat,
  last: ({ seat }) => -seat,
  'least-cpu': ({ seat, cpu }) => cpu + listed(seat),
  'longest-wait': ({ seat, waitingSince }) => waitingSince + listed(seat),
};
