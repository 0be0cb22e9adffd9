import { nameOneFile } from '../files/atomic-file.ts';
import { CATALOG } from '../policies/index.ts';
import type { Pieces, Study } from '../run/study.ts';
import { createStudy } from '../run/study.ts';
import { DEFAULT_SCENARIO } from '../scenario/bundled.ts';
import { checkScenario } from '../scenario/check.ts';
import { MAX_TIME } from '../scenario/limits.ts';
import { loadScenario } from '../scenario/load.ts';
import { DURATION, SEED } from '../scenario/schema.ts';
import { parsePolicy } from '../scenario/spec.ts';
import type { Scenario } from '../scenario/types.ts';
import { parseJob, validate } from '../scenario/validate.ts';
import { defaultWeight, givenWeight } from '../scenario/weights.ts';
import type { DisplayFlags } from '../terminal/capabilities.ts';
import { InputError, within } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { say, showProgress } from './messages.ts';
import { COMMANDS } from './options.ts';
import { emit } from './output.ts';

export interface ScenarioFlags {
  readonly scenario?: string;
  readonly policy?: readonly string[];
  readonly job?: readonly string[];
  readonly duration?: string;
  readonly seed?: string;
}

export interface ReportFlags extends ScenarioFlags, DisplayFlags {
  readonly output?: string;
}

/** The scenario that was named, as it was written. */
export function namedScenario({ scenario, job = [] }: ScenarioFlags): Scenario {
  if (scenario !== undefined) return loadScenario(scenario, CATALOG, COMMANDS);
  return job.length > 0 ? { ...DEFAULT_SCENARIO, title: undefined, jobs: [] } : DEFAULT_SCENARIO;
}

export function applyFlags(scenario: Scenario, { policy = [], job = [], duration, seed }: ScenarioFlags): Scenario {
  const policies = policy.map((spec) => within('--policy', () => parsePolicy(spec, CATALOG)));
  const jobs = job.map((spec) => within(`--job ${quoted(spec)}`, () => parseJob(spec, CATALOG)));
  const changed: Scenario = {
    ...scenario,
    policies: policies.length > 0 ? policies : scenario.policies,
    jobs: jobs.length > 0 ? [...scenario.jobs, ...jobs] : scenario.jobs,
    duration: duration === undefined ? scenario.duration : within('--duration', () => validate(DURATION, duration)),
    seed: seed === undefined ? scenario.seed : within('--seed', () => validate(SEED, seed)),
  };
  if (jobs.length === 0) return changed;
  within('--job', () => checkScenario(changed));
  const [before, after] = [scenario, changed].map((each) => defaultWeight(each.jobs));
  if (before !== after && scenario.jobs.some((entry) => givenWeight(entry) === undefined))
    say(`--job gives tickets, so the scenario's jobs with no weight of their own now get ${after}, not ${before}.`);
  return changed;
}

export function scenarioFromFlags(flags: ScenarioFlags): Scenario {
  return applyFlags(namedScenario(flags), flags);
}

/** Writes a report of the scenario, and says so if it had to be cut short. */
export async function report(scenario: Scenario, flags: ReportFlags, write: (study: Study) => Pieces): Promise<void> {
  if (nameOneFile(flags.output, flags.scenario))
    throw new InputError(`--output: ${flags.output} is the scenario itself. Name another file.`);
  let reachedLimit = false;
  const onLimit = (): void => {
    reachedLimit = true;
  };
  const policies = scenario.policies.map((spec) => CATALOG.prepare(spec));
  const study = { ...createStudy(scenario, policies, showProgress), onLimit };
  if (!(await emit(write(study), flags.output))) return;
  if (study.duration !== scenario.duration)
    say(`stopped at ${study.duration} ms, as some jobs never end. Set --duration to change that.`);
  else if (reachedLimit) say(`stopped at the limit of ${MAX_TIME} ms, with work left to do.`);
}
