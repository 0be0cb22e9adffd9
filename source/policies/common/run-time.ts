// How long an entity can go on running, whatever the policy does. Explanations use this to say what will happen next.
import { type Entity, isGroup, isRunnable, willYield } from '../../engine/entity.ts';
import { enclosingGroups } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';

/** The most ms that an entity can run before it sleeps, finishes or is throttled. A yield does not stop it. */
export function maxRunTime(entity: Entity, now: number): number {
  if (!isGroup(entity)) return (willYield(entity) ? entity.work : entity.burstEnd) - entity.cpuTime;
  const wanted = entity.members.filter(isRunnable).reduce((sum, member) => sum + maxRunTime(member, now), 0);
  return Math.min(wanted, entity.quota.maxRunTime(now));
}

/** The ms until the running job's burst ends, or until a quota above the job runs out. */
export function timeUntilStop({ cpu: { running }, now }: RunQueue): number {
  if (!running) return 0;
  const quotas = enclosingGroups(running).map(({ quota }) => quota.maxRunTime(now));
  return Math.min(running.burstEnd - running.cpuTime, ...quotas);
}
