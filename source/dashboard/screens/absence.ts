import { type Entity, isGroup } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';

/** What stands in place of the bar of a member that is not in its queue. */
export function absence(run: Simulation, job: Entity): string {
  if (job.state === 'runnable') return '';
  if (isGroup(job)) {
    if (job.quota.isThrottled) return 'throttled';
    return job.members.length > 0 ? 'no job can run' : 'empty';
  }
  if (job.state === 'pending') return `joins at ${job.arrive} ms`;
  const wakesAt = run.wakeUpTime(job);
  if (job.state === 'asleep') return wakesAt === undefined ? 'asleep' : `asleep to ${wakesAt} ms`;
  return `${job.state} at ${job.leftAt} ms`;
}
