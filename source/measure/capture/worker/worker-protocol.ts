// What passes between the main thread (run-threads.ts) and a worker (worker.ts). In order:
//
//  1. The worker is started with a WorkerTask.
//  2. It gets ready, and sends the id by which the kernel knows its thread.
//  3. When all are ready, each is sent a StartMessage.
//  4. It does its task, and sends its part of the ThreadLogs.

import type { JobId } from '../../../engine/ids.ts';
import type { JobScript, LoggedChange } from './play-job.ts';

/** Where the shared memory has the id of the job that ran last. */
export const LAST_RUNNER = 0;
/** Where it has the number of jobs that are still being played. */
export const ACTIVE_JOB_COUNT = 1;

export function createSharedMemory(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

export type WorkerTask = JobTask | ReniceTask;

/** Each job has a thread, which plays it on the CPU numbered `cpu`, until time `end` at the latest. */
export interface JobTask {
  readonly shared: Int32Array;
  readonly id: JobId;
  readonly script: JobScript;
  readonly nice: number;
  readonly cpu: number;
  readonly end: number;
}

/** One more thread changes the jobs' nice values, because a job that is waiting for the CPU could not do so on time. */
interface ReniceTask {
  readonly shared: Int32Array;
  readonly renices: readonly Renice[];
}

export interface Renice {
  readonly at: number;
  readonly job: JobId;
  readonly nice: number;
}

export interface StartMessage {
  /** What the monotonic clock reads at time 0 of the run. */
  readonly timeZero: number;
  /** The kernel's id for each job's thread, by job id. */
  readonly threadIds: readonly number[];
}

/** What one job's thread saw of its own schedule. */
export interface JobLog {
  /** Three numbers for each time that it ran: the start, the end, and its vruntime at the start or else NaN. */
  readonly packedSegments: readonly number[];
  readonly changes: readonly LoggedChange[];
}

export interface ThreadLogs {
  /** By job id. */
  readonly jobs: readonly JobLog[];
  /** The renices that were made, with the times at which they really were. */
  readonly renices: readonly Renice[];
}
