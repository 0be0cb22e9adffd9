// The contract between the engine and a policy, bundled or a user's. All of it is public: add to it, never break it.

/** A job as a policy sees it. It is read-only, and the same object for the whole run. */
export interface JobView {
  readonly name: string;
  /** Its tickets, or the weight of its nice value. */
  readonly weight: number;
  /** The nice value whose weight is nearest to its own. */
  readonly nice: number;
  /** As the scenario gives it, or else 0. What the number means is up to the policy. */
  readonly priority: number;
  /** The ms that it has run. */
  readonly cpu: number;
  readonly arrive: number;
  /** The ms of CPU after which it finishes: Infinity if it never does. */
  readonly work: number;
  /** The ms of that work which it has yet to do. */
  readonly remaining: number;
  /** The slice that it asks for, in ms, if it does. */
  readonly slice: number | undefined;
}

/**
 * The CPU as a policy sees it. It already shows the change that a hook reports. Each CPU has its own instance of the
 * policy. A job that moves falls asleep on one CPU, and arrives on the other, or wakes if it has been there before.
 */
export interface CpuView<Job = JobView> {
  /** Its number, from 0. */
  readonly id: number;
  readonly now: number;
  /** During `pick`, this is the job whose turn has just ended, if it is still runnable, as after a yield. */
  readonly running: Job | undefined;
  /** In scenario order, the running job included. */
  readonly runnable: readonly Job[];
  /** The total weight of the runnable jobs. */
  readonly load: number;
  /** The ms that the running job's turn has lasted. */
  readonly turn: number;
  /** The next number in [0, 1) from the scenario's seed. */
  random(): number;
  /**
   * The runnable job with the lowest key, and of equals the first listed. During `pick` there always is one, and so it
   * is typed as a job. In another hook it is undefined if no job is runnable.
   */
  lowest(key: (job: Job) => number): Job;
  /** Ends the running job's turn at this instant. */
  resched(): void;
}

export type Entrance = 'arrive' | 'wake';
export type Departure = 'sleep' | 'finish' | 'kill';

/** A number to show for a job. Text is shown as it is, and undefined leaves the cell empty. */
export type Value = number | string | undefined;

/** A scheduler. Only `pick` is required. */
export interface Hooks<Job = JobView, Cpu = CpuView<Job>, Shown = (job: Job, cpu: Cpu) => Value> {
  /** Starts a turn by choosing a runnable job. There is always at least one. */
  pick(cpu: Cpu): Job;
  /** The length of the turn just picked, rounded to the nearest ms. Without this hook it is 1. */
  slice?(job: Job, cpu: Cpu): number;
  /** The job has run for 1 ms. */
  charge?(job: Job, cpu: Cpu): void;
  /** Asked after each ms that leaves the job runnable, with some of its slice to go. */
  turnIsOver?(job: Job, cpu: Cpu): boolean;
  /** The job has become runnable. */
  enqueue?(job: Job, cpu: Cpu, how: Entrance): void;
  /** Whether the job just enqueued ends the running turn. Not asked if a pick is due anyway. */
  preempts?(job: Job, cpu: Cpu): boolean;
  /** The job, running or waiting, is no longer runnable. */
  dequeue?(job: Job, cpu: Cpu, how: Departure): void;
  /** The job, runnable or asleep, has a new weight. */
  reweigh?(job: Job, cpu: Cpu, oldWeight: number): void;
  /** The job was killed in its sleep, or has exited on another CPU. */
  forget?(job: Job, cpu: Cpu): void;
  /** A job has left, and there is nothing to pick. */
  idle?(cpu: Cpu): void;
  /** Named numbers for each job. Columns, traces and exports all come from here, and the first gets the bars. */
  readonly show?: Readonly<Record<string, Shown>>;
  /** Why this job has the CPU, in a sentence or two. Asked only when it is shown. Undefined takes the default. */
  why?(job: Job, cpu: Cpu): string | undefined;
}
