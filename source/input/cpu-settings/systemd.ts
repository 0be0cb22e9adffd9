// Reads the CPU settings of a systemd unit, of a drop-in that overrides one, or of what `systemctl show` prints.
import { readIfNumber, withDefaultUnit } from '../../scenario/read-values.ts';
import { type ConfigFile, DEFAULT_CGROUP_NAME } from './cgroup-settings.ts';

const UNIT_LINE = /^[ \t]*(\[(Unit|Service|Slice|Scope)\][ \t]*$|CPU(Quota\w*|Weight|Shares)[ \t]*=)/m;
const ASSIGNMENT = /^[ \t]*(\w+)[ \t]*=(.*)$/gm;
/** The "api" of `api.service`, or of the drop-in `api.service.d/override.conf`. */
const UNIT_NAME = /([^/\\]+)\.(?:service|slice|scope)(?:\.d[/\\][^/\\]+)?$/;
/** An empty value resets a setting. `systemctl show` has the other ways to say that one is not set. */
const NOT_SET = ['', '[not set]', 'infinity'];

export function readSystemdUnit(source: string, path: string): ConfigFile | undefined {
  if (!UNIT_LINE.test(source)) return undefined;
  // The last assignment to a key wins.
  const values = new Map([...source.matchAll(ASSIGNMENT)].map(([, key, value]) => [key, value.trim()]));
  // A table of jobs may have a title such as [Service], but has no assignments.
  if (values.size === 0) return undefined;
  const setting = (key: string): string | undefined =>
    NOT_SET.includes(values.get(key) ?? '') ? undefined : values.get(key);
  const limit = setting('CPUQuota') ?? scaledTime(setting('CPUQuotaPerSecUSec'), 1 / 1000);
  const period = limit && scaledTime(setting('CPUQuotaPeriodSec') ?? setting('CPUQuotaPeriodUSec'), 1);
  const weight = setting('CPUWeight');
  const shares = weight === undefined ? setting('CPUShares') : undefined;
  const settings = { 'cpu.weight': weight, 'cpu.shares': shares, limit, period };
  return { kind: 'a systemd unit', cgroups: [{ name: UNIT_NAME.exec(path)?.[1] ?? DEFAULT_CGROUP_NAME, settings }] };
}

/** A time in ms, times `scale`. To systemd, a bare number is in seconds. What is no time is returned as it is. */
function scaledTime(text: string | undefined, scale: number): string | undefined {
  const ms = text && /^[\d.]+ ?[a-z]*$/.test(text) ? readIfNumber(withDefaultUnit(text, 's')) : undefined;
  return ms === undefined ? text : String(Number((ms * scale).toPrecision(12)));
}
