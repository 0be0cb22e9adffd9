// Chooses the policy that models a kernel, and sets that policy's options from the kernel's own tunables.

import { CATALOG } from '../../catalog.ts';
import type { NumberOption, PolicySpec } from '../../policies/policy.ts';
import { dropFloatNoise } from '../../text/numbers.ts';
import { listInWords } from '../../text/words.ts';
import { compareReleases } from '../kernel-release.ts';

const FIRST_EEVDF_RELEASE = '6.6';
/** The kernel's default time slices grow with the log of the number of CPUs, up to this many. */
const MAX_SCALING_CPUS = 8;
const NS_PER_MS = 1e6;

export interface KernelModel {
  readonly model: PolicySpec;
  /** Sentences on what could not be found out about the kernel, or cannot be modelled. */
  readonly caveats: readonly string[];
}

/** Returns a file's text, or undefined if the file is missing or may not be read. */
type ReadFile = (path: string) => string | undefined;

/** A setting of the kernel's scheduler. */
interface Tunable {
  /** The model's option that stands for it. */
  readonly option: string;
  /** What a sentence calls it. */
  readonly label: string;
  /** The kernel's value, or NaN if that could not be read. */
  readonly found: number;
  /** The value to assume then. */
  readonly usual: number;
}

export function modelOfKernel(release: string, read: ReadFile): KernelModel {
  const isEevdf = compareReleases(release, FIRST_EEVDF_RELEASE) >= 0;
  const name = isEevdf ? 'eevdf' : 'linux-cfs';
  const policy = CATALOG.policyOf({ name, options: {} });
  const values: Record<string, number> = {};
  const unread: string[] = [];
  const caveats: string[] = [];
  for (const { option, label, found, usual } of readTunables(release, isEevdf, read)) {
    if (Number.isNaN(found)) {
      values[option] = usual;
      unread.push(label);
      continue;
    }
    const { min, max } = policy.options[option] as NumberOption;
    const value = Math.max(min, Math.min(max, found));
    values[option] = value;
    if (value !== found) caveats.push(`The kernel's ${label} is ${found}, and the model's can go only to ${value}.`);
  }
  if (unread.length > 0)
    caveats.push(`The kernel's ${listInWords(unread)} could not be read, so the model has the usual.`);
  if (read('/sys/kernel/sched_ext/state')?.startsWith('enabled'))
    caveats.push("A sched_ext scheduler is loaded, so it is that one that was measured, and not the kernel's own.");
  // The threads are started before time 0 and sleep until they are due, so the kernel sees an arrival as a wake-up.
  return { model: { name, options: { ...values, arrival: 'wake' } }, caveats };
}

function readTunables(release: string, isEevdf: boolean, read: ReadFile): Tunable[] {
  /** The number that `pattern` captures in the first of the files that has it, or NaN. */
  const readNumber = (pattern: RegExp, ...paths: string[]): number =>
    Number(paths.map((path) => pattern.exec(read(path) ?? '')?.[1]).find(Boolean));
  // In 5.13 the tunables moved from sysctl to debugfs, which only root can read.
  const readMs = (name: string): number =>
    readNumber(/^(\d+)/, `/sys/kernel/debug/sched/${name}_ns`, `/proc/sys/kernel/sched_${name}_ns`) / NS_PER_MS;
  // This follows the kernel's `get_update_sysctl_factor`.
  const cpuCount = parseCpuList(read('/sys/devices/system/cpu/online')).length || MAX_SCALING_CPUS;
  const scaled = (msOnOneCpu: number): number =>
    dropFloatNoise(msOnOneCpu * (1 + Math.floor(Math.log2(Math.min(MAX_SCALING_CPUS, cpuCount)))));

  const configs = ['/proc/config.gz', `/boot/config-${release}`, `/lib/modules/${release}/config`];
  const hz = { option: 'hz', label: 'timer rate', found: readNumber(/^CONFIG_HZ=(\d+)/m, ...configs), usual: 250 };
  if (isEevdf) {
    const found = readNumber(/^se\.slice\s*:\s*(\d+)/m, '/proc/self/sched') / NS_PER_MS || readMs('base_slice');
    const usual = scaled(compareReleases(release, '6.12') < 0 ? 0.75 : 0.7);
    return [{ option: 'slice', label: 'slice', found, usual }, hz];
  }
  return [
    { option: 'latency', label: 'latency', found: readMs('latency'), usual: scaled(6) },
    { option: 'granularity', label: 'granularity', found: readMs('min_granularity'), usual: scaled(0.75) },
    { option: 'wakeup', label: 'wakeup granularity', found: readMs('wakeup_granularity'), usual: scaled(1) },
    hz,
  ];
}

/** Turns "0-3,8" into 0, 1, 2, 3 and 8. */
export function parseCpuList(text = ''): number[] {
  return [...text.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index),
  );
}
