import { hasLimit } from './group.ts';
import { type Group, hasExited, isRunnable, type Job } from './job.ts';
import type { GroupMeasures, JobMeasures, Means, Totals } from './results.ts';
import type { Simulation } from './simulation.ts';

export function measure({ ledger, now, groups }: Simulation, job: Job): JobMeasures {
  const finish = hasExited(job) ? job.leftAt : null;
  return {
    name: job.name,
    weight: job.weight,
    arrive: job.arrive,
    finish,
    cpu: job.cpu,
    fair: ledger.fair(job, now),
    response: job.firstRun < 0 ? null : job.firstRun - job.arrive,
    turnaround: finish === null ? null : finish - job.arrive,
    wait: ledger.wait(job, now),
    longestRun: job.longestRun,
    longestWait: ledger.longestWait(job, now),
    killed: job.state === 'killed',
    group: job.group?.name ?? null,
    ...(groups.length > 0 && { throttled: ledger.throttled(job, now) }),
  };
}

export function measureGroup({ ledger, now }: Simulation, group: Group): GroupMeasures {
  const { name, weight, cpu, quota } = group;
  const isLimited = hasLimit(group);
  return {
    name,
    group: group.group?.name ?? null,
    weight,
    cpu,
    fair: ledger.fair(group, now),
    throttles: quota.throttles,
    throttled: quota.throttledFor(now),
    quota: isLimited ? quota.limit : null,
    period: isLimited ? quota.period : null,
  };
}

/** The part of the CPU that a member is due at this instant: the product of w / W along its path. */
export function shareOf({ tree }: Simulation, member: Job): number {
  const { load, share, isThrottled } = tree.queueOf(member);
  return isRunnable(member) && !isThrottled ? (share * member.weight) / load : 0;
}

export function worstUnfairness({ ledger, jobs, now }: Simulation): number {
  return ledger.worstUnfairness(jobs, now);
}

export function meansOf(run: Simulation): Means {
  return meansAt(
    run.now,
    run.jobs.map((job) => measure(run, job)),
  );
}

export function meansAt(now: number, measures: readonly JobMeasures[]): Means {
  const mean = (key: 'response' | 'wait' | 'turnaround'): number | null =>
    measures.some((job) => job[key] === null || job.arrive > now)
      ? null
      : measures.reduce((sum, job) => sum + Number(job[key]), 0) / measures.length;
  return { meanResponse: mean('response'), meanWait: mean('wait'), meanTurnaround: mean('turnaround') };
}

export function totalsOf(run: Simulation): Totals {
  const { switches, idle } = run.ledger;
  return { duration: run.now, switches, idle, worstUnfairness: worstUnfairness(run), ...meansOf(run) };
}
