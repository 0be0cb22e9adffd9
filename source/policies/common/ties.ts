import type { Entity } from '../../engine/entity.ts';
import type { EntityStats } from '../../engine/metrics/entity-stats.ts';

export type Tie = 'first' | 'last' | 'least-cpu' | 'longest-wait';

/** What a tie is decided by. None of it changes while a job waits. */
export interface Claim extends Pick<Entity, 'index' | 'cpuTime'> {
  readonly stats: Pick<EntityStats, 'waitingSince'>;
}

/** Under 1 for any job's seat, so that scenario order decides only what is still tied. */
const listed = (seat: number): number => seat / 2 ** 20;

/** Between equal counters, the lower rank wins. */
export const RANK: Record<Tie, (job: Claim) => number> = {
  first: ({ index }) => index,
  last: ({ index }) => -index,
  'least-cpu': ({ index, cpuTime }) => cpuTime + listed(index),
  'longest-wait': ({ index, stats }) => stats.waitingSince + listed(index),
};
