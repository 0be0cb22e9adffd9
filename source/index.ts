// The library, for programs that import schedtui. Everything exported here is public: it may be added to, but must
// never be broken. The library must load neither Ink nor yargs.

import { CATALOG } from './catalog.ts';
import type { Hooks } from './engine/contract.ts';
import type { RunResult } from './engine/metrics/results.ts';
import { resultOf, wholeTrack } from './headless/play-track.ts';
import { createRunConfig } from './headless/run-config.ts';
import { isPolicyFile, type PolicySpec, type PreparedPolicy } from './policies/policy.ts';
import { parsePolicy } from './scenario/spec.ts';
import { scenarioFromData } from './scenario/validate.ts';
import { InputError } from './text/input-error.ts';
import { codeOfFunction } from './user-policy/policy-code.ts';
import { createUserScheduler } from './user-policy/user-scheduler.ts';

export type { CpuView as Cpu, Departure, Entrance, Hooks, JobView as Job } from './engine/contract.ts';
export type {
  GroupMetrics as GroupMeasures,
  JobMetrics as JobMeasures,
  RunResult as Run,
} from './engine/metrics/results.ts';
export { InputError } from './text/input-error.ts';

/** The function that a policy's file exports. `simulate` gives it no options, so its defaults apply. */
export type PolicyFunction = (options: Record<string, never>) => Hooks;

/** A number of ms, or text with a unit, such as `'1.5s'`. */
type Time = number | string;

interface Weight {
  readonly tickets?: number;
  readonly nice?: number;
}

interface GroupSettings extends Weight {
  readonly 'cpu.weight'?: number;
  readonly 'cpu.shares'?: number;
  /** A weight, as Kubernetes has it: CPUs, or text such as `'250m'`. One CPU is as heavy as nice 0. */
  readonly request?: number | string;
  /** In place of `quota`: CPUs, or text such as `'500m'`. The quota is that much of the period, rounded to whole ms. */
  readonly limit?: number | string;
  /** The CPU time that the group may use in each period. `'max'` is no limit. */
  readonly quota?: Time;
  readonly period?: Time;
}

export interface ScenarioGroup extends GroupSettings {
  readonly name: string;
  /** The name of the group that this group is in. */
  readonly group?: string;
}

export interface ScenarioJob extends Weight {
  readonly name: string;
  readonly group?: string;
  readonly count?: number;
  /** The job's rank under a policy that schedules by priority. It is no weight. */
  readonly priority?: number;
  readonly arrive?: Time;
  readonly work?: Time;
  /** The length of each burst of CPU time. A list of lengths repeats. */
  readonly run?: Time | readonly Time[];
  /** The length of the sleep after each burst. A list of lengths repeats, and 0 is a yield. */
  readonly sleep?: Time | readonly Time[];
  /** In place of `sleep`: a request for `run` ms of CPU comes this often. */
  readonly every?: Time;
  /** The most by which a request comes late, at random. It must be less than `every`. The default is 0. */
  readonly jitter?: Time;
  /** The CPUs that the job may use, numbered from 0, as in `0`, `[0, 2]` or `'0-3'`. The default is all of them. */
  readonly affinity?: number | string | readonly (number | string)[];
  readonly slice?: Time;
  /** Where the job's counter starts: `pass` under `stride`, and `vruntime` under `cfs`. */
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
interface ScenarioFile {
  readonly version?: number;
  readonly title?: string;
  readonly description?: string;
  readonly policy?: string | readonly string[];
  readonly seed?: number;
  /** The number of CPUs, from 1 to 256. The default is 1. */
  readonly cpus?: number;
  /** The time from one balancing of the CPUs' loads to the next, or `'off'`. The default is 40 ms. */
  readonly balance?: Time;
  /** By default the run lasts until no job will run again, or for 1000 ms if some job never ends. */
  readonly duration?: Time;
  readonly speed?: number;
  readonly groups?: readonly ScenarioGroup[];
  readonly jobs: readonly ScenarioJob[];
  readonly events?: readonly (ScenarioEvent | ScenarioGroupEvent)[];
  readonly notes?: readonly { readonly at: Time; readonly text: string; readonly press?: string }[];
}

export type { ScenarioFile as Scenario };

/**
 * Runs a scenario under a policy: a SPEC such as `'stride:join=min'`, a function that returns hooks, or by default the
 * scenario's own. Bad input, and a policy that goes wrong, throw an `InputError`.
 */
export function simulate(scenario: ScenarioFile, policy?: string | PolicyFunction): RunResult {
  const parsed = scenarioFromData(scenario, CATALOG);
  const prepared = typeof policy === 'function' ? prepareFunction(policy) : prepareSpec(policy, parsed.policies);
  return resultOf(wholeTrack(createRunConfig(parsed, [prepared]), prepared));
}

function prepareFunction(policy: PolicyFunction): PreparedPolicy {
  const label = policy.name || 'policy';
  return { label, create: (runQueue) => createUserScheduler(codeOfFunction(label, policy), {}, runQueue) };
}

/** `text` is unknown because a caller in plain JavaScript may pass anything. */
function prepareSpec(text: unknown, scenarioPolicies: readonly PolicySpec[]): PreparedPolicy {
  if (text === undefined && scenarioPolicies.length > 1)
    throw new InputError('the scenario has several policies. Pass the one to run.');
  if (text !== undefined && typeof text !== 'string') throw new InputError('the policy must be a SPEC or a function.');
  const spec = text === undefined ? scenarioPolicies[0] : parsePolicy(text, CATALOG);
  if (isPolicyFile(spec.name))
    throw new InputError(`${spec.name} is a file, and simulate loads no code. Import it, and pass its function.`);
  return CATALOG.prepare(spec);
}
