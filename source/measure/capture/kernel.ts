// Which model a kernel has, and with what options.
import { CATALOG } from '../../catalog.ts';
import type { NumberOption, PolicySpec } from '../../policies/policy.ts';
import { tidy } from '../../text/numbers.ts';
import { series } from '../../text/words.ts';
import { compareReleases } from '../releases.ts';

/** A file's text, or undefined if it is not there or is not ours to read. */
type Reader = (path: string) => string | undefined;

const FIRST_EEVDF = '6.6';

/** The CPUs of a list such as "0-3,8". */
export function cpuList(text = ''): number[] {
  return [...text.matchAll(/(\d+)(?:-(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: Number(last) - Number(first) + 1 }, (_, index) => Number(first) + index),
  );
}

interface Tunable {
  readonly option: string;
  readonly words: string;
  /** NaN if it could not be read. */
  readonly found: number;
  readonly usual: number;
}

function tunablesOf(release: string, isEevdf: boolean, read: Reader): Tunable[] {
  const first = (pattern: RegExp, ...paths: string[]): number =>
    Number(paths.map((path) => pattern.exec(read(path) ?? '')?.[1]).find(Boolean));
  // They moved from sysctl to debugfs in 5.13, which only root can read.
  const ms = (name: string): number =>
    first(/^(\d+)/, `/sys/kernel/debug/sched/${name}_ns`, `/proc/sys/kernel/sched_${name}_ns`) / 1e6;
  // The kernel's defaults grow with the log of the number of CPUs, up to eight.
  const cpus = cpuList(read('/sys/devices/system/cpu/online')).length || 8;
  const scaled = (time: number): number => tidy(time * (1 + Math.floor(Math.log2(Math.min(8, cpus)))));

  const configs = ['/proc/config.gz', `/boot/config-${release}`, `/lib/modules/${release}/config`];
  const hz = { option: 'hz', words: 'timer rate', found: first(/^CONFIG_HZ=(\d+)/m, ...configs), usual: 250 };
  if (isEevdf) {
    const found = first(/^se\.slice\s*:\s*(\d+)/m, '/proc/self/sched') / 1e6 || ms('base_slice');
    const usual = scaled(compareReleases(release, '6.12') < 0 ? 0.75 : 0.7);
    return [{ option: 'slice', words: 'slice', found, usual }, hz];
  }
  return [
    { option: 'latency', words: 'latency', found: ms('latency'), usual: scaled(6) },
    { option: 'granularity', words: 'granularity', found: ms('min_granularity'), usual: scaled(0.75) },
    { option: 'wakeup', words: 'wakeup granularity', found: ms('wakeup_granularity'), usual: scaled(1) },
    hz,
  ];
}

/** The model of a kernel, with its own settings where they can be found, and sentences on what had to be assumed. */
export function modelOf(release: string, read: Reader): { model: PolicySpec; caveats: string[] } {
  const isEevdf = compareReleases(release, FIRST_EEVDF) >= 0;
  const name = isEevdf ? 'eevdf' : 'linux-cfs';
  const { options } = CATALOG.policyOf({ name, options: {} });
  const tunables = tunablesOf(release, isEevdf, read).map((tunable) => {
    const { min, max } = options[tunable.option] as NumberOption;
    const value = Number.isNaN(tunable.found) ? tunable.usual : Math.max(min, Math.min(max, tunable.found));
    return { ...tunable, value };
  });
  const unknown = tunables.filter(({ found }) => Number.isNaN(found)).map(({ words }) => words);
  const caveats = tunables
    .filter(({ found, value }) => !Number.isNaN(found) && found !== value)
    .map(({ words, found, value }) => `The kernel's ${words} is ${found}, and the model's can go only to ${value}.`);
  if (unknown.length > 0)
    caveats.push(`The kernel's ${series(unknown)} could not be read, so the model has the usual.`);
  if (read('/sys/kernel/sched_ext/state')?.startsWith('enabled'))
    caveats.push("A sched_ext scheduler is loaded, so it is that one that was measured, and not the kernel's own.");
  const given = Object.fromEntries(tunables.map(({ option, value }) => [option, value]));
  return { model: { name, options: { ...given, arrival: 'wake' } }, caveats };
}
