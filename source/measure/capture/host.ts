// Asks Linux about this process and the machine that it runs on. Nothing here changes a setting of the system's.

import { existsSync, readFileSync } from 'node:fs';
import { getPriority, release, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { MIN_NICE } from '../../engine/nice.ts';
import { CannotMeasureError } from '../measurement.ts';
import { type KernelModel, modelOfKernel, parseCpuList } from './kernel-model.ts';

/** How long the CPUs are watched to find the quietest. The kernel counts their idle time in steps of 10 ms. */
const WATCH_MS = 150;
/** The number of the scheduling class that CFS and EEVDF serve. */
const SCHED_NORMAL = '0';
/** Where /proc/self/stat has the scheduling class, counted from the first field after the program's name. */
const SCHED_CLASS_FIELD = 38;

/** What must be known of a machine to plan a measurement on it. */
export interface HostInfo extends KernelModel {
  /** The kernel's release. */
  readonly kernel: string;
  /** The lowest nice value that this process may take. */
  readonly lowestNice: number;
  /** Whether a thread may gain weight. Without privilege, its nice value can only rise. */
  readonly canGainWeight: boolean;
}

/** Throws a CannotMeasureError if threads cannot be measured on this machine. */
export function inspectHost(): HostInfo {
  if (process.platform !== 'linux') throw new CannotMeasureError('measuring needs Linux.');
  if (!existsSync('/proc/thread-self'))
    throw new CannotMeasureError('there is no /proc/thread-self to tell a thread its id.');
  // Threads inherit the scheduling class, and real-time threads that spin would lock everyone else out.
  const statFields = tryRead('/proc/self/stat')?.split(') ').at(-1)?.split(' ');
  if ((statFields?.[SCHED_CLASS_FIELD] ?? SCHED_NORMAL) !== SCHED_NORMAL)
    throw new CannotMeasureError(
      'schedtui runs in a scheduling class other than the normal one. Start it without chrt.',
    );
  const kernel = release();
  const lowestNice = findLowestNice();
  return { kernel, ...modelOfKernel(kernel, tryRead), lowestNice, canGainWeight: lowestNice < getPriority() };
}

/** Capabilities, limits and containers all have a say, so the sure way to know is to try each value on ourselves. */
function findLowestNice(): number {
  const current = getPriority();
  for (let nice = MIN_NICE; nice < current; nice++) {
    try {
      setPriority(nice);
      setPriority(current);
      return nice;
    } catch {
      // This value is not allowed, but a higher one may be.
    }
  }
  return current;
}

/** The bytes that this process may still map, under `ulimit -v`. */
export function addressSpaceLeft(): number {
  const limit = /^Max address space +(\d+)/m.exec(tryRead('/proc/self/limits') ?? '')?.[1] ?? Infinity;
  const usedKb = /^VmSize:\s*(\d+)/m.exec(tryRead('/proc/self/status') ?? '')?.[1] ?? 0;
  return Number(limit) - 1024 * Number(usedKb);
}

/** Watches the CPUs that this process may use, and returns the one that was idle the most. */
export async function quietestCpu(signal: AbortSignal): Promise<number> {
  const allowed = parseCpuList(/^Cpus_allowed_list:(.*)/m.exec(tryRead('/proc/self/status') ?? '')?.[1]);
  if (allowed.length === 0) throw new CannotMeasureError('the kernel does not say which CPUs this process may use.');
  const before = readIdleTimes(allowed);
  await sleep(WATCH_MS, undefined, { signal });
  const idle = readIdleTimes(allowed).map((after, index) => (Number.isNaN(after) ? -1 : after - before[index]));
  // The last of a tie wins, because CPU 0 gets more interrupts than the others.
  return allowed[idle.lastIndexOf(Math.max(...idle))];
}

/** A CPU's idle time is the fourth number on its line of /proc/stat. An offline CPU has no line, and gets NaN. */
function readIdleTimes(cpus: readonly number[]): number[] {
  const stat = tryRead('/proc/stat') ?? '';
  return cpus.map((cpu) => Number(new RegExp(`^cpu${cpu}(?: \\d+){3} (\\d+)`, 'm').exec(stat)?.[1]));
}

function tryRead(path: string): string | undefined {
  try {
    const bytes = readFileSync(path);
    return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
  } catch {
    return undefined;
  }
}
