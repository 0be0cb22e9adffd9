import { type LogListener, Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { DEFAULT_DURATION } from '../scenario/limits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { isEndless, toWorkload } from '../scenario/to-workload.ts';

/** What to run, under which policies and for how long, and whom to tell on the way. */
export interface RunConfig {
  readonly scenario: Scenario;
  readonly workload: Workload;
  readonly policies: readonly PreparedPolicy[];
  /** When each run stops. Undefined means when no job will run again. */
  readonly duration: number | undefined;
  /** Called with how far the work has come, from 0 to 1. */
  progress(fraction: number): void;
  /** Called when a run without a duration is cut off at `MAX_TIME`. */
  onLimit?(): void;
  /** Called when a run has ended, with each fact about it that its reader could not tell from the numbers. */
  onCaveat?(text: string): void;
  /** True for a report that has no fair shares in it, and so needs no caveat about them. The default is false. */
  readonly omitsFairShares?: boolean;
  readonly onLog?: LogListener;
}

export function createRunConfig(
  scenario: Scenario,
  policies: readonly PreparedPolicy[],
  progress: RunConfig['progress'] = () => {},
): RunConfig {
  const workload = toWorkload(scenario);
  const duration = scenario.duration ?? (isEndless(workload) ? DEFAULT_DURATION : undefined);
  return { scenario, workload, policies, duration, progress };
}

/** For a run that is played twice, whose policy would otherwise print every line twice. */
export function withoutLog(config: RunConfig): RunConfig {
  return { ...config, onLog: undefined };
}

/** For a run that is not the one that the user asked for, whose lines and caveats would mislead. */
export function silenced(config: RunConfig): RunConfig {
  return { ...config, onLog: undefined, onCaveat: undefined, onLimit: undefined };
}

/** For one of `count` equal parts of a longer piece of work, so that progress is reported for the whole. */
export function withProgressPart(config: RunConfig, index: number, count: number): RunConfig {
  return { ...config, progress: (fraction) => config.progress((index + fraction) / count) };
}

export function startRun({ workload, onLog }: RunConfig, policy: PreparedPolicy): Simulation {
  return new Simulation(workload, policy.create, onLog);
}
