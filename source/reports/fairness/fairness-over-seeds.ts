// `schedtui fairness`: how far a policy strays from ideal sharing as time goes by. A random one is run with many seeds.

import { seedAfter } from '../../engine/random.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Workload } from '../../engine/workload.ts';
import { type Chunks, play } from '../../headless/play.ts';
import { type RunConfig, startRun, withoutLog, withProgressPart } from '../../headless/run-config.ts';
import type { PreparedPolicy } from '../../policies/policy.ts';
import { hasJitter } from '../../scenario/commentary.ts';
import { firstOverLast, RunningStatistics, type Statistics } from '../statistics.ts';

export interface Fairness {
  readonly policy: string;
  /** The version of Linux that the policy models. Only a model of Linux has it. */
  readonly kernel?: string;
  /** How many seeds were run: one, if the seed makes no difference. */
  readonly seeds: number;
  /** At each sampled time, the furthest that any job is from its fair share, ahead or behind. */
  readonly error: readonly (Statistics & { readonly time: number })[];
  /** The same for the groups. Only a run with groups has it. */
  readonly groupError?: Fairness['error'];
  /** First finish / last finish, if there are two or more finite jobs and they all finish. */
  readonly finishRatio: Statistics | null;
}

/** The error is sampled at this many times, evenly spaced. */
export const SAMPLES = 50;

export function* fairnessOverSeeds(config: RunConfig, seeds: number): Chunks<Fairness[]> {
  const { policies } = config;
  const end = config.duration ?? (yield* longestRun(config));
  const count = Math.min(SAMPLES, end);
  const times = Array.from({ length: count }, (_, index) => Math.round(((index + 1) * end) / count));

  const results: Fairness[] = [];
  for (const [index, policy] of policies.entries()) {
    results.push(yield* overSeeds(withProgressPart(config, index, policies.length), policy, seeds, times));
  }
  return results;
}

/** The policies share one time axis, so without a duration each is first played once to see when it ends. */
function* longestRun(config: RunConfig): Chunks<number> {
  let end = 1;
  for (const policy of config.policies) {
    const run = startRun(withoutLog(config), policy);
    yield* play(run, config);
    end = Math.max(end, run.now);
  }
  return end;
}

function* overSeeds(
  config: RunConfig,
  policy: PreparedPolicy,
  maxSeeds: number,
  times: readonly number[],
): Chunks<Fairness> {
  let seeds = policy.isRandom || hasJitter(config.scenario) ? maxSeeds : 1;
  const errors = times.map(() => new RunningStatistics());
  const groupErrors = times.map(() => new RunningStatistics());
  const ratios = new RunningStatistics();
  for (let index = 0; index < seeds; index++) {
    const workload = withSeed(config.workload, seedAfter(config.workload.seed, index));
    const run = startRun({ ...config, workload }, policy);
    let next = 0;
    const sample = (): void => {
      groupErrors[next].add(run.accounting.unfairness(run.groupEntities, run.now));
      errors[next++].add(run.accounting.unfairness(run.jobs, run.now));
    };
    const watch = (): string => {
      if (run.now === times[next]) sample();
      return '';
    };
    yield* play(run, withProgressPart(config, index, seeds), { watch, every: 1 });
    // A user's policy does not declare that it is random. That shows only once it has drawn a number.
    if (run.hasDrawn) seeds = maxSeeds;
    // A run that ended early keeps its last error for all the later times.
    while (next < times.length) sample();
    const ratio = finishRatio(run);
    if (ratio !== undefined) ratios.add(ratio);
  }
  const overTime = (byTime: readonly RunningStatistics[]): Fairness['error'] =>
    times.map((time, index) => ({ time, ...byTime[index].statistics }));
  return {
    policy: policy.label,
    kernel: policy.kernel,
    seeds,
    error: overTime(errors),
    ...(config.workload.groups.length > 0 && { groupError: overTime(groupErrors) }),
    finishRatio: ratios.count === seeds ? ratios.statistics : null,
  };
}

/** The seed decides the jitter of requests as well as a policy's draws. */
function withSeed(workload: Workload, seed: number): Workload {
  const jobs = workload.jobs.map((job) => (job.requests ? { ...job, requests: { ...job.requests, seed } } : job));
  return { ...workload, seed, jobs };
}

function finishRatio({ jobs }: Simulation): number | undefined {
  const finite = jobs.filter((job) => job.work < Infinity);
  if (finite.length < 2 || finite.some((job) => job.state !== 'finished')) return undefined;
  return firstOverLast(finite.map((job) => job.leftAt));
}
