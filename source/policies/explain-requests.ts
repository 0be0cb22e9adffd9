// Sentences about requests and limits that the reports and the dashboard share. They hold under every policy.
import { type Entity, type GroupEntity, hasExited, isGroup, type Job } from '../engine/entity.ts';
import { enclosingGroups } from '../engine/groups/hierarchy.ts';
import { openRequestCount } from '../engine/metrics/metrics.ts';
import type { GroupMetrics, LatencyMetrics } from '../engine/metrics/results.ts';
import type { RequestTimes } from '../engine/requests.ts';
import type { Simulation } from '../engine/simulation.ts';
import { rounded, withCommas } from '../text/numbers.ts';
import { listInWords, listNames } from '../text/words.ts';

/**
 * "throttled in 33% of periods", as an alert on `nr_throttled / nr_periods` has it, or undefined if no period of a
 * limit has ended yet. It is 0% or 100% only if that is exactly so.
 */
export function throttledPeriods({
  throttles,
  periods,
}: Pick<GroupMetrics, 'throttles' | 'periods'>): string | undefined {
  if (periods === 0) return undefined;
  const nearest = Math.round((100 * throttles) / periods);
  if (throttles > 0 && nearest === 0) return 'throttled in under 1% of periods';
  return `throttled in ${throttles < periods ? Math.min(99, nearest) : 100}% of periods`;
}

/** By nearest rank, the p99 of fewer requests than this is the longest of them. */
const FEWEST_FOR_P99 = 100;

/** Says that a p99 is no more than the longest latency under another name, if that is so for any of these. */
export function whyP99IsLongest(latencies: readonly LatencyMetrics[]): string | undefined {
  const hasTooFew = latencies.some(({ count }) => count > 0 && count < FEWEST_FOR_P99);
  return hasTooFew ? `With fewer than ${FEWEST_FOR_P99} requests, the p99 is simply the longest.` : undefined;
}

/** "25 running and 176 throttled". The parts are in ms, and add up to the latency. */
export function partsOfLatency({ latency, queued, running, waiting, throttled }: RequestTimes): string {
  const parts = {
    'behind earlier requests': queued,
    running,
    'waiting for a CPU': waiting,
    throttled,
    asleep: latency - queued - running - waiting - throttled,
  };
  return listInWords(Object.entries(parts).flatMap(([part, ms]) => (ms > 0 ? `${withCommas(ms)} ${part}` : [])));
}

/** What the time of a job's slowest request went to, or of the slowest below a group, once any request is done. */
export function whySlowest(entity: Entity, run: Simulation): string | undefined {
  const requests = run.jobsBelow(entity).flatMap(({ requests }) => requests?.slowest ?? []);
  if (requests.length === 0) return undefined;
  const slowest = requests.reduce((a, b) => (b.latency > a.latency ? b : a));
  return `${entity.name}'s slowest request took ${withCommas(slowest.latency)} ms: ${partsOfLatency(slowest)}.`;
}

/** Whether the job is so far behind that its oldest open request has been overtaken by a whole interval. */
function isPilingUp(job: Job, now: number): boolean {
  const { requests } = job;
  if (!requests?.plan || hasExited(job)) return false;
  return openRequestCount(job, now) > 1 && now - requests.cameAt > requests.plan.every;
}

/** Says that requests are piling up below an entity, or by default anywhere in the run, if they are. */
export function whyPilingUp(run: Simulation, entity?: Entity): string | undefined {
  const { now } = run;
  const jobs = (entity ? run.jobsBelow(entity) : run.jobs).filter((job) => isPilingUp(job, now));
  if (jobs.length === 0) return undefined;
  const open = jobs.reduce((sum, job) => sum + openRequestCount(job, now), 0);
  const oldest = jobs.reduce((time, { requests }) => Math.min(time, requests?.cameAt ?? now), now);
  const names = listNames(jobs.toSorted((a, b) => a.id - b.id));
  const backlog = `${withCommas(open)} are open, the oldest for ${withCommas(now - oldest)} ms`;
  const pile = `Requests pile up for ${names}: ${backlog}.`;
  return [pile, whyTooMuch(jobs[0], run), 'The latencies count only the requests that are done.']
    .filter(Boolean)
    .join(' ');
}

/** Names a limit that the requests exceed by themselves, since no policy can make up for that. */
function whyTooMuch(job: Job, run: Simulation): string | undefined {
  const needs = (entity: Entity): string => `${entity.name} needs ${inCpus(demandOf(entity, run))}`;
  if (demandOf(job, run) > 1) return `${needs(job)}, but a job can use only one.`;
  const tooSmall = enclosingGroups(job).find((group) => demandOf(group, run) > limitOf(group));
  if (tooSmall) return `${needs(tooSmall)}, but its limit is ${inCpus(limitOf(tooSmall))}.`;
  const total = run.jobs.reduce((sum, each) => sum + demandOf(each, run), 0);
  return total > run.cpus.length ? `All the requests need ${inCpus(total)}, of ${run.cpus.length}.` : undefined;
}

/** The CPUs that the requests of a job, or of the jobs below a group, need on average. */
function demandOf(entity: Entity, run: Simulation): number {
  if (isGroup(entity)) return run.jobsBelow(entity).reduce((sum, job) => sum + demandOf(job, run), 0);
  const { run: bursts, requests } = run.workload.jobs[entity.id];
  if (!requests || hasExited(entity) || entity.state === 'pending') return 0;
  return bursts.reduce((sum, ms) => sum + ms, 0) / bursts.length / requests.every;
}

/** A group's limit as a number of CPUs. */
export function limitOf({ group: { pool } }: GroupEntity): number {
  return pool.quotaMs / pool.period;
}

/** "0.5 of a CPU", "1 CPU" or "2.5 CPUs". */
export function inCpus(count: number): string {
  const number = rounded(count, 3);
  return count < 1 && number !== '1' ? `${number} of a CPU` : `${number} CPU${number === '1' ? '' : 's'}`;
}
