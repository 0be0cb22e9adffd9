// Reads a run's metrics out of its accounts, as the plain data that reports and the library give.
import { type Entity, type GroupEntity, hasExited, isRunnable, type Job } from '../entity.ts';
import { hasLimit } from '../groups/hierarchy.ts';
import type { Simulation } from '../simulation.ts';
import type { GroupMetrics, JobMetrics, Means, Totals } from './results.ts';

export function jobMetrics({ accounting, now, groups }: Simulation, job: Job): JobMetrics {
  const { firstRun, longestRun } = job.stats;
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
  };
}

export function groupMetrics({ accounting, now }: Simulation, entity: GroupEntity): GroupMetrics {
  const { name, parent, weight, pool } = entity.group;
  return {
    name,
    group: parent?.name ?? null,
    weight,
    cpu: entity.cpuTime,
    fair: accounting.fair(entity, now),
    throttles: pool.throttles,
    throttled: entity.quota.throttledMs(now),
    quota: hasLimit(entity) ? pool.quotaMs : null,
    period: hasLimit(entity) ? pool.period : null,
  };
}

/** The part of the CPU that an entity is due at this instant: the product of w / W along its path. */
export function shareOf({ cpu }: Simulation, entity: Entity): number {
  const { load, share, isThrottled } = cpu.queueOf(entity);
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
  const { switches, idle } = run.accounting;
  return { duration: run.now, switches, idle, worstUnfairness: worstUnfairness(run), ...meansOf(run) };
}
