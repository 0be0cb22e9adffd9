// Reads a cgroup's cpu.max, which holds a quota and a period in µs: `50000 100000`, or `max 100000` for no limit.
import { basename, dirname } from 'node:path';
import { DEFAULT_PERIOD, MAX_KERNEL_PERIOD } from '../../scenario/limits.ts';
import { US_PER_MS } from '../../text/numbers.ts';
import { type ConfigFile, settingsOfQuota } from './cgroup-settings.ts';

export function readCpuMax(source: string, path: string): ConfigFile | undefined {
  const [, quota, period] = /^(max|\d+)(?:[ \t]+(\d+))?$/.exec(source.trim()) ?? [];
  const isNamedSo = basename(path) === 'cpu.max';
  // Two numbers could also be a table of one job, so under another name they must be ones that the kernel allows.
  const isAllowed =
    (quota === 'max' || Number(quota) >= US_PER_MS) &&
    Number(period) >= US_PER_MS &&
    Number(period) <= MAX_KERNEL_PERIOD * US_PER_MS;
  if (quota === undefined || !(isNamedSo || isAllowed)) return undefined;
  const settings = quota === 'max' ? {} : settingsOfQuota(Number(quota), Number(period ?? DEFAULT_PERIOD * US_PER_MS));
  // A cgroup is a folder, and has its folder's name.
  return { kind: "a cgroup's cpu.max", cgroups: [{ name: isNamedSo ? basename(dirname(path)) : '', settings }] };
}
