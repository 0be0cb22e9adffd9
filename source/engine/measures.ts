import { hasExited, type Job } from './job.ts';
import type { Simulation } from './simulation.ts';

/** A job's results so far. These are the fields of the JSON report; null means "has not happened". */
export interface JobMeasures {
  readonly name: string;
  readonly weight: number;
  readonly arrive: number;
  readonly finish: number | null;
  readonly cpu: number;
  readonly fair: number;
  readonly response: number | null;
  readonly turnaround: number | null;
  readonly longestRun: number;
  readonly longestWait: number;
  readonly killed: boolean;
}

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
