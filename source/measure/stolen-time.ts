// The sentences on stolen time, in which one of our jobs was runnable and none ran. A thread cannot see what took the
// CPU from it, so these name a cause only as far as the kernel's own counts do.

import { percent, rounded } from '../text/numbers.ts';
import { plural } from '../text/words.ts';
import type { CpuLimit, Interference } from './recording/recording.ts';

/** Says that a run is too disturbed, by what, and what to do. `cpuTime` is the ms that all our jobs got. */
export function describeDisturbance({ limit, hypervisor = 0 }: Interference, stolen: number, cpuTime: number): string {
  const opening = 'This run is too disturbed to mean much';
  const part = `${percent(stolen, stolen + cpuTime)} of the time in which our jobs wanted the CPU`;
  const isMost = (ms: number): boolean => ms > stolen / 2;
  if (limit && isMost(limit.throttled))
    return `${opening}: ${part} was lost, mostly to ${nameOf(limit)}. Raise the limit, or measure outside it.`;
  if (isMost(hypervisor))
    return `${opening}: ${part} was lost, mostly to the hypervisor. Measure again when its host is quieter.`;
  return `${opening}: others took ${part}. Measure again when the machine is quieter.`;
}

/** Says how much time was stolen, and what is known of the cause. */
export function describeStolenTime({ limit, hypervisor }: Interference, stolen: number, cpuTime: number): string[] {
  if (stolen === 0) return [];
  const causes = `${limit ? 'A CPU limit, other' : 'Other'} processes, interrupts or a hypervisor`;
  const sentences = [
    `${causes} took ${rounded(stolen, 1)} ms; shares are of the ${rounded(cpuTime, 1)} ms that our jobs got.`,
  ];
  if (limit) sentences.push(`In ${plural(limit.throttles, 'period')}, schedtui was throttled by ${nameOf(limit)}.`);
  // The kernel's count also covers the time in which none of our jobs was runnable.
  if (hypervisor) sentences.push(`The hypervisor's part was up to ${rounded(Math.min(hypervisor, stolen), 0)} ms.`);
  return sentences;
}

function nameOf({ quota, period }: CpuLimit): string {
  const inCpus = `${rounded(quota / period)} ${quota === period ? 'CPU' : 'CPUs'}`;
  return `this container's or cgroup's CPU limit of ${inCpus} (${rounded(quota)} ms in every ${rounded(period)})`;
}
