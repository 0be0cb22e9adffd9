// Finds out what the kernel knows of the time that our jobs lost. It counts how long a cgroup's CPU limit held them
// back, and how long a hypervisor did. Its count of interrupts is usually only a sample, so that one is left alone.

import { posix } from 'node:path';
import { NS_PER_MS, US_PER_MS } from '../../text/numbers.ts';
import type { CpuLimit, Interference } from '../recording/recording.ts';
import { CPU_TIME_STEP_MS, type ReadSystemFile, readCpuTimes } from './system-file.ts';

/** Reads the kernel's counts, and returns a function that says how much they have grown since. */
export function watchInterference(cpu: number, read: ReadSystemFile): () => Interference {
  const limitsBefore = readCpuLimits(read);
  const readSteal = (): number => readCpuTimes([cpu], 'steal', read)[0];
  const stealBefore = readSteal();
  return () => {
    const limits = [...readCpuLimits(read)].map(([folder, after]): CpuLimit => {
      const before = limitsBefore.get(folder) ?? after;
      const throttled = Math.round(after.throttled - before.throttled);
      return { ...after, throttles: after.throttles - before.throttles, throttled };
    });
    const [limit] = limits.filter(({ throttles }) => throttles > 0).sort((a, b) => b.throttled - a.throttled);
    // The count moves on by one step after any time at all, so only a second step proves a loss.
    const steal = readSteal() - stealBefore;
    return { limit, hypervisor: steal > CPU_TIME_STEP_MS ? steal : undefined };
  };
}

/** By its folder, each cgroup of this process that has a limit, with what it has counted since it was made. */
function readCpuLimits(read: ReadSystemFile): Map<string, CpuLimit> {
  const limits = new Map<string, CpuLimit>();
  for (const folder of cgroupFolders(read)) {
    // Version 2 of cgroups has both numbers in one file. "No limit" is "max" there, and -1 in version 1.
    const inVersion1 = (): unknown[] => ['quota', 'period'].map((name) => read(`${folder}/cpu.cfs_${name}_us`));
    const [quota, period] = (read(`${folder}/cpu.max`)?.split(' ') ?? inVersion1()).map((us) => Number(us) / US_PER_MS);
    const stat = read(`${folder}/cpu.stat`) ?? '';
    const count = (name: string): number => Number(new RegExp(`^${name} (\\d+)`, 'm').exec(stat)?.[1] ?? 0);
    const throttled = count('throttled_usec') / US_PER_MS || count('throttled_time') / NS_PER_MS;
    if (quota > 0 && period > 0) limits.set(folder, { quota, period, throttles: count('nr_throttled'), throttled });
  }
  return limits;
}

/**
 * The folders of this process's cgroup and of those above it, since a limit on any of them applies. Some may not exist:
 * a container often has its own cgroup mounted as the root, but is told the path that the host uses.
 */
function cgroupFolders(read: ReadSystemFile): string[] {
  // A line is "4:cpu,cpuacct:/path" if version 1 has the CPU controller. Version 2 has the one line "0::/path".
  const lines = read('/proc/self/cgroup') ?? '';
  const pathInVersion1 = /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(\/.*)/m.exec(lines)?.[1];
  const root = pathInVersion1 ? '/sys/fs/cgroup/cpu' : '/sys/fs/cgroup';
  const names = (pathInVersion1 ?? /^0::(.*)/m.exec(lines)?.[1] ?? '').split('/').filter(Boolean);
  return [root, ...names.map((_, index) => posix.join(root, ...names.slice(0, index + 1)))];
}
