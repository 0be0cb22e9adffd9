import { CATALOG, type Catalog } from '../catalog.ts';
import { type Chunks, createRunConfig, type RunConfig } from '../headless/run-config.ts';
import { DEFAULT_SCENARIO } from '../input/bundled.ts';
import { loadScenario } from '../input/load.ts';
import type { Loaded } from '../input/read-file.ts';
import { checkGroups } from '../scenario/check-groups.ts';
import { checkScenario } from '../scenario/check-scenario.ts';
import { MAX_TIME } from '../scenario/limits.ts';
import { THOUSANDS } from '../scenario/quantities.ts';
import { remarksOn } from '../scenario/remarks.ts';
import type { GroupEntry, Scenario } from '../scenario/scenario.ts';
import { DURATION, SEED } from '../scenario/schema.ts';
import { parsePolicy, splitSpec } from '../scenario/spec.ts';
import { parseEvent, parseGroup, parseJob, validate } from '../scenario/validate.ts';
import { givenWeight } from '../scenario/weights.ts';
import type { DisplayFlags } from '../terminal/capabilities.ts';
import { InputError, within } from '../text/input-error.ts';
import { quoted } from '../text/printable.ts';
import { COMMANDS } from './flags.ts';
import { relay, say, showProgress } from './messages.ts';
import { emit } from './output.ts';
import { loadPolicies } from './policy-files.ts';

export interface ScenarioFlags {
  readonly scenario?: string;
  readonly policy?: readonly string[];
  readonly job?: readonly string[];
  readonly group?: readonly string[];
  readonly event?: readonly string[];
  readonly columns?: string;
  readonly duration?: string;
  readonly seed?: string;
}

export interface ReportFlags extends ScenarioFlags, DisplayFlags {
  readonly output?: string;
  readonly format?: string;
}

/** The scenario that was named, as it was written. */
function namedScenario({ scenario, job = [], columns }: ScenarioFlags): Loaded {
  if (scenario !== undefined) return loadScenario(scenario, CATALOG, { commands: COMMANDS, columns });
  if (columns !== undefined) throw new InputError('--columns describes a table. Name its file too.');
  return { scenario: job.length > 0 ? { ...DEFAULT_SCENARIO, title: undefined, jobs: [] } : DEFAULT_SCENARIO };
}

/** A list such as 1,500 could have been meant as one number. */
function onLists(specs: readonly string[]): string[] {
  return specs
    .flatMap((spec) => splitSpec(spec).pairs)
    .filter(([, value]) => THOUSANDS.test(value))
    .map(([key, value]) => `${key}=${value} is read as a list. For one number, write ${value.replaceAll(',', '')}.`);
}

/** A flag that names one of the scenario's groups changes the keys that it gives. */
function withGroups(written: readonly GroupEntry[], added: readonly GroupEntry[]): GroupEntry[] {
  const rest = [...added];
  const changed = written.map((group) => {
    const index = rest.findIndex(({ name }) => name === group.name);
    if (index < 0) return group;
    const [flag] = rest.splice(index, 1);
    const weights = givenWeight(flag) ? { tickets: undefined, nice: undefined, 'cpu.weight': undefined } : {};
    return { ...group, ...weights, ...flag };
  });
  return [...changed, ...rest];
}

function applyFlags(scenario: Scenario, flags: ScenarioFlags): Scenario {
  const { policy = [], group = [], job = [], event = [], duration, seed } = flags;
  const added = group.map((spec) => within(`--group ${quoted(spec)}`, () => parseGroup(spec)));
  const groups = added.length > 0 ? withGroups(scenario.groups, added) : scenario.groups;
  const policies = policy.map((spec) => within('--policy', () => parsePolicy(spec, CATALOG)));
  const jobs = job.map((spec) => within(`--job ${quoted(spec)}`, () => parseJob(spec, CATALOG)));
  const events = event.map((spec) => within(`--event ${quoted(spec)}`, () => parseEvent(spec, groups)));
  const changed: Scenario = {
    ...scenario,
    policies: policies.length > 0 ? policies : scenario.policies,
    groups,
    jobs: jobs.length > 0 ? [...scenario.jobs, ...jobs] : scenario.jobs,
    events: [...scenario.events, ...events],
    duration: duration === undefined ? scenario.duration : within('--duration', () => validate(DURATION, duration)),
    seed: seed === undefined ? scenario.seed : within('--seed', () => validate(SEED, seed)),
  };
  if (added.length > 0) within('--group', () => checkGroups(groups));
  if (jobs.length + added.length > 0)
    within(jobs.length > 0 ? '--job' : '--group', () => checkScenario({ ...changed, events: scenario.events }));
  if (events.length > 0) within('--event', () => checkScenario(changed));
  return changed;
}

/** A scenario as the command line sets it, and the policies that it may use. */
export interface Setting extends Loaded {
  /** The scenario before flags changed it. */
  readonly written?: Scenario;
  readonly catalog: Catalog;
}

/** What a command makes of a saved measurement: it shows it whole, runs its jobs again, or looks only at its model. */
type RecordingUse = 'whole' | 'its jobs' | 'its model';

function onRecording(flags: ScenarioFlags, use: RecordingUse): string[] {
  const changed = (['job', 'group', 'event', 'duration'] as const).find((flag) => flags[flag] !== undefined);
  if (changed && use === 'whole')
    throw new InputError(
      `--${changed} cannot change what has been measured. Leave it out, or run the jobs again with "schedtui measure".`,
    );
  return use === 'its model' ? ['this is a simulation of the measured jobs. For what the kernel did, use "run".'] : [];
}

export async function settingFromFlags(
  flags: ReportFlags & { readonly record?: string },
  use: RecordingUse = 'its model',
  loaded = namedScenario(flags),
): Promise<Setting> {
  const { scenario: written, isTable, recording } = loaded;
  const onUse = recording ? onRecording(flags, use) : [];
  const scenario = applyFlags(written, flags);
  const typed = flags.policy ? scenario.policies : [];
  const catalog = await loadPolicies(typed, { '--output': flags.output, '--record': flags.record });
  within(flags.scenario === '-' ? 'standard input' : String(flags.scenario), () =>
    catalog.checkLoaded(scenario.policies, flags.scenario),
  );
  const remarks = [...(loaded.remarks ?? []), ...onUse, ...onLists(flags.job ?? []), ...remarksOn(scenario, catalog)];
  for (const remark of remarks) say(`note: ${remark}`);
  return { scenario, written, catalog, isTable, recording, remarks };
}

/** Writes a report of the scenario, and says so if it had to be cut short. */
export async function report(
  { scenario, catalog }: Setting,
  flags: ReportFlags,
  write: (study: RunConfig) => Chunks,
): Promise<void> {
  let reachedLimit = false;
  const onLimit = (): void => {
    reachedLimit = true;
  };
  const policies = scenario.policies.map((spec) => catalog.prepare(spec));
  const caveats = new Set<string>();
  const onCaveat = (text: string): void => void caveats.add(text);
  const study = { ...createRunConfig(scenario, policies, showProgress), onLimit, onCaveat, onLog: relay };
  // A report for people ends with its caveats. One for programs has no place for them.
  const isProse = [undefined, 'text', 'markdown'].includes(flags.format);
  function* pieces(): Chunks {
    yield* write(study);
    if (isProse) for (const caveat of caveats) yield `\nNote: ${caveat}\n`;
  }
  if (!(await emit(pieces(), flags.output))) return;
  if (!isProse) for (const caveat of caveats) say(caveat);
  if (study.duration !== scenario.duration)
    say(`stopped at ${study.duration} ms, as some jobs never end. Set --duration to change that.`);
  else if (reachedLimit) say(`stopped at the limit of ${MAX_TIME} ms, with work left to do.`);
}
