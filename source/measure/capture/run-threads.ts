// Starts the worker threads of a measurement, and collects their logs. The jobs are threads of this very process, and
// not processes of their own, so that none is left spinning however the program ends.

import { once, setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import { errorCodeOf } from '../../files/system-errors.ts';
import { InputError } from '../../text/input-error.ts';
import { CannotMeasureError } from '../measurement.ts';
import { addressSpaceLeft } from './host.ts';
import type { CapturePlan } from './plan.ts';
import { monotonicMs } from './worker/spinner.ts';
import {
  ACTIVE_JOB_COUNT,
  createSharedMemory,
  type JobLog,
  type Renice,
  type StartMessage,
  type ThreadLogs,
  type WorkerTask,
} from './worker/worker-protocol.ts';

/** At every usual timer rate, a tick falls on each multiple of this many ms. */
const COMMON_TICK_MS = 20;
/** The ms that the threads are given to fall asleep before time 0. */
const LEAD_TIME = { base: 40, perJob: 1 };
/** The bytes of address space that starting a thread may take. */
const ADDRESS_SPACE_PER_THREAD = 256 * 2 ** 20;
/** The codes of the errors which mean that a limit on threads, files or memory has been reached. */
const RESOURCE_ERRORS = ['ERR_WORKER_INIT_FAILED', 'EAGAIN', 'EMFILE', 'ENFILE', 'ENOMEM'];

interface RunThreadsOptions {
  readonly signal: AbortSignal;
  onThreadReady(): void;
  /** Called once all the threads are ready, with what the monotonic clock will read at time 0. */
  onStart(timeZero: number): void;
}

/** Plays a plan on the CPU with the given number. Every thread has ended by the time that this settles. */
export async function runThreads(plan: CapturePlan, cpu: number, options: RunThreadsOptions): Promise<ThreadLogs> {
  const { jobs, renices, end } = plan;
  const { signal, onThreadReady, onStart } = options;
  const shared = createSharedMemory();
  shared[ACTIVE_JOB_COUNT] = jobs.length;
  const tasks: WorkerTask[] = jobs.map(({ nice, ...script }, id) => ({ shared, id, script, nice, cpu, end }));
  if (renices.length > 0) tasks.push({ shared, renices });

  const workers: Worker[] = [];
  const failure = new AbortController();
  const stop = AbortSignal.any([signal, failure.signal]);
  setMaxListeners(tasks.length, stop);
  async function nextMessage<Message>(worker: Worker): Promise<Message> {
    const [message] = await once(worker, 'message', { signal: stop });
    return message;
  }

  try {
    const threadIds: number[] = [];
    // The threads are started one at a time, so that even starting them takes no more than one CPU.
    for (const task of tasks) {
      stop.throwIfAborted();
      // When V8 runs out of addresses it does not throw, but ends the whole program.
      if (addressSpaceLeft() < ADDRESS_SPACE_PER_THREAD) throw noRoomError('ulimit -v');
      const worker = startWorker(task).on('error', (error) => failure.abort(error));
      workers.push(worker);
      threadIds.push(await nextMessage<number>(worker));
      onThreadReady();
    }

    // Time 0 is put on a timer tick, as it is in the model.
    const earliest = monotonicMs() + LEAD_TIME.base + LEAD_TIME.perJob * jobs.length;
    const timeZero = COMMON_TICK_MS * Math.ceil(earliest / COMMON_TICK_MS);
    for (const worker of workers) worker.postMessage({ timeZero, threadIds } satisfies StartMessage);
    onStart(timeZero);

    const reniceWorker = workers.at(jobs.length);
    const [jobLogs, renicesMade] = await Promise.all([
      Promise.all(workers.slice(0, jobs.length).map(nextMessage<JobLog>)),
      reniceWorker ? nextMessage<Renice[]>(reniceWorker) : [],
    ]);
    return { jobs: jobLogs, renices: renicesMade };
  } catch (error) {
    throw signal.aborted ? signal.reason : explainFailure(failure.signal.reason ?? error);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** The worker gets none of Node's flags, only the PATH on which to find taskset, and no way to the terminal. */
function startWorker(task: WorkerTask): Worker {
  // scripts/bundle.ts builds worker/worker.ts into this file.
  return new Worker(new URL('worker.js', import.meta.url), {
    workerData: task,
    env: { PATH: process.env.PATH },
    execArgv: [],
    stdout: true,
    stderr: true,
    // By default V8 would reserve far more address space for each thread's compiled code.
    resourceLimits: { codeRangeSizeMb: 8 },
  });
}

function noRoomError(cause: string): InputError {
  return new InputError(`your limits on this machine leave no room for another thread (${cause}). Measure fewer jobs.`);
}

/** `syscall` and `stderr` are there if the error came from running taskset. */
function explainFailure(error: Error & { readonly syscall?: string; readonly stderr?: Uint8Array }): InputError {
  if (error instanceof InputError) return error;
  if (RESOURCE_ERRORS.includes(errorCodeOf(error))) return noRoomError(error.message);
  const [firstLine] = (Buffer.from(error.stderr ?? []).toString() || error.message).split('\n');
  if (error.syscall?.endsWith('taskset') && errorCodeOf(error) === 'ENOENT')
    return new CannotMeasureError('taskset, which pins threads to a CPU, is not installed. It is part of util-linux.');
  if (firstLine.includes('taskset'))
    return new CannotMeasureError(`threads cannot be pinned to a CPU here (${firstLine}).`);
  return new CannotMeasureError(`a thread failed (${firstLine}).`);
}
