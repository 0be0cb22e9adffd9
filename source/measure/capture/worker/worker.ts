// The program that each worker thread runs. It is built into a file of its own, which every thread loads afresh, so
// this folder should import as little as it can.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readlinkSync, readSync } from 'node:fs';
import { setPriority } from 'node:os';
import { basename } from 'node:path';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type JobScript, playJob } from './play-job.ts';
import { monotonicMs, Spinner } from './spinner.ts';
import {
  ACTIVE_JOB_COUNT,
  type JobLog,
  type JobTask,
  LAST_RUNNER,
  type Renice,
  type StartMessage,
  type WorkerTask,
} from './worker-protocol.ts';

/** A job that is played first, to have V8 compile the code. Otherwise that would disturb the real job's first turns. */
const WARM_UP: JobScript = { arrive: 1, work: 6, run: [1], sleep: [0.1], events: [{ at: 3, action: 'wake' }] };
const WARM_UP_LIMIT_MS = 20;

const task: WorkerTask = workerData;
const { shared } = task;
const port = parentPort as MessagePort;
const threadId = Number(basename(readlinkSync('/proc/thread-self')));

async function runJob({ id, script, nice, cpu, end }: JobTask): Promise<JobLog> {
  // The CPU is given as a mask, because not every taskset takes a list.
  const cpuMask = (1n << BigInt(cpu)).toString(16);
  execFileSync('taskset', ['-p', cpuMask, String(threadId)], { stdio: 'pipe' });
  const readVruntime = createVruntimeReader();
  const createSpinner = (timeZero: number): Spinner =>
    new Spinner(id, shared.subarray(LAST_RUNNER), timeZero, readVruntime);
  playJob(WARM_UP, WARM_UP_LIMIT_MS, createSpinner(monotonicMs()));

  setPriority(threadId, nice);
  const { timeZero } = await waitForStart();
  const spinner = createSpinner(timeZero);
  const changes = playJob(script, end, spinner);

  // Sending the log takes CPU time, so it has to wait until the other jobs are done too.
  const wasLast = Atomics.sub(shared, ACTIVE_JOB_COUNT, 1) === 1;
  if (wasLast) Atomics.notify(shared, ACTIVE_JOB_COUNT);
  waitForAllJobs();
  return { packedSegments: spinner.packedSegments, changes };
}

/** Returns the renices that were made before the run ended, with the times at which they were. */
async function runRenices(planned: readonly Renice[]): Promise<Renice[]> {
  const { timeZero, threadIds } = await waitForStart();
  const made: Renice[] = [];
  for (const { at, job, nice } of planned) {
    const isRunOver = waitForAllJobs(timeZero + at - monotonicMs());
    if (isRunOver) break;
    made.push({ at: Math.max(at, monotonicMs() - timeZero), job, nice });
    setPriority(threadIds[job], nice);
  }
  return made;
}

/** Tells the main thread that this one is ready, and waits until all the others are. */
async function waitForStart(): Promise<StartMessage> {
  port.postMessage(threadId);
  const [message] = await once(port, 'message');
  return message;
}

/** Sleeps until no job is being played, and returns true. Returns false if `timeoutMs` passes first. */
function waitForAllJobs(timeoutMs = Infinity): boolean {
  const deadline = monotonicMs() + timeoutMs;
  for (;;) {
    const count = Atomics.load(shared, ACTIVE_JOB_COUNT);
    if (count === 0) return true;
    if (Atomics.wait(shared, ACTIVE_JOB_COUNT, count, deadline - monotonicMs()) === 'timed-out') return false;
  }
}

/** Returns a function that asks the kernel for this thread's vruntime. It gives NaN if the kernel does not tell. */
function createVruntimeReader(): () => number {
  // The vruntime is among the first few lines of the file.
  const buffer = Buffer.alloc(512);
  try {
    const descriptor = openSync('/proc/thread-self/sched', 'r');
    return () => {
      const text = buffer.toString('latin1', 0, readSync(descriptor, buffer, 0, buffer.length, 0));
      return Number(/se\.vruntime\s*:\s*(\S+)/.exec(text)?.[1]);
    };
  } catch {
    return () => Number.NaN;
  }
}

// This listener keeps the thread alive until it is terminated. If the thread ended sooner, its id could pass to another
// program's thread, and a late renice would hit that one.
port.on('message', () => {});
port.postMessage(await ('script' in task ? runJob(task) : runRenices(task.renices)));
