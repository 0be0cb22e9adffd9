// What the readers of this folder make of a file: the cgroups that it asks for, in the keys of a scenario's group.

import { formatCpuAmount } from '../../scenario/quotas.ts';
import type { QuotaKeys, WeightKeys } from '../../scenario/scenario.ts';
import { US_PER_MS } from '../../text/numbers.ts';

export interface ConfigFile {
  /** What a message calls the file, such as "a Compose file". */
  readonly kind: string;
  /** Undefined if the file does not parse. */
  readonly cgroups: readonly Cgroup[] | undefined;
  /** A sentence on anything in the file that the cgroups do not account for. */
  readonly caveat?: string;
}

export interface Cgroup {
  readonly name: string;
  readonly settings: CgroupSettings;
  readonly children?: readonly Cgroup[];
}

/** The values are text, and have not been checked. */
export type CgroupSettings = { readonly [Key in keyof (WeightKeys & QuotaKeys)]?: string };

/** The name of a cgroup that its file does not name. */
export const DEFAULT_CGROUP_NAME = 'app';

export function hasAnySetting({ settings }: Cgroup): boolean {
  return Object.values(settings).some((value) => value !== undefined);
}

/** The kernel counts in µs, and a scenario in whole ms. Times that are not whole ms keep their ratio, as a limit. */
export function settingsOfQuota(quotaUs: number, periodUs: number): CgroupSettings {
  const period = String(Math.max(1, Math.round(periodUs / US_PER_MS)));
  if (quotaUs % US_PER_MS === 0 && periodUs % US_PER_MS === 0) return { quota: String(quotaUs / US_PER_MS), period };
  return { limit: String(formatCpuAmount(Number((quotaUs / periodUs).toFixed(5)))), period };
}
