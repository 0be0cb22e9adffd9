import type { Entrance, JobView } from './contract.ts';
import type { HeapItem } from './heap.ts';
import type { Quota } from './quota.ts';
import type { JobPlan } from './workload.ts';

export type JobState = 'pending' | 'runnable' | 'asleep' | 'finished' | 'killed';

/** One job in one run, or any other member of a queue. Times that have not come yet are -1. */
export interface Job extends JobView {
  /** Its place in the scenario. Groups count down from -1. */
  readonly id: number;
  /** The group whose queue it is in, if not the root's, and its place among the members there. */
  readonly group: Group | undefined;
  seat: number;
  /** Only a group has one. */
  readonly quota: Quota | undefined;
  arrive: number;
  /** The counter that it was given to start from, if any. */
  readonly startingPass: number | undefined;
  readonly startingVruntime: number | undefined;
  weight: number;
  /** "Runnable" includes the running job. */
  state: JobState;
  /** Whether its queue's policy has it. That includes a sleeper that EEVDF has delayed. */
  isQueued: boolean;
  isDelayed: boolean;
  cpu: number;
  /** Its present burst, counted from 0, the value of `cpu` at which that ends, and the ms that it then sleeps. */
  burst: number;
  burstEnd: number;
  sleep: number;
  /** Its next arrival or wake-up. */
  alarm: HeapItem | undefined;
  /** How and when it last entered its queue, and its `cpu` then. */
  entrance: Entrance;
  joinedAt: number;
  cpuAtJoin: number;
  /** Who was then tested for preemption: itself, a group above it, or nobody. */
  contender: Job | undefined;
  leftAt: number;

  // Kept by the ledger.
  /** The ms for which it had been runnable, and throttled, when it last left. */
  runnableFor: number;
  throttledFor: number;
  /** The length of its last stretch of being runnable. */
  lastStretch: number;
  /**
   * For each group above it, from the top down: how long that had held it up when it entered, and once it has left, how long
   * it did in that stretch.
   */
  held: readonly number[];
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

/**
 * To its parent's policy a group is a job like any other, which owns a queue. It is runnable while it is not throttled
 * and something below it is, arrives when that first happens, and never finishes.
 */
export interface Group extends Job {
  readonly quota: Quota;
}

/** A field that starts as a small integer and later holds a fraction makes V8 throw away its compiled code mid-run. */
export const FLOAT_ZERO = -0;

const NEVER_HELD: readonly number[] = [];

export function createJob(plan: JobPlan, id: number, group: Group | undefined, quota?: Quota): Job {
  return {
    // Each turn reads these. In a crowd it pays to have them side by side in memory.
    id,
    group,
    seat: -1,
    weight: plan.weight,
    state: 'pending',
    cpu: 0,
    burstEnd: Math.min(plan.run[0], plan.work),
    firstRun: -1,
    ranUntil: -1,
    waitingSince: -1,
    longestRun: 0,
    longestWait: 0,
    fair: FLOAT_ZERO,
    fairSince: FLOAT_ZERO,
    fairSinceError: FLOAT_ZERO,
    quota,

    name: plan.name,
    arrive: plan.arrive,
    work: plan.work,
    startingPass: plan.pass,
    startingVruntime: plan.vruntime,
    slice: plan.slice,
    isQueued: false,
    isDelayed: false,
    burst: 0,
    sleep: plan.sleep[0],
    alarm: undefined,
    entrance: 'arrive',
    joinedAt: -1,
    cpuAtJoin: 0,
    contender: undefined,
    leftAt: -1,
    runnableFor: 0,
    throttledFor: 0,
    lastStretch: 0,
    held: NEVER_HELD,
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
