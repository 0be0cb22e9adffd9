// The jobs are threads of this very process, so that however it ends, none of them is left.
import { once, setMaxListeners } from 'node:events';
import { Worker } from 'node:worker_threads';
import { codeOf } from '../../files/failures.ts';
import { InputError } from '../../text/input-error.ts';
import { Unavailable } from '../measuring.ts';
import type { Logs } from './analysis.ts';
import { addressSpaceLeft } from './host.ts';
import { type Cue, type Orders, PLAYING } from './orders.ts';
import type { Plan } from './plan.ts';
import { monotonic } from './spinner.ts';

/** Timer ticks fall on multiples of this many ms at every usual rate. Time 0 is one, as it is in the model. */
const COMMON_TICK = 20;
/** The ms that the threads get to fall asleep before time 0, and the more for each. */
const LEAD = { base: 40, each: 1 };

/** The bytes of address space that starting a thread may take. */
const THREAD_SPACE = 256 * 2 ** 20;
const SHORTAGES = ['ERR_WORKER_INIT_FAILED', 'EAGAIN', 'EMFILE', 'ENFILE', 'ENOMEM'];

export interface Supervision {
  readonly signal: AbortSignal;
  onReady(threads: number): void;
  /** Told the reading of the monotonic clock at time 0. */
  onCue(origin: number): void;
}

/** Plays a plan on one CPU. */
export async function playThreads(plan: Plan, cpu: number, { signal, onReady, onCue }: Supervision): Promise<Logs> {
  const { parts, renices, end } = plan;
  const shared = new Int32Array(new SharedArrayBuffer(8));
  shared[PLAYING] = parts.length;
  const orders: Orders[] = parts.map(({ nice, ...part }, id) => ({ shared, id, part, nice, cpu, end }));
  if (renices.length > 0) orders.push({ shared, renices });

  const workers: Worker[] = [];
  const failure = new AbortController();
  const stop = AbortSignal.any([signal, failure.signal]);
  setMaxListeners(orders.length, stop);
  const replyOf = async <Reply>(worker: Worker): Promise<Reply> => (await once(worker, 'message', { signal: stop }))[0];
  try {
    const tids: number[] = [];
    // One at a time, so that starting them takes no more than one CPU either.
    for (const workerData of orders) {
      stop.throwIfAborted();
      // V8 does not fail when it runs out of addresses: it ends the whole program.
      if (addressSpaceLeft() < THREAD_SPACE) throw outOfRoom('ulimit -v');
      const worker = startThread(workerData).on('error', (error) => failure.abort(error));
      workers.push(worker);
      onReady(tids.push(await replyOf(worker)));
    }
    const origin = COMMON_TICK * Math.ceil((monotonic() + LEAD.base + LEAD.each * parts.length) / COMMON_TICK);
    for (const worker of workers) worker.postMessage({ origin, tids } satisfies Cue);
    onCue(origin);
    const [jobs, [made = []]] = await Promise.all([
      Promise.all(workers.slice(0, parts.length).map(replyOf<Logs['jobs'][number]>)),
      Promise.all(workers.slice(parts.length).map(replyOf<Logs['renices']>)),
    ]);
    return { jobs, renices: made };
  } catch (error) {
    throw signal.aborted ? signal.reason : explain(failure.signal.reason ?? error);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

function startThread(workerData: Orders): Worker {
  const isolated = {
    env: { PATH: process.env.PATH },
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { codeRangeSizeMb: 8 },
  };
  return new Worker(new URL('thread.js', import.meta.url), { workerData, ...isolated });
}

function outOfRoom(cause: string): InputError {
  return new InputError(`your limits on this machine leave no room for another thread (${cause}). Measure fewer jobs.`);
}

function explain(error: Error & { readonly syscall?: string; readonly stderr?: Uint8Array }): InputError {
  if (error instanceof InputError) return error;
  if (SHORTAGES.includes(codeOf(error))) return outOfRoom(error.message);
  const [said] = (Buffer.from(error.stderr ?? []).toString() || error.message).split('\n');
  if (error.syscall?.endsWith('taskset') && codeOf(error) === 'ENOENT')
    return new Unavailable('taskset, which pins threads to a CPU, is not installed. It is part of util-linux.');
  if (said.includes('taskset')) return new Unavailable(`threads cannot be pinned to a CPU here (${said}).`);
  return new Unavailable(`a thread failed (${said}).`);
}
