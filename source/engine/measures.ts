import { hasExited, type Job } from './job.ts';
import type { JobMeasures, Means, Totals } from './results.ts';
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
    wait: ledger.wait(job, now),
    longestRun: job.longestRun,
    longestWait: ledger.longestWait(job, now),
    killed: job.state === 'killed',
  };
}

export function worstUnfairness({ ledger, jobs, now }: Simulation): number {
  return ledger.worstUnfairness(jobs, now);
}

export function meansOf(run: Simulation): Means {
  const measures = run.jobs.map((job) => measure(run, job));
  const mean = (key: 'response' | 'wait' | 'turnaround'): number | null =>
    measures.some((job) => job[key] === null || job.arrive > run.now)
      ? null
      : measures.reduce((sum, job) => sum + Number(job[key]), 0) / measures.length;
  return { meanResponse: mean('response'), meanWait: mean('wait'), meanTurnaround: mean('turnaround') };
}

export function totalsOf(run: Simulation): Totals {
  const { switches, idle } = run.ledger;
  return { duration: run.now, switches, idle, worstUnfairness: worstUnfairness(run), ...meansOf(run) };
}
