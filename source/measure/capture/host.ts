// What Linux tells a process about itself and its machine. Nothing here changes a setting of the system's.
import { existsSync, readFileSync } from 'node:fs';
import { getPriority, release, setPriority } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { MIN_NICE } from '../../engine/nice.ts';
import { Unavailable } from '../measuring.ts';
import { cpuList, modelOf } from './kernel.ts';
import type { Host } from './plan.ts';

/** How long the CPUs are watched for the quietest, in ms. The kernel counts their time in hundredths of a second. */
const WATCH_MS = 150;
const SCHED_NORMAL = '0';

function read(path: string): string | undefined {
  try {
    return (path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
  } catch {
    return undefined;
  }
}

export function thisHost(): Host {
  if (process.platform !== 'linux') throw new Unavailable('measuring needs Linux.');
  if (!existsSync('/proc/thread-self')) throw new Unavailable('there is no /proc/thread-self to tell a thread its id.');
  // Threads inherit the class, and real-time ones would lock everyone else out.
  const policy = read('/proc/self/stat')?.split(') ').at(-1)?.split(' ')[38] ?? SCHED_NORMAL;
  if (policy !== SCHED_NORMAL)
    throw new Unavailable('schedtui runs in a scheduling class other than the normal one. Start it without chrt.');
  const kernel = release();
  const lowestNice = findLowestNice();
  return { kernel, ...modelOf(kernel, read), lowestNice, canGain: lowestNice < getPriority() };
}

/** Capabilities, limits and containers all have a say, so the sure way to know is to try it on ourselves. */
function findLowestNice(): number {
  const own = getPriority();
  for (let nice = MIN_NICE; nice < own; nice++) {
    try {
      setPriority(nice);
      setPriority(own);
      return nice;
    } catch {}
  }
  return own;
}

/** The bytes that this process may still map. */
export function addressSpaceLeft(): number {
  const [, limit = Infinity] = /^Max address space +(\d+)/m.exec(read('/proc/self/limits') ?? '') ?? [];
  const [, usedKb = 0] = /^VmSize:\s*(\d+)/m.exec(read('/proc/self/status') ?? '') ?? [];
  return Number(limit) - 1024 * Number(usedKb);
}

/** Of the CPUs that we may use, the one that has just been idle the most. CPU 0 gets more interrupts, so it loses ties. */
export async function quietestCpu(signal: AbortSignal): Promise<number> {
  const allowed = cpuList(/^Cpus_allowed_list:(.*)/m.exec(read('/proc/self/status') ?? '')?.[1]);
  if (allowed.length === 0) throw new Unavailable('the kernel does not say which CPUs this process may use.');
  const idleTimes = (): number[] => {
    const stat = read('/proc/stat') ?? '';
    // One that is offline has no line.
    return allowed.map((cpu) => Number(new RegExp(`^cpu${cpu}(?: \\d+){3} (\\d+)`, 'm').exec(stat)?.[1]));
  };
  const before = idleTimes();
  await sleep(WATCH_MS, undefined, { signal });
  const idle = idleTimes().map((time, index) => (Number.isNaN(time) ? -1 : time - before[index]));
  return allowed[idle.lastIndexOf(Math.max(...idle))];
}
