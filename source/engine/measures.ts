import { hasExited, type Job } from './job.ts';
import type { JobMeasures, Totals } from './results.ts';
import type { Simulation } from './simulation.ts';

export function measure({ ledger, now }: Simulation, job: Job): JobMeasures {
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
    longestRun: job.longestRun,
    longestWait: ledger.longestWait(job, now),
    killed: job.state === 'killed',
  };
}

export function worstUnfairness({ ledger, jobs, now }: Simulation): number {
  return ledger.worstUnfairness(jobs, now);
}

export function totalsOf(run: Simulation): Totals {
  const { switches, idle } = run.ledger;
  return { duration: run.now, switches, idle, worstUnfairness: worstUnfairness(run) };
}
