// Asks Linux about this process and the machine that it runs on. Nothing here changes a setting of the system's.

import { existsSync } from 'node:fs';
import { getPriority, release, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_NICE, MIN_NICE } from '../../engine/nice.ts';
import { CannotMeasureError } from '../measurement.ts';
import { type KernelModel, modelOfKernel, parseCpuList } from './kernel-model.ts';
import { type ReadSystemFile, readCpuTimes, readSystemFile } from './system-file.ts';
import { findTimerRate } from './timer-rate.ts';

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
  /** The lowest nice value to which a thread may go back from a higher one. It is above 19 if nice can only rise. */
  readonly lowestRegainedNice: number;
}

/** Throws a CannotMeasureError if threads cannot be measured on this machine. */
export function inspectHost(): HostInfo {
  if (process.platform !== 'linux') throw new CannotMeasureError('measuring needs Linux.');
  if (!existsSync('/proc/thread-self'))
    throw new CannotMeasureError('there is no /proc/thread-self to tell a thread its id.');
  // Threads inherit the scheduling class, and real-time threads that spin would lock everyone else out.
  const statFields = readSystemFile('/proc/self/stat')?.split(') ').at(-1)?.split(' ');
  if ((statFields?.[SCHED_CLASS_FIELD] ?? SCHED_NORMAL) !== SCHED_NORMAL)
    throw new CannotMeasureError(
      'schedtui runs in a scheduling class other than the normal one. Start it without chrt.',
    );
  const kernel = release();
  const lowestNice = findLowestNice();
  return {
    kernel,
    ...modelOfKernel(kernel, readSystemFile, findTimerRate),
    lowestNice,
    lowestRegainedNice: lowestRegainedNice(getPriority(), lowestNice, readSystemFile),
  };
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

/**
 * A process that could go below its present nice value, or that is at the very lowest, has the right to go that far.
 * Otherwise `RLIMIT_NICE` decides, which cannot be tried out, since a rise that could not be undone would stay.
 */
export function lowestRegainedNice(current: number, lowest: number, read: ReadSystemFile): number {
  if (lowest < current || lowest === MIN_NICE) return lowest;
  // The limit counts down from 20: a limit of 20 allows nice 0, and the usual limit of 0 allows nothing.
  return MAX_NICE + 1 - (readLimit('nice priority', read) ?? 0);
}

/** One of the limits that `ulimit` sets, or undefined if it is unlimited or cannot be read. */
function readLimit(name: string, read: ReadSystemFile): number | undefined {
  const digits = new RegExp(`^Max ${name} +(\\d+)`, 'm').exec(read('/proc/self/limits') ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The bytes that this process may still map, under `ulimit -v`. */
export function addressSpaceLeft(): number {
  const usedKb = /^VmSize:\s*(\d+)/m.exec(readSystemFile('/proc/self/status') ?? '')?.[1] ?? 0;
  return (readLimit('address space', readSystemFile) ?? Infinity) - 1024 * Number(usedKb);
}

/** Watches the CPUs that this process may use, and returns the one that was idle the most. */
export async function quietestCpu(signal: AbortSignal): Promise<number> {
  const allowed = parseCpuList(/^Cpus_allowed_list:(.*)/m.exec(readSystemFile('/proc/self/status') ?? '')?.[1]);
  if (allowed.length === 0) throw new CannotMeasureError('the kernel does not say which CPUs this process may use.');
  const readIdleTimes = (): number[] => readCpuTimes(allowed, 'idle', readSystemFile);
  const before = readIdleTimes();
  await sleep(WATCH_MS, undefined, { signal });
  const idle = readIdleTimes().map((after, index) => (Number.isNaN(after) ? -1 : after - before[index]));
  // The last of a tie wins, because CPU 0 gets more interrupts than the others.
  return allowed[idle.lastIndexOf(Math.max(...idle))];
}
