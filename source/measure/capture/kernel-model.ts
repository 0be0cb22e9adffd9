// Chooses the policy that models a kernel, and sets that policy's options from the kernel's own tunables.

import { CATALOG } from '../../catalog.ts';
import type { EevdfKernel } from '../../policies/eevdf/kernels.ts';
import type { NumberOption, Policy, PolicySpec } from '../../policies/policy.ts';
import { dropFloatNoise, NS_PER_MS } from '../../text/numbers.ts';
import { listInWords } from '../../text/words.ts';
import { compareReleases } from '../kernel-release.ts';
import type { ReadSystemFile } from './system-file.ts';

/** The first release with EEVDF, the first with any of 6.18's rules, and the first with the precise timer. */
const FIRST_RELEASES = { eevdf: '6.6', laterRules: '6.13', preciseTimer: '7.1' };
/** The kernel's default time slices grow with the log of the number of CPUs, up to this many. */
const MAX_SCALING_CPUS = 8;

export interface KernelModel {
  readonly model: PolicySpec;
  /** Sentences on what could not be found out about the kernel, or cannot be modelled. */
  readonly caveats: readonly string[];
  /** Whether the kernel's timer rate could not be found, or is one that the model cannot have. */
  readonly assumedHz: boolean;
}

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

/** `findHz` is called only if the kernel's config does not give the timer rate. It returns NaN if it fails too. */
export function modelOfKernel(release: string, read: ReadSystemFile, findHz: () => number): KernelModel {
  const configPaths = ['/proc/config.gz', `/boot/config-${release}`, `/lib/modules/${release}/config`];
  const config = configPaths.map((path) => read(path)).find(Boolean);
  const isEevdf = compareReleases(release, FIRST_RELEASES.eevdf) >= 0;
  const name = isEevdf ? 'eevdf' : 'linux-cfs';
  const version = isEevdf ? eevdfVersionOf(release, config, read) : undefined;

  const hz = Number(/^CONFIG_HZ=(\d+)/m.exec(config ?? '')?.[1] ?? findHz());
  const tunables = [
    ...readTunables(release, isEevdf, read),
    { option: 'hz', label: 'timer rate', found: hz, usual: 250 },
  ];
  const { values, caveats } = optionsFrom(tunables, CATALOG.policyOf({ name, options: {} }));
  if (version?.caveat) caveats.push(version.caveat);
  if (read('/sys/kernel/sched_ext/state')?.startsWith('enabled'))
    caveats.push("A sched_ext scheduler is loaded, so it is that one that was measured, and not the kernel's own.");
  // The threads are started before time 0 and sleep until they are due, so the kernel sees an arrival as a wake-up.
  const options = { ...(version && { kernel: version.kernel }), ...values, arrival: 'wake' };
  return { model: { name, options }, caveats, assumedHz: values.hz !== hz };
}

/** Which kernel of `eevdf` stands for a release. `config` is the text of the kernel's config, if that could be read. */
function eevdfVersionOf(
  release: string,
  config: string | undefined,
  read: ReadSystemFile,
): { kernel: EevdfKernel; caveat?: string } {
  if (compareReleases(release, FIRST_RELEASES.laterRules) < 0) return { kernel: '6.12' };
  if (compareReleases(release, FIRST_RELEASES.preciseTimer) < 0) return { kernel: '6.18' };
  // The config decides whether the timer is on at boot. Root can change that, and only root can read the change.
  const feature = /\b(NO_)?HRTICK\b/.exec(read('/sys/kernel/debug/sched/features') ?? '')?.[0];
  if (!feature && !config)
    return { kernel: '7.2', caveat: "The kernel's config could not be read, so its precise timer is taken to be on." };
  const isOn = feature ? feature === 'HRTICK' : /^CONFIG_HRTIMER_REARM_DEFERRED=y/m.test(config ?? '');
  if (isOn) return { kernel: '7.2' };
  return { kernel: '6.18', caveat: "The kernel's precise timer is off, and without that it schedules as 6.18 does." };
}

/** The value of each tunable's option, which is as near to the kernel's as the policy allows. */
function optionsFrom(
  tunables: readonly Tunable[],
  policy: Policy,
): { values: Record<string, number>; caveats: string[] } {
  const values: Record<string, number> = {};
  const unread: string[] = [];
  const caveats: string[] = [];
  for (const { option, label, found, usual } of tunables) {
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
  return { values, caveats };
}

/** The tunables that are lengths of time. */
function readTunables(release: string, isEevdf: boolean, read: ReadSystemFile): Tunable[] {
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

  if (isEevdf) {
    const found = readNumber(/^se\.slice\s*:\s*(\d+)/m, '/proc/self/sched') / NS_PER_MS || readMs('base_slice');
    const usual = scaled(compareReleases(release, '6.12') < 0 ? 0.75 : 0.7);
    return [{ option: 'slice', label: 'slice', found, usual }];
  }
  return [
    { option: 'latency', label: 'latency', found: readMs('latency'), usual: scaled(6) },
    { option: 'granularity', label: 'granularity', found: readMs('min_granularity'), usual: scaled(0.75) },
    { option: 'wakeup', label: 'wakeup granularity', found: readMs('wakeup_granularity'), usual: scaled(1) },
  ];
}

/** Turns "0-3,8" into 0, 1, 2, 3 and 8. */
export function parseCpuList(text = ''): number[] {
  return [...text.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index),
  );
}
