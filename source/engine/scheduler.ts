import type { Job } from './job.ts';

export type Entrance = 'arrive' | 'wake';
export type Departure = 'sleep' | 'finish' | 'kill';

/** What a scheduler may know of the machine. */
export interface Cpu {
  readonly now: number;
  readonly seed: number;
  readonly jobs: readonly Job[];
  readonly running: Job | undefined;
  /** How long the running job's turn has lasted. */
  readonly turn: number;
  /** The number of runnable jobs: n. */
  readonly runnable: number;
  /** Their total weight: W. */
  readonly load: number;
  /** Set it to end the running job's turn at this instant. */
  needResched: boolean;
}

/**
 * The hooks through which the engine drives a policy, after Linux's `sched_class`. The `Cpu` already shows the change
 * that a hook reports. A scheduler keeps its state in plain fields and not in closures, so that it can be rewound.
 */
export interface Scheduler {
  /** The job has become runnable. */
  enqueue(job: Job, how: Entrance): void;
  /** The job, running or waiting, is no longer runnable. */
  dequeue(job: Job, how: Departure): void;
  /** The job, runnable or asleep, has a new weight. */
  reweigh(job: Job, oldWeight: number): void;
  /** Starts a turn: takes back the running job, if any, and chooses who runs. */
  pick(): Job | undefined;
  /** The running job has had 1 ms. */
  charge(job: Job): void;
  /** Asked after each ms that leaves the running job runnable. */
  turnIsOver(job: Job): boolean;
  /** The job was killed in its sleep. */
  forget?(job: Job): void;
}
