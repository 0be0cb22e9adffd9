// Reads a run's metrics out of its accounts, as the plain data that reports and the library give.
import { type Entity, type GroupEntity, hasExited, isRunnable, type Job } from '../entity.ts';
import { hasLimit } from '../groups/hierarchy.ts';
import type { Simulation } from '../simulation.ts';
import { Latencies } from './latencies.ts';
import type { GroupMetrics, JobMetrics, LatencyMetrics, Means, Totals } from './results.ts';

export function jobMetrics({ accounting, now, groups }: Simulation, job: Job): JobMetrics {
  const { firstRun, longestRun, migrations } = job.stats;
  const finish = hasExited(job) ? job.leftAt : null;
  return {
    name: job.name,
    weight: job.weight,
    arrive: job.arrive,
    finish,
    cpu: job.cpuTime,
    fair: accounting.fair(job, now),
    response: firstRun < 0 ? null : firstRun - job.arrive,
    turnaround: finish === null ? null : finish - job.arrive,
    wait: accounting.wait(job, now),
    longestRun,
    longestWait: accounting.longestWait(job, now),
    killed: job.state === 'killed',
    group: job.parent?.name ?? null,
    ...(groups.length > 0 && { throttled: accounting.throttled(job, now) }),
    migrations,
    latency: job.requests ? latencyOf([job], now) : null,
  };
}

export function groupMetrics(run: Simulation, entity: GroupEntity): GroupMetrics {
  const { accounting, now } = run;
  const { name, parent, weight, cpuTime, pool } = entity.group;
  return {
    name,
    group: parent?.name ?? null,
    weight,
    cpu: cpuTime,
    fair: accounting.fair(entity, now),
    throttles: pool.periods.throttles,
    periods: pool.periods.count(now),
    throttled: groupThrottledMs(run, entity),
    quota: hasLimit(entity) ? pool.quotaMs : null,
    period: hasLimit(entity) ? pool.period : null,
    latency: latencyOf(run.jobsBelow(entity), now),
  };
}

/** `throttled_usec` in a cgroup's `cpu.stat`, but in ms. As a sum over the CPUs, it can exceed the run's length. */
function groupThrottledMs(run: Simulation, entity: GroupEntity): number {
  return run.entitiesOf(entity).reduce((sum, { quota }) => sum + quota.throttledMs(run.now), 0);
}

/** The ms that a group may still use before the next refill, on all the CPUs together. Below 0, it is a debt. */
export function quotaLeft(run: Simulation, entity: GroupEntity): number {
  return run.entitiesOf(entity).reduce((sum, { quota }) => sum + quota.inHand, entity.group.pool.left(run.now));
}

/** The requests of these jobs taken together, or null if none of the jobs has any. */
export function latencyOf(jobs: readonly Job[], now: number): LatencyMetrics | null {
  const histograms = jobs.flatMap(({ requests }) => requests?.latencies ?? []);
  if (histograms.length === 0) return null;
  const all = Latencies.of(histograms);
  const { count } = all;
  const unfinished = jobs.reduce((sum, job) => sum + openRequestCount(job, now), 0);
  if (count === 0) return { count, mean: null, p50: null, p99: null, max: null, unfinished };
  return {
    count,
    mean: all.sum / count,
    p50: all.percentile(50),
    p99: all.percentile(99),
    max: all.longest,
    unfinished,
  };
}

/** No request comes to a job that has exited. */
export function openRequestCount(job: Job, now: number): number {
  return job.requests?.openCount(hasExited(job) ? job.leftAt : now) ?? 0;
}

/** The CPUs that an entity is due at this instant. On one CPU, that is the product of w / W along its path. */
export function shareOf(run: Simulation, entity: Entity): number {
  const { idealSharing } = run.accounting;
  if (idealSharing) return idealSharing.share(entity.id);
  const { load, share, isThrottled } = run.queueOf(entity);
  return isRunnable(entity) && !isThrottled ? (share * entity.weight) / load : 0;
}

export function worstUnfairness({ accounting, jobs, now }: Simulation): number {
  return accounting.worstUnfairness(jobs, now);
}

export function meansOf(run: Simulation): Means {
  const metrics = run.jobs.map((job) => jobMetrics(run, job));
  return meansAt(run.now, metrics);
}

/** A mean is null until every job has arrived and has that metric. */
export function meansAt(now: number, jobs: readonly JobMetrics[]): Means {
  const mean = (key: 'response' | 'wait' | 'turnaround'): number | null =>
    jobs.some((job) => job[key] === null || job.arrive > now)
      ? null
      : jobs.reduce((sum, job) => sum + Number(job[key]), 0) / jobs.length;
  return { meanResponse: mean('response'), meanWait: mean('wait'), meanTurnaround: mean('turnaround') };
}

export function totalsOf(run: Simulation): Totals {
  const { switches } = run.accounting;
  const idle = run.jobs.reduce((rest, { cpuTime }) => rest - cpuTime, run.now * run.cpus.length);
  return { duration: run.now, switches, idle, worstUnfairness: worstUnfairness(run), ...meansOf(run) };
}
