import { isGroup } from '../../engine/group.ts';
import type { Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';

/** What stands in place of the bar of a member that is not in its queue. */
export function absence({ tree }: Simulation, job: Job): string {
  if (job.state === 'runnable') return '';
  if (isGroup(job)) {
    if (job.quota.isThrottled) return 'throttled';
    return tree.inside(job).jobs.length > 0 ? 'no job can run' : 'empty';
  }
  if (job.state === 'pending') return `joins at ${job.arrive} ms`;
  if (job.state === 'asleep') return job.alarm ? `asleep to ${job.alarm.value} ms` : 'asleep';
  return `${job.state} at ${job.leftAt} ms`;
}
