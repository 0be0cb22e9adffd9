// Finds a limit that would not throttle a group, by trying. A formula could not be trusted: requests overlap and wait
// for each other, and under Linux each CPU holds a few ms of the quota that it may never use.
import type { Group } from '../engine/groups/group.ts';
import type { Simulation } from '../engine/simulation.ts';
import { type Chunks, play } from '../headless/play.ts';
import { type RunConfig, silenced, startRun, withProgressPart } from '../headless/run-config.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';

/** The quotas to try, in order, as percentages of the most that the group used in a period when it had no limit. */
const TRIED_PERCENTAGES = [100, 110, 125, 150, 200, 400, 800];

export interface LimitTrial {
  /** The most ms of CPU that the group used in one period when it had no limit. */
  readonly peakMs: number;
  /** The run with no limit, at its end. */
  readonly unlimited: Simulation;
  /** The first quota tried that never throttled the group, or Infinity if they all did. */
  readonly quota: number;
  /** The run with that quota, at its end. */
  readonly run: Simulation;
}

/** No event may change the group's limit. The result is undefined if a user's policy goes wrong in one of the runs. */
export function* findLimit(config: RunConfig, policy: PreparedPolicy, group: Group): Chunks<LimitTrial | undefined> {
  try {
    return yield* tryQuotas(silenced(config), policy, group);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function* tryQuotas(config: RunConfig, policy: PreparedPolicy, { index, pool }: Group): Chunks<LimitTrial> {
  const { workload } = config;
  const startWith = (quota: number): Simulation => {
    const groups = workload.groups.with(index, { ...workload.groups[index], quota });
    return startRun({ ...config, workload: { ...workload, groups } }, policy);
  };
  const unlimited = startWith(Infinity);
  const peakMs = yield* peakUse(unlimited, withProgressPart(config, 0, 2), unlimited.groups[index], pool.period);
  const quotas = TRIED_PERCENTAGES.map((percentage) => Math.ceil((peakMs * percentage) / 100));
  for (const quota of new Set(quotas.filter((quota) => quota > pool.quotaMs))) {
    const run = startWith(quota);
    const tried = run.groups[index].pool;
    for (const chunk of play(run, withProgressPart(config, 1, 2))) {
      if (tried.hasThrottled) break;
      yield chunk;
    }
    if (!tried.hasThrottled) return { peakMs, unlimited, quota, run };
  }
  return { peakMs, unlimited, quota: Infinity, run: unlimited };
}

/** Plays the run, and returns the most ms of CPU that the group used in any one period. */
function* peakUse(run: Simulation, config: RunConfig, group: Group, period: number): Chunks<number> {
  let peakMs = 0;
  let usedBefore = 0;
  const endPeriod = (): string => {
    peakMs = Math.max(peakMs, group.cpuTime - usedBefore);
    usedBefore = group.cpuTime;
    return '';
  };
  yield* play(run, config, { watch: endPeriod, every: period });
  endPeriod();
  return peakMs;
}
