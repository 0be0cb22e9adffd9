// What a CPU limit has cost, in a sentence.
import { groupsOver, hasLimit, isGroup, wasEverThrottled } from '../../engine/group.ts';
import { type Group, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { percent } from '../../text/numbers.ts';
import { cutName } from '../../text/width.ts';
import { series } from '../../text/words.ts';

/** A longer name would push the numbers off the screen. */
const nameOf = ({ name }: Job): string => cutName(name, 20);
const allowance = ({ quota }: Group): string => `${quota.limit} ms in every ${quota.period}`;
const rule = (group: Group): string => `${nameOf(group)} may run only ${allowance(group)}`;

/** What quotas have done to a job since it last arrived or woke, or to a group in all. */
export function whyLimited(member: Job, run: Simulation): string | undefined {
  const slow = !isGroup(member) && whySlowed(member, run);
  if (slow) return slow;
  const rules = groupsOver(member).filter(hasLimit).map(rule);
  const throttled = member.quota?.throttledFor(run.now);
  const past = throttled ? [`${nameOf(member)} has been throttled for ${throttled} ms in all.`] : [];
  return [...(rules.length > 0 ? [`${series(rules)}, even on an idle CPU.`] : []), ...past].join(' ') || undefined;
}

/** The same for the job that has been held up longest, if any has. */
export function whySlow(run: Simulation): string | undefined {
  const { jobs, groups, ledger, now } = run;
  if (!groups.some(wasEverThrottled)) return undefined;
  const times = jobs.map((job) => ledger.stretch(job, now).throttled);
  return whySlowed(jobs[times.indexOf(times.reduce((a, b) => Math.max(a, b)))], run);
}

function whySlowed(job: Job, { ledger, now }: Simulation): string | undefined {
  const { length, throttled, held } = ledger.stretch(job, now);
  if (throttled === 0) return undefined;
  const causes = groupsOver(job)
    .reverse()
    .flatMap((group, level) => (held[level] > 0 ? { group, ms: held[level] } : []))
    .sort((a, b) => b.ms - a.ms);
  const [{ group }] = causes;
  const isCurrent = (each: Group): boolean => each.quota.setAt <= job.joinedAt;
  const [took, was] = isRunnable(job) ? ['has taken', 'has been'] : ['took', 'was'];
  const fact = `${job.entrance === 'wake' ? 'Since it last woke, ' : ''}${nameOf(job)} ${took} ${length} ms over ${job.cpu - job.cpuAtJoin} ms of work`;
  const parts = causes.map(
    (cause) =>
      `${cause.ms} ms by ${nameOf(cause.group)} (${isCurrent(cause.group) ? allowance(cause.group) : 'whose quota has changed'})`,
  );
  const reason =
    causes.length === 1 && isCurrent(group)
      ? `${rule(group)}, so it ${was} throttled for ${throttled} ms`
      : `it ${was} throttled for ${series(parts)}`;
  const isShared = job.cpu < group.cpu / 2;
  return `${fact}: ${reason}.${isShared ? ` Other jobs have had ${percent(group.cpu - job.cpu, group.cpu)} of ${nameOf(group)}'s CPU time.` : ''}`;
}
