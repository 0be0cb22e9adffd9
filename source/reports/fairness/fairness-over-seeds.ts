import { seedAfter } from '../../engine/random.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { type Chunks, partOf, play, quiet, type RunConfig, startRun } from '../../headless/run-config.ts';
import type { PreparedPolicy } from '../../policies/policy.ts';
import { type Statistics, Tally } from '../statistics.ts';

export interface Fairness {
  readonly policy: string;
  /** How many seeds were run: one, if the seed makes no difference. */
  readonly seeds: number;
  /** At each sampled time, how far the worst-served job is from its due. */
  readonly error: readonly (Statistics & { readonly time: number })[];
  /** The same for the worst-served group. Only a run with groups has it. */
  readonly groupError?: Fairness['error'];
  /** First finish / last finish, if there are two or more finite jobs and they all finish. */
  readonly finishRatio: Statistics | null;
}

export const SAMPLES = 50;

export function* studyFairness(study: RunConfig, seeds: number): Chunks<Fairness[]> {
  const { policies } = study;
  let end = study.duration ?? 1;
  for (const policy of study.duration === undefined ? policies : []) {
    const run = startRun(quiet(study), policy);
    yield* play(run, study);
    end = Math.max(end, run.now);
  }
  const count = Math.min(SAMPLES, end);
  const times = Array.from({ length: count }, (_, index) => Math.round(((index + 1) * end) / count));

  const results: Fairness[] = [];
  for (const [index, policy] of policies.entries()) {
    results.push(yield* overSeeds(partOf(study, index, policies.length), policy, seeds, times));
  }
  return results;
}

function* overSeeds(
  study: RunConfig,
  policy: PreparedPolicy,
  most: number,
  times: readonly number[],
): Chunks<Fairness> {
  let seeds = policy.isRandom ? most : 1;
  const errors = times.map(() => new Tally());
  const groupErrors = times.map(() => new Tally());
  const ratios = new Tally();
  for (let index = 0; index < seeds; index++) {
    const run = startRun(
      { ...study, workload: { ...study.workload, seed: seedAfter(study.workload.seed, index) } },
      policy,
    );
    let next = 0;
    const sample = (): void => {
      groupErrors[next].add(run.accounting.unfairness(run.cpu.groupEntities, run.now));
      errors[next++].add(run.accounting.unfairness(run.jobs, run.now));
    };
    const watch = (): string => {
      if (run.now === times[next]) sample();
      return '';
    };
    yield* play(run, partOf(study, index, seeds), { watch, every: 1 });
    if (run.hasDrawn) seeds = most;
    // Once a run has ended, its error stands.
    while (next < times.length) sample();
    const ratio = finishRatio(run);
    if (ratio !== undefined) ratios.add(ratio);
  }
  const overTime = (tallies: readonly Tally[]): Fairness['error'] =>
    times.map((time, index) => ({ time, ...tallies[index].statistics }));
  return {
    policy: policy.label,
    seeds,
    error: overTime(errors),
    ...(study.workload.groups.length > 0 && { groupError: overTime(groupErrors) }),
    finishRatio: ratios.count === seeds ? ratios.statistics : null,
  };
}

function finishRatio({ jobs }: Simulation): number | undefined {
  const finite = jobs.filter((job) => job.work < Infinity);
  if (finite.length < 2 || finite.some((job) => job.state !== 'finished')) return undefined;
  return firstOverLast(finite.map((job) => job.leftAt));
}

/** The book's measure of fairness. */
export function firstOverLast(finishes: readonly number[]): number {
  const inOrder = finishes.toSorted((a, b) => a - b);
  return inOrder[0] / inOrder[inOrder.length - 1];
}
