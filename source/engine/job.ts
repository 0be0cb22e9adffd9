import type { JobView } from './contract.ts';
import type { HeapItem } from './heap.ts';
import type { JobPlan } from './workload.ts';

export type JobState = 'pending' | 'runnable' | 'asleep' | 'finished' | 'killed';

/** One job in one run. Times that have not come yet are -1. */
export interface Job extends JobView {
  /** Its place in the scenario. */
  readonly id: number;
  /** The counter that it was given to start from, if any. */
  readonly startingPass: number | undefined;
  readonly startingVruntime: number | undefined;
  weight: number;
  /** "Runnable" includes the running job. */
  state: JobState;
  cpu: number;
  /** Its present burst, counted from 0, the value of `cpu` at which that ends, and the ms that it then sleeps. */
  burst: number;
  burstEnd: number;
  sleep: number;
  /** Its next arrival or wake-up. */
  alarm: HeapItem | undefined;
  /** When it last arrived or woke, and its `cpu` then. */
  joinedAt: number;
  cpuAtJoin: number;
  leftAt: number;
  /** The ms for which it had been runnable when it last left. */
  runnableFor: number;

  // Kept by the ledger.
  firstRun: number;
  /** When its latest ms of CPU ended. */
  ranUntil: number;
  waitingSince: number;
  longestRun: number;
  longestWait: number;
  fair: number;
  fairSince: number;
  fairSinceError: number;
}

/** A field that starts as a small integer and later holds a fraction makes V8 throw away its compiled code mid-run. */
export const FLOAT_ZERO = -0;

export function createJob(plan: JobPlan, id: number): Job {
  return {
    id,
    name: plan.name,
    arrive: plan.arrive,
    work: plan.work,
    startingPass: plan.pass,
    startingVruntime: plan.vruntime,
    slice: plan.slice,
    weight: plan.weight,
    state: 'pending',
    cpu: 0,
    burst: 0,
    burstEnd: Math.min(plan.run[0], plan.work),
    sleep: plan.sleep[0],
    alarm: undefined,
    joinedAt: -1,
    cpuAtJoin: 0,
    leftAt: -1,
    runnableFor: 0,
    firstRun: -1,
    ranUntil: -1,
    waitingSince: -1,
    longestRun: 0,
    longestWait: 0,
    fair: FLOAT_ZERO,
    fairSince: FLOAT_ZERO,
    fairSinceError: FLOAT_ZERO,
  };
}

export function startNextBurst(job: Job, { run, sleep }: JobPlan): void {
  job.burst++;
  job.burstEnd = Math.min(job.cpu + run[job.burst % run.length], job.work);
  job.sleep = sleep[job.burst % sleep.length];
}

/** Whether its present burst ends with it still runnable. */
export function willYield(job: Job): boolean {
  return job.sleep === 0 && job.burstEnd < job.work;
}

export function hasExited(job: Pick<Job, 'state'>): boolean {
  return job.state === 'finished' || job.state === 'killed';
}

export function isRunnable(job: Job): boolean {
  return job.state === 'runnable';
}
