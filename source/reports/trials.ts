// Plays a run again with other limits or weights, to find what would help a group. A formula could not be trusted:
// requests overlap and wait for each other, and under Linux each CPU holds a few ms of a quota that it may never use.
import type { Group } from '../engine/groups/group.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { GroupPlan } from '../engine/workload.ts';
import { type Chunks, play } from '../headless/play.ts';
import { type RunConfig, startRun } from '../headless/run-config.ts';
import type { PreparedPolicy } from '../policies/policy.ts';

/** The quotas to try, in order, as percentages of the most that a group used in a period when it had no limit. */
const TRIED_PERCENTAGES = [100, 110, 125, 150, 200, 400, 800];

export interface LimitTrial {
  /** The run in which none of the groups has a limit, at its end. */
  readonly unlimited: Simulation;
  /** The most ms of CPU that each group used in one period of that run. */
  readonly peaks: readonly number[];
  /** The first quotas tried that never throttled any of the groups, and the run with those. */
  readonly found?: { readonly quotas: readonly number[]; readonly run: Simulation };
}

/** Limits that are nested are raised together, since each would go on throttling. No event may change any of them. */
export function* tryLimits(config: RunConfig, policy: PreparedPolicy, groups: readonly Group[]): Chunks<LimitTrial> {
  const startWith = (quotas: readonly number[]): Simulation =>
    startChanged(config, policy, new Map(groups.map(({ index }, place) => [index, { quota: quotas[place] }])));
  const unlimited = startWith(groups.map(() => Infinity));
  const peaks = yield* peakUse(unlimited, config, groups);
  let tried = groups.map(({ pool }) => pool.quotaMs);
  for (const percentage of TRIED_PERCENTAGES) {
    const quotas = peaks.map((peak, place) => Math.max(tried[place], Math.ceil((peak * percentage) / 100)));
    if (quotas.every((quota, place) => quota === tried[place])) continue;
    tried = quotas;
    const run = startWith(quotas);
    const hasThrottled = (): boolean => groups.some(({ index }) => run.groups[index].pool.hasThrottled);
    for (const chunk of play(run, config)) {
      if (hasThrottled()) break;
      yield chunk;
    }
    if (!hasThrottled()) return { unlimited, peaks, found: { quotas, run } };
  }
  return { unlimited, peaks };
}

/** Returns the run in which the group has another weight, at its end. */
export function* tryWeight(
  config: RunConfig,
  policy: PreparedPolicy,
  group: Group,
  weight: number,
): Chunks<Simulation> {
  const run = startChanged(config, policy, new Map([[group.index, { weight }]]));
  yield* play(run, config);
  return run;
}

/** `changes` has the new keys of some groups, by their indexes. */
function startChanged(config: RunConfig, policy: PreparedPolicy, changes: Map<number, Partial<GroupPlan>>): Simulation {
  const groups = config.workload.groups.map((plan, index) => ({ ...plan, ...changes.get(index) }));
  return startRun({ ...config, workload: { ...config.workload, groups } }, policy);
}

/** Plays the run, and returns the most ms of CPU that each group used in any one of its periods. */
function* peakUse(run: Simulation, config: RunConfig, groups: readonly Group[]): Chunks<number[]> {
  const uses = groups.map(({ index, pool }) => ({ group: run.groups[index], period: pool.period, before: 0, peak: 0 }));
  const readUse = (): string => {
    for (const use of uses) {
      use.peak = Math.max(use.peak, use.group.cpuTime - use.before);
      if (run.now % use.period === 0) use.before = use.group.cpuTime;
    }
    return '';
  };
  const hasOnePeriod = uses.every(({ period }) => period === uses[0].period);
  yield* play(run, config, { watch: readUse, every: hasOnePeriod ? uses[0].period : 1 });
  readUse();
  return uses.map(({ peak }) => peak);
}
