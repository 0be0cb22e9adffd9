// The remarks on a group's quota or limit. Most are about a number that was copied from a real system without its unit.
import { US_PER_MS } from '../text/numbers.ts';
import { listNames } from '../text/words.ts';
import { DEFAULT_PERIOD, MAX_KERNEL_PERIOD } from './limits.ts';
import { engineLimitOf, exactQuota, formatCpuAmount, updatedQuotaKeys } from './quotas.ts';
import type { GroupEntry, Scenario } from './scenario.ts';

/** Few containers are given this many CPUs, and many are given this many millicores. */
const MIN_LIKELY_MILLICORES = 50;

/** Says what a group has, as in "has a period of…", or returns undefined if there is nothing to say. */
type Rule = (group: GroupEntry, cpus: number) => string | undefined;

export function remarksOnQuotas(scenario: Scenario): string[] {
  const { cpus = 1 } = scenario;
  const settings = settingsOverTime(scenario);
  const rules: Rule[] = [longPeriod, (group) => quotaInUs(group, cpus) ?? tooMuch(group, cpus), requestInM, rounded];
  const remarks = rules.flatMap((rule) => {
    const found = settings.flatMap((group) => {
      const text = rule(group, cpus);
      return text === undefined ? [] : [{ name: group.name, text }];
    });
    if (found.length === 0) return [];
    // Each rule gets one remark, however many groups there are. The first group's numbers stand for the others'.
    const [{ name, text }] = found;
    const others = new Map(found.filter((each) => each.name !== name).map((each) => [each.name, each]));
    return [`${name} ${text}.${others.size > 0 ? ` Check ${listNames([...others.values()])} too.` : ''}`];
  });
  return [...remarks, ...remarksOnDefaultCpu(scenario)];
}

/** Each group as it starts, and again as each of its events leaves it. */
function settingsOverTime({ groups, events }: Scenario): GroupEntry[] {
  const latest = new Map(groups.map((group) => [group.name, group]));
  const settings = [...groups];
  for (const event of events.toSorted((a, b) => a.at - b.at)) {
    const old = event.group === undefined ? undefined : latest.get(event.group);
    if (!old) continue;
    const changed = { name: old.name, ...updatedQuotaKeys(old, event), request: event.request };
    latest.set(old.name, changed);
    settings.push(changed);
  }
  return settings;
}

function longPeriod({ period = DEFAULT_PERIOD }: GroupEntry): string | undefined {
  if (period <= MAX_KERNEL_PERIOD) return undefined;
  const remedy = 'If it came from cpu.max, write its times as 100000us';
  return `has a period of over ${MAX_KERNEL_PERIOD} ms, which no kernel allows. ${remedy}`;
}

function quotaInUs({ quota, period = DEFAULT_PERIOD }: GroupEntry, cpus: number): string | undefined {
  if (typeof quota !== 'number') return undefined;
  const isPossible = period <= MAX_KERNEL_PERIOD && quota <= period * cpus;
  // A quota such as 1600 is more likely 16 CPUs than 1.6 ms.
  if (isPossible || (quota % US_PER_MS !== 0 && quota < 10 * US_PER_MS)) return undefined;
  const wholeMs = Math.round(quota / US_PER_MS);
  return `has a quota of ${quota} ms. If it came from cpu.max, which counts in µs, write ${wholeMs * US_PER_MS}us`;
}

/** A quota that all the CPUs together cannot use up never throttles its group. */
function tooMuch(group: GroupEntry, cpus: number): string | undefined {
  const { quota, period } = engineLimitOf(group);
  if (quota === Infinity || quota < period * cpus) return undefined;
  const { limit } = group;
  const periods = cpus === 1 ? 'a whole period' : `${cpus} whole periods`;
  const what = typeof limit === 'number' ? `a limit of ${formatCpuAmount(limit)}` : `a quota of ${periods} or more`;
  const problem = `has ${what}, which ${cpus === 1 ? 'one CPU' : `${cpus} CPUs`} cannot use up`;
  if (looksLikeMillicores(limit, cpus)) return `${problem}. For millicores, write ${limit}m`;
  return cpus === 1 ? `${problem}. Say how many the machine has with --cpus` : problem;
}

function requestInM({ request }: GroupEntry, cpus: number): string | undefined {
  if (!looksLikeMillicores(request, cpus)) return undefined;
  return `has a request of ${request} CPUs, which is more than there are. For millicores, write ${request}m`;
}

function looksLikeMillicores(amount: GroupEntry['limit'], cpus: number): boolean {
  return typeof amount === 'number' && Number.isInteger(amount) && amount >= MIN_LIKELY_MILLICORES && amount > cpus;
}

function rounded(group: GroupEntry): string | undefined {
  const { limit } = group;
  const { quota, period } = engineLimitOf(group);
  const exact = exactQuota(group);
  if (typeof limit !== 'number' || quota === exact) return undefined;
  const problem =
    `has a limit of ${formatCpuAmount(limit)}, or ${exact} ms in every ${period}, ` +
    `which is rounded to ${quota} because the clock counts whole ms`;
  for (let longer = period; longer <= MAX_KERNEL_PERIOD; longer += period) {
    if (Number.isInteger(exactQuota({ limit, period: longer })))
      return `${problem}. A period of ${longer} gives the exact rate, with longer stalls`;
  }
  return problem;
}

/** A `limit` comes from a container, whose machine seldom has the one CPU that is the default here. */
function remarksOnDefaultCpu({ cpus, groups, jobs }: Scenario): string[] {
  if (cpus !== undefined) return [];
  const jobCounts = new Map<string | undefined, number>();
  for (const { group, count = 1 } of jobs) jobCounts.set(group, (jobCounts.get(group) ?? 0) + count);
  const limited = groups.filter(({ name, limit }) => Number(limit) < 1 && (jobCounts.get(name) ?? 0) > 1);
  if (limited.length === 0) return [];
  const remedy = 'On several they spend a limit together, and stall for longer. Say how many with --cpus.';
  return [`the jobs of ${listNames(limited)} take turns on one CPU. ${remedy}`];
}
