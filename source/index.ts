// The library. All that it exports is public: add to it, never break it. It must load neither Ink nor yargs.

import { CATALOG } from './catalog.ts';
import type { Hooks } from './engine/contract.ts';
import type { RunResult } from './engine/metrics/results.ts';
import { wholeTrack } from './headless/play-track.ts';
import { createRunConfig } from './headless/run-config.ts';
import { resultOf } from './headless/run-result.ts';
import { isPolicyFile, type PolicySpec, type PreparedPolicy } from './policies/policy.ts';
import { readData } from './scenario/from-data.ts';
import { parsePolicy } from './scenario/spec.ts';
import { InputError } from './text/input-error.ts';
import { loadedCode } from './user-policy/code.ts';
import { userScheduler } from './user-policy/user-scheduler.ts';

export type { CpuView as Cpu, Departure, Entrance, Hooks, JobView as Job } from './engine/contract.ts';
export type {
  GroupMetrics as GroupMeasures,
  JobMetrics as JobMeasures,
  RunResult as Run,
} from './engine/metrics/results.ts';
export { InputError } from './text/input-error.ts';

/** What a policy's file exports. Here it is given no options, so its defaults apply. */
export type PolicyFunction = (options: Record<string, never>) => Hooks;

/** In ms, or with a unit: `'1.5s'`. */
type Time = number | string;

interface Weight {
  readonly tickets?: number;
  readonly nice?: number;
}

interface GroupSettings extends Weight {
  readonly 'cpu.weight'?: number;
  /** The CPU time that it may use in each period. `'max'` is no limit. */
  readonly quota?: Time;
  readonly period?: Time;
}

export interface ScenarioGroup extends GroupSettings {
  readonly name: string;
  /** The group that it is in. */
  readonly group?: string;
}

export interface ScenarioJob extends Weight {
  readonly name: string;
  readonly group?: string;
  readonly count?: number;
  readonly arrive?: Time;
  readonly work?: Time;
  /** A list repeats. */
  readonly run?: Time | readonly Time[];
  /** A list repeats, and 0 is a yield. */
  readonly sleep?: Time | readonly Time[];
  readonly slice?: Time;
  /** Where its counter starts, under `stride` and under `cfs`. */
  readonly pass?: number;
  readonly vruntime?: Time;
}

export interface ScenarioEvent extends Weight {
  readonly at: Time;
  readonly job: string;
  readonly do?: 'sleep' | 'wake' | 'kill';
}

export interface ScenarioGroupEvent extends GroupSettings {
  readonly at: Time;
  readonly group: string;
}

/** The keys of a scenario file. */
export interface Scenario {
  readonly version?: number;
  readonly title?: string;
  readonly description?: string;
  readonly policy?: string | readonly string[];
  readonly seed?: number;
  /** Without it, the run lasts until no job will run again, or for 1000 ms if some job never ends. */
  readonly duration?: Time;
  readonly speed?: number;
  readonly groups?: readonly ScenarioGroup[];
  readonly jobs: readonly ScenarioJob[];
  readonly events?: readonly (ScenarioEvent | ScenarioGroupEvent)[];
  readonly notes?: readonly { readonly at: Time; readonly text: string; readonly press?: string }[];
}

/**
 * Runs a scenario under a policy: a SPEC such as `'stride:join=min'`, a function that returns hooks, or by default the
 * scenario's own. Bad input, and a policy that goes wrong, throw an `InputError`.
 */
export function simulate(scenario: Scenario, policy?: string | PolicyFunction): RunResult {
  const read = readData(scenario, CATALOG);
  const contender = typeof policy === 'function' ? ofFunction(policy) : ofSpec(policy, read.policies);
  return resultOf(wholeTrack(createRunConfig(read, [contender]), contender));
}

function ofFunction(policy: PolicyFunction): PreparedPolicy {
  const label = policy.name || 'policy';
  return { label, create: (cpu) => userScheduler(loadedCode(label, policy), {}, cpu) };
}

function ofSpec(text: unknown, own: readonly PolicySpec[]): PreparedPolicy {
  if (text === undefined && own.length > 1)
    throw new InputError('the scenario has several policies. Pass the one to run.');
  if (text !== undefined && typeof text !== 'string') throw new InputError('the policy must be a SPEC or a function.');
  const spec = text === undefined ? own[0] : parsePolicy(text, CATALOG);
  if (isPolicyFile(spec.name))
    throw new InputError(`${spec.name} is a file, and simulate loads no code. Import it, and pass its function.`);
  return CATALOG.prepare(spec);
}
