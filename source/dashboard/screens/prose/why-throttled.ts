// Sentences about the time that quotas have cost a job or a group, for the Why panel and the inspection.
import { type Entity, type GroupEntity, isGroup, isRunnable, type Job } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit, wasEverThrottled } from '../../../engine/groups/hierarchy.ts';
import { groupMetrics } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { throttledPeriods } from '../../../policies/explain-requests.ts';
import { namesIn, truncateName } from '../../../text/names.ts';
import { percent } from '../../../text/numbers.ts';
import { listInWords } from '../../../text/words.ts';

/** Says how long a job has been throttled since it last arrived or woke, or else which quotas apply to the entity. */
export function explainQuotas(entity: Entity, run: Simulation): string | undefined {
  // What a job's requests have lost to a quota is told with the requests.
  const throttling = isGroup(entity) || entity.requests?.plan ? undefined : whyThrottled(entity, run);
  if (throttling) return throttling;
  const sentences: string[] = [];
  const limited = enclosingGroups(entity).filter(hasLimit);
  const rules = listInWords(limited.map((group) => quotaRule(group, run)));
  if (rules) sentences.push(`${rules}, ${run.cpus.length > 1 ? 'on all the CPUs together' : 'even on an idle CPU'}.`);
  const group = isGroup(entity) ? entity : limited.at(0);
  const metrics = group && groupMetrics(run, group);
  if (metrics?.throttled) {
    const summed = run.cpus.length > 1 ? 'summed over the CPUs' : 'in all';
    const periods = metrics.throttles > 0 ? `${throttledPeriods(metrics)}, for` : 'throttled for';
    sentences.push(`${nameOf(metrics, run)} has been ${periods} ${metrics.throttled} ms ${summed}.`);
  }
  return sentences.length > 0 ? sentences.join(' ') : undefined;
}

/** Explains the job that has been throttled for longest since it last arrived or woke, if any job has been. */
export function whyMostThrottled(run: Simulation): string | undefined {
  const { jobs, groupEntities, accounting, now } = run;
  if (!groupEntities.some(wasEverThrottled)) return undefined;
  const times = jobs.map((job) => accounting.lastRunnablePeriod(job, now).throttledMs);
  return whyThrottled(jobs[times.indexOf(times.reduce((a, b) => Math.max(a, b)))], run);
}

function whyThrottled(job: Job, run: Simulation): string | undefined {
  const { accounting, now } = run;
  const { lengthMs, throttledMs, throttledMsByLevel } = accounting.lastRunnablePeriod(job, now);
  if (throttledMs === 0) return undefined;
  // These are the groups that have throttled the job. The group that did so for longest comes first.
  const causes = enclosingGroups(job)
    .reverse()
    .map((group, level) => ({ group, ms: throttledMsByLevel[level] }))
    .filter(({ ms }) => ms > 0)
    .sort((a, b) => b.ms - a.ms);
  const mainGroup = causes[0].group;
  const { runnableSince, cpuTimeBeforeRunnable } = job.stats;
  const { cpuTime } = mainGroup.group;
  const isQuotaUnchanged = (group: GroupEntity): boolean => group.quota.pool.setAt <= runnableSince;

  const [took, was] = isRunnable(job) ? ['has taken', 'has been'] : ['took', 'was'];
  const since = runnableSince > job.arrive ? 'Since it last woke, ' : '';
  const delay = `${since}${nameOf(job, run)} ${took} ${lengthMs} ms over ${job.cpuTime - cpuTimeBeforeRunnable} ms of work`;
  const timesByGroup = causes.map(({ group, ms }) => {
    const quota = isQuotaUnchanged(group) ? quotaInWords(group) : 'whose quota has changed';
    return `${ms} ms by ${nameOf(group, run)} (${quota})`;
  });
  const reason =
    causes.length === 1 && isQuotaUnchanged(mainGroup)
      ? `${quotaRule(mainGroup, run)}, so it ${was} throttled for ${throttledMs} ms`
      : `it ${was} throttled for ${listInWords(timesByGroup)}`;
  if (job.cpuTime >= cpuTime / 2) return `${delay}: ${reason}.`;
  const othersPart = percent(cpuTime - job.cpuTime, cpuTime);
  return `${delay}: ${reason}. Other jobs have had ${othersPart} of ${nameOf(mainGroup, run)}'s CPU time.`;
}

function quotaRule(group: GroupEntity, run: Simulation): string {
  return `${nameOf(group, run)} may run only ${quotaInWords(group)}`;
}

function quotaInWords({ quota }: GroupEntity): string {
  return `${quota.pool.quotaMs} ms in every ${quota.pool.period}`;
}

/** A longer name would push the numbers off the screen. */
function nameOf({ name }: { readonly name: string }, run: Simulation): string {
  return truncateName(name, 32, namesIn(run));
}
