// Works out which scenario a command is to run: the one that was named, as changed by flags such as --job and --policy.

import type * as z from 'zod/mini';
import { CATALOG, type Catalog } from '../../catalog.ts';
import { DEFAULT_SCENARIO } from '../../input/bundled.ts';
import { loadScenario } from '../../input/load.ts';
import type { LoadedScenario } from '../../input/read-file.ts';
import type { PolicySpec } from '../../policies/policy.ts';
import { checkGroups, checkScenario } from '../../scenario/check-scenario.ts';
import { withTrueCommentary } from '../../scenario/commentary.ts';
import { NUMBER_WITH_COMMAS } from '../../scenario/read-values.ts';
import { remarksOnScenario } from '../../scenario/remarks.ts';
import type { GroupEntry, Scenario } from '../../scenario/scenario.ts';
import { BALANCE_SCHEMA, CPUS_SCHEMA, DURATION_SCHEMA, SEED_SCHEMA } from '../../scenario/schema.ts';
import { parsePolicy, splitSpec } from '../../scenario/spec.ts';
import type { PolicyNeeds } from '../../scenario/table/priority-column.ts';
import { parseEvent, parseGroup, parseJob, validate } from '../../scenario/validate.ts';
import { WEIGHT_KEYS } from '../../scenario/weights.ts';
import { InputError, withErrorPrefix } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { COMMANDS } from './flags.ts';
import { loadPolicyFiles } from './policy-files.ts';
import { printMessage } from './stderr.ts';

export interface ScenarioFlags {
  readonly scenario?: string;
  readonly policy?: readonly string[];
  readonly job?: readonly string[];
  readonly group?: readonly string[];
  readonly event?: readonly string[];
  readonly columns?: string;
  readonly cpus?: string;
  readonly balance?: string;
  readonly duration?: string;
  readonly seed?: string;
}

/** A scenario as the command line gives it, and the policies that it may use. */
export interface CommandInput extends LoadedScenario {
  /** The scenario before flags changed it, with all of its commentary. */
  readonly written?: Scenario;
  readonly catalog: Catalog;
}

/** What a command does if its scenario turns out to be a saved measurement. */
type RecordingUse = 'show' | 'measure again' | 'simulate';

const ALTERNATIVE_KEYS = [WEIGHT_KEYS, ['quota', 'limit']];
const ONLY_A_SIMULATION = 'this is a simulation of the measured jobs. For what the kernel did, use "run".';

/**
 * Loads the scenario and any policy files, applies the flags, and prints any remarks on how they were read. `loaded`
 * is the scenario to start from, which by default is the one that the flags name.
 */
export async function readCommandInput(
  flags: ScenarioFlags & { readonly output?: string; readonly record?: string },
  recordingUse: RecordingUse,
  loaded = loadNamedScenario(flags),
): Promise<CommandInput> {
  const { scenario: written, isTable, recording } = loaded;
  if (recording && recordingUse === 'show') checkRecordingIsUnchanged(flags);
  const scenario = applyFlags(written, flags);
  // A policy file is loaded only if --policy names it, and never because a scenario does.
  const typedPolicies = flags.policy ? scenario.policies : [];
  const catalog = await loadPolicyFiles(typedPolicies, { '--output': flags.output, '--record': flags.record });
  withErrorPrefix(flags.scenario === '-' ? 'standard input' : String(flags.scenario), () =>
    catalog.checkLoaded(scenario.policies, flags.scenario),
  );

  const remarks = [
    ...(loaded.remarks ?? []),
    ...(recording && recordingUse === 'simulate' ? [ONLY_A_SIMULATION] : []),
    ...remarksOnCommas(flags.job ?? []),
    ...remarksOnScenario(scenario, catalog),
  ];
  for (const remark of remarks) printMessage(`note: ${remark}`);
  return { scenario: withTrueCommentary(scenario, written, catalog), written, catalog, isTable, recording, remarks };
}

function loadNamedScenario({ scenario, job = [], columns, policy, ...flags }: ScenarioFlags): LoadedScenario {
  const cpus = readFlag('--cpus', CPUS_SCHEMA, flags.cpus);
  const needs = policy && needsOf(parsePolicies(policy));
  if (scenario !== undefined) return loadScenario(scenario, CATALOG, { commands: COMMANDS, columns, needs, cpus });
  if (columns !== undefined) throw new InputError('--columns describes a table. Name its file too.');
  // With no scenario named, the jobs of --job take the place of the default ones.
  return { scenario: job.length > 0 ? { ...DEFAULT_SCENARIO, title: undefined, jobs: [] } : DEFAULT_SCENARIO };
}

function parsePolicies(specs: readonly string[]): PolicySpec[] {
  return specs.map((spec) => withErrorPrefix('--policy', () => parsePolicy(spec, CATALOG)));
}

function needsOf(specs: readonly PolicySpec[]): PolicyNeeds {
  const mayRead = (key: keyof PolicyNeeds): boolean => specs.some((spec) => CATALOG.mayGoBy(spec, key));
  return { weight: mayRead('weight'), priority: mayRead('priority') };
}

function checkRecordingIsUnchanged(flags: ScenarioFlags): void {
  const given = (['job', 'group', 'event', 'cpus', 'balance', 'duration'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (given)
    throw new InputError(
      `--${given} cannot change what has been measured. Leave it out, or run the jobs again with "schedtui measure".`,
    );
}

/** Jobs, groups and events are added to the scenario's own. Every other flag replaces what the scenario has. */
function applyFlags(scenario: Scenario, flags: ScenarioFlags): Scenario {
  const { policy = [], group = [], job = [], event = [] } = flags;
  const newGroups = group.map((spec) => withErrorPrefix(`--group ${quoted(spec)}`, () => parseGroup(spec)));
  const groups = newGroups.length > 0 ? mergeGroups(scenario.groups, newGroups) : scenario.groups;
  const policies = parsePolicies(policy);
  const newJobs = job.map((spec) => withErrorPrefix(`--job ${quoted(spec)}`, () => parseJob(spec, CATALOG)));
  const newEvents = event.map((spec) => withErrorPrefix(`--event ${quoted(spec)}`, () => parseEvent(spec, groups)));
  const cpus = readFlag('--cpus', CPUS_SCHEMA, flags.cpus);
  const balance = readFlag('--balance', BALANCE_SCHEMA, flags.balance);
  const changed: Scenario = {
    ...scenario,
    policies: policies.length > 0 ? policies : scenario.policies,
    groups,
    jobs: newJobs.length > 0 ? [...scenario.jobs, ...newJobs] : scenario.jobs,
    events: [...scenario.events, ...newEvents],
    duration: readFlag('--duration', DURATION_SCHEMA, flags.duration) ?? scenario.duration,
    seed: readFlag('--seed', SEED_SCHEMA, flags.seed) ?? scenario.seed,
    ...(cpus && { cpus }),
    ...(balance && { balance }),
  };
  // The result is checked in stages, so that an error can name the flag that caused it.
  if (cpus && scenario.jobs.length > 0) withErrorPrefix('--cpus', () => checkScenario({ ...scenario, cpus }));
  if (newGroups.length > 0) withErrorPrefix('--group', () => checkGroups(groups));
  if (newJobs.length > 0 || newGroups.length > 0)
    withErrorPrefix(newJobs.length > 0 ? '--job' : '--group', () =>
      checkScenario({ ...changed, events: scenario.events }),
    );
  if (newEvents.length > 0) withErrorPrefix('--event', () => checkScenario(changed));
  return changed;
}

function readFlag<T>(flag: string, schema: z.ZodMiniType<T>, text: string | undefined): T | undefined {
  return text === undefined ? undefined : withErrorPrefix(flag, () => validate(schema, text));
}

/** A --group that names one of the scenario's groups changes only the keys that it gives. Any other adds a group. */
function mergeGroups(written: readonly GroupEntry[], fromFlags: readonly GroupEntry[]): GroupEntry[] {
  const unmatched = [...fromFlags];
  const merged = written.map((group) => {
    const index = unmatched.findIndex(({ name }) => name === group.name);
    if (index < 0) return group;
    const [override] = unmatched.splice(index, 1);
    // A weight or a quota can be given in several ways, and a new one replaces the old whichever way that was given.
    const replaced: string[] = ALTERNATIVE_KEYS.filter((keys) => keys.some((key) => key in override)).flat();
    const kept = Object.entries(group).filter(([key]) => !replaced.includes(key));
    return { ...Object.fromEntries(kept), ...override };
  });
  return [...merged, ...unmatched];
}

/** A value such as `run=1,500` is a list of two, but could have been meant as one number. */
function remarksOnCommas(jobSpecs: readonly string[]): string[] {
  return jobSpecs
    .flatMap((spec) => splitSpec(spec).pairs)
    .filter(([key, value]) => key !== 'affinity' && NUMBER_WITH_COMMAS.test(value))
    .map(([key, value]) => `${key}=${value} is read as a list. For one number, write ${value.replaceAll(',', '')}.`);
}
