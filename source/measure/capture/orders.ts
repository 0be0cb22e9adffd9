// What passes between a measurement and its threads.
import type { OwnChange, Part } from './life.ts';

/** The places in the memory that the threads share: who ran last, and how many jobs are still being played. */
export const [HOLDER, PLAYING] = [0, 1];

export interface Renice {
  readonly at: number;
  readonly job: number;
  readonly nice: number;
}

/** Each job has a thread. One more changes their nice values, as a job that is waiting for the CPU could not. */
export type Orders = { readonly shared: Int32Array } & (
  | { readonly id: number; readonly part: Part; readonly nice: number; readonly cpu: number; readonly end: number }
  | { readonly renices: readonly Renice[] }
);

/** Sent once all are ready: the clock's reading at time 0, and the kernel's id of each job's thread. */
export interface Cue {
  readonly origin: number;
  readonly tids: readonly number[];
}

/** What a job's thread saw. `stints` has three numbers to each: start, end, and vruntime or NaN. */
export interface Log {
  readonly stints: readonly number[];
  readonly changes: readonly OwnChange[];
}
