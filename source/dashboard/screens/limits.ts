// What a CPU limit has cost, in a sentence.

import { type Entity, type GroupEntity, isGroup, isRunnable, type Job } from '../../engine/entity.ts';
import { enclosingGroups, hasLimit, wasEverThrottled } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { percent } from '../../text/numbers.ts';
import { truncateName } from '../../text/width.ts';
import { listInWords } from '../../text/words.ts';

/** A longer name would push the numbers off the screen. */
const nameOf = ({ name }: Entity): string => truncateName(name, 20);
const allowance = ({ quota }: GroupEntity): string => `${quota.pool.limit} ms in every ${quota.pool.period}`;
const rule = (group: GroupEntity): string => `${nameOf(group)} may run only ${allowance(group)}`;

/** What quotas have done to a job since it last arrived or woke, or to a group in all. */
export function whyLimited(member: Entity, run: Simulation): string | undefined {
  const slow = !isGroup(member) && whySlowed(member, run);
  if (slow) return slow;
  const rules = enclosingGroups(member).filter(hasLimit).map(rule);
  const throttled = isGroup(member) && member.quota.throttledMs(run.now);
  const past = throttled ? [`${nameOf(member)} has been throttled for ${throttled} ms in all.`] : [];
  return [...(rules.length > 0 ? [`${listInWords(rules)}, even on an idle CPU.`] : []), ...past].join(' ') || undefined;
}

/** The same for the job that has been held up longest, if any has. */
export function whySlow(run: Simulation): string | undefined {
  const { jobs, cpu, accounting, now } = run;
  if (!cpu.groupEntities.some(wasEverThrottled)) return undefined;
  const times = jobs.map((job) => accounting.lastRunnablePeriod(job, now).throttledMs);
  return whySlowed(jobs[times.indexOf(times.reduce((a, b) => Math.max(a, b)))], run);
}

function whySlowed(job: Job, { accounting, now }: Simulation): string | undefined {
  const {
    lengthMs: length,
    throttledMs: throttled,
    throttledMsByLevel: held,
  } = accounting.lastRunnablePeriod(job, now);
  if (throttled === 0) return undefined;
  const causes = enclosingGroups(job)
    .reverse()
    .flatMap((group, level) => (held[level] > 0 ? { group, ms: held[level] } : []))
    .sort((a, b) => b.ms - a.ms);
  const [{ group }] = causes;
  const isCurrent = (each: GroupEntity): boolean => each.quota.pool.setAt <= job.joinedAt;
  const [took, was] = isRunnable(job) ? ['has taken', 'has been'] : ['took', 'was'];
  const fact = `${job.entrance === 'wake' ? 'Since it last woke, ' : ''}${nameOf(job)} ${took} ${length} ms over ${job.cpuTime - job.cpuTimeAtJoin} ms of work`;
  const parts = causes.map(
    (cause) =>
      `${cause.ms} ms by ${nameOf(cause.group)} (${isCurrent(cause.group) ? allowance(cause.group) : 'whose quota has changed'})`,
  );
  const reason =
    causes.length === 1 && isCurrent(group)
      ? `${rule(group)}, so it ${was} throttled for ${throttled} ms`
      : `it ${was} throttled for ${listInWords(parts)}`;
  const isShared = job.cpuTime < group.cpuTime / 2;
  return `${fact}: ${reason}.${isShared ? ` Other jobs have had ${percent(group.cpuTime - job.cpuTime, group.cpuTime)} of ${nameOf(group)}'s CPU time.` : ''}`;
}
