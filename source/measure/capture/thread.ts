// The program of each worker thread. It is built into a file of its own.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readlinkSync, readSync } from 'node:fs';
import { setPriority } from 'node:os';
import { basename } from 'node:path';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { live, type Part } from './life.ts';
import { type Cue, HOLDER, type Log, type Orders, PLAYING, type Renice } from './orders.ts';
import { monotonic, Spinner } from './spinner.ts';

/** Long enough to get the code compiled, which would otherwise happen in its first turns. */
const REHEARSAL: Part = { arrive: 1, work: 6, run: [1], sleep: [0.1], events: [{ at: 3, action: 'wake' }] };

const orders: Orders = workerData;
const { shared } = orders;
const port = parentPort as MessagePort;
const tid = Number(basename(readlinkSync('/proc/thread-self')));

async function ready(): Promise<Cue> {
  port.postMessage(tid);
  return (await once(port, 'message'))[0];
}

function vruntimeReader(): () => number {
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

/** Sleeps until the run is over, or for `ms`. Says whether it is over. */
function awaitEnd(ms = Infinity): boolean {
  const deadline = monotonic() + ms;
  for (let left = Atomics.load(shared, PLAYING); left > 0; left = Atomics.load(shared, PLAYING))
    if (Atomics.wait(shared, PLAYING, left, deadline - monotonic()) === 'timed-out') return false;
  return true;
}

async function play({ id, part, nice, cpu, end }: Extract<Orders, { part: Part }>): Promise<Log> {
  // Every taskset knows a mask, and not all know a list.
  execFileSync('taskset', ['-p', (1n << BigInt(cpu)).toString(16), String(tid)], { stdio: 'pipe' });
  const readVruntime = vruntimeReader();
  const spinnerFrom = (origin: number): Spinner => new Spinner(id, shared.subarray(HOLDER), origin, readVruntime);
  live(REHEARSAL, 20, spinnerFrom(monotonic()));

  setPriority(tid, nice);
  const spinner = spinnerFrom((await ready()).origin);
  const changes = live(part, end, spinner);
  // Sending the log takes CPU time, so it waits for the other jobs.
  if (Atomics.sub(shared, PLAYING, 1) === 1) Atomics.notify(shared, PLAYING);
  awaitEnd();
  return { stints: spinner.stints, changes };
}

/** Returns those that it made, with the times at which it did. */
async function renice(planned: readonly Renice[]): Promise<Renice[]> {
  const { origin, tids } = await ready();
  const made: Renice[] = [];
  for (const { at, job, nice } of planned) {
    if (awaitEnd(origin + at - monotonic())) break;
    made.push({ at: Math.max(at, monotonic() - origin), job, nice });
    setPriority(tids[job], nice);
  }
  return made;
}

// It lives until it is terminated, so that its id cannot pass to another program's thread while it may be reniced.
port.on('message', () => {});
port.postMessage(await ('part' in orders ? play(orders) : renice(orders.renices)));
