// A scenario may limit a group by a `quota`, in ms of each period, or by a `limit`, in CPUs. The engine knows only a
// quota of whole ms.
import type { Limit } from '../engine/workload.ts';
import { DEFAULT_PERIOD } from './limits.ts';
import type { QuotaKeys } from './scenario.ts';

export const QUOTA_KEYS = ['quota', 'limit', 'period'] as const;

/** The keys in force after a change. A new quota or limit replaces both old ones, and any other key keeps its value. */
export function updatedQuotaKeys(old: QuotaKeys, change: QuotaKeys): QuotaKeys {
  const { quota, limit } = (change.quota ?? change.limit) ? change : old;
  return { quota, limit, period: change.period ?? old.period };
}

/** The ms that the keys allow in each period, which for a limit may have a fraction. Infinity is no limit. */
export function exactQuota({ quota = 'max', limit, period = DEFAULT_PERIOD }: QuotaKeys): number {
  // Without rounding, 0.07 of 100 ms would be 7.000000000000001.
  if (typeof limit === 'number') return Number((limit * period).toPrecision(12));
  return quota === 'max' ? Infinity : quota;
}

/** The quota is rounded to whole ms, and quota-remarks.ts tells the user of that. Linux too allows no less than 1 ms. */
export function engineLimitOf(keys: QuotaKeys): Limit {
  return { quota: Math.max(1, Math.round(exactQuota(keys))), period: keys.period ?? DEFAULT_PERIOD };
}

/** An amount of CPU as Kubernetes writes it: `2`, or `500m` for half a CPU. */
export function formatCpuAmount(cpus: number): number | string {
  return Number.isInteger(cpus) ? cpus : `${Number((cpus * 1000).toPrecision(12))}m`;
}
