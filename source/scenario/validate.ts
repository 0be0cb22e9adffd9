// Applies the schemas of schema.ts to what a user wrote, and turns zod's first complaint into a message with a cause
// and a remedy. A file, a program's data, a flag and a form all come through here, so all have the same limits.
import type * as z from 'zod/mini';
import type { Catalog } from '../catalog.ts';
import { InputError, type ScenarioPath, unknownWordMessage, withErrorPrefix } from '../text/input-error.ts';
import { withCommas } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import {
  checkGroupSettings,
  checkJob,
  checkScenario,
  STRIDE_IS_NOT_A_KEY,
  tooManyGroupsMessage,
  tooManyJobsMessage,
} from './check-scenario.ts';
import { MAX_GROUPS, MAX_JOBS, MAX_NESTING, MAX_POLICIES } from './limits.ts';
import { splitList } from './read-values.ts';
import { DEFAULT_POLICY, type EventEntry, type GroupEntry, type JobEntry, type Scenario } from './scenario.ts';
import {
  EVENT_SCHEMA,
  GROUP_SCHEMA,
  JOB_SCHEMA,
  NOTE_SCHEMA,
  policySchema,
  scenarioSchema,
  VERSION_SCHEMA,
} from './schema.ts';
import { givenTwiceMessage, misplacedOptionMessage, splitSpec } from './spec.ts';
import type { YamlValue } from './yaml-tree.ts';

/** The keys of a job that may hold a list. */
const LIST_KEYS = ['run', 'sleep'];
const EXAMPLE_ENTRIES: Record<string, string> = {
  groups: '{ name: web, cpu.weight: 300 }',
  jobs: '{ name: A, tickets: 100 }',
  events: '{ at: 50, job: A, do: sleep }',
  notes: '{ at: 80, text: D joins here. }',
  outdated: '{ at: 80, text: D joins here. }',
};

/**
 * Reads a value by its schema, or throws the first mistake in it. `path` is where the value is in its scenario. If a
 * catalog is given, an unknown key that is really a policy's option is reported as that.
 */
export function validate<T>(schema: z.ZodMiniType<T>, value: unknown, path: ScenarioPath = [], catalog?: Catalog): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // A misspelt key is also reported as a missing key, but the spelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const issuePath = [...path, ...(issue.path as ScenarioPath)];
  if (issue.code === 'unrecognized_keys') {
    const knownKeys = Object.keys((schema as unknown as z.ZodMiniObject).shape).filter((key) => key !== '$schema');
    const [key] = issue.keys;
    throw new InputError(unknownKeyMessage(key, knownKeys, catalog), [...issuePath, key]);
  }
  const found = issue.path.reduce((parent, step) => (parent as Record<PropertyKey, unknown>)[step], value);
  const key = issuePath.findLast((step) => typeof step === 'string');
  const message = issue.code === 'invalid_type' ? wrongShapeMessage(issue.expected, found, String(key)) : issue.message;
  throw new InputError(key ? `${key}: ${message}` : message, issuePath);
}

/** A key that means something elsewhere gets advice of its own. Any other key is taken for a misspelling. */
function unknownKeyMessage(key: string, knownKeys: readonly string[], catalog: Catalog | undefined): string {
  const isInJob = knownKeys.includes('pass');
  const takesQuota = knownKeys.includes('quota');
  if (isInJob && key === 'stride') return `unknown key "stride": ${STRIDE_IS_NOT_A_KEY}.`;
  if (isInJob && Object.hasOwn(GROUP_SCHEMA.shape, key))
    return `${key} is a key of a group, not of a job. Put the job in a group that has it.`;
  if (takesQuota && /^(cpus?|cpu\.max|resources)$/.test(key))
    return `unknown key "${key}". Give limit, in CPUs: half a CPU is 0.5 or 500m.`;
  if (isInJob && /^cpu(s|set)$/.test(key))
    return `unknown key "${key}". Give affinity for the CPUs that a job may use, or put it in a group with a limit.`;
  return (catalog && misplacedOptionMessage(key, catalog)) ?? unknownWordMessage('key', key, knownKeys);
}

function wrongShapeMessage(expected: string, found: unknown, key: string): string {
  if (found === undefined)
    return 'this key is missing. Add it, or if this line belongs to the entry above, remove its dash.';
  const shape = describeShape(found);
  if (expected === 'array') return `found ${shape}. Give a list, like [A.pass, time].`;
  if (expected === 'object') return `found ${shape}. Write each entry like "- ${EXAMPLE_ENTRIES[key]}".`;
  return `found ${shape}. Give a single value, in quotes if it has brackets or a colon.`;
}

function describeShape(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  return Array.isArray(value) ? 'a list' : 'a set of keys';
}

/**
 * Reads a whole scenario from the parsed contents of a file, and checks that its parts fit together. `cpusFlag` is the
 * value of --cpus, which a file that has affinities but no `cpus` needs in order to be valid.
 */
export function validateScenario(root: YamlValue, catalog: Catalog, cpusFlag?: number): Scenario {
  if (typeof root === 'string' || Array.isArray(root))
    throw new InputError(
      `this is not a scenario. Start with "jobs:", then a line like "- ${EXAMPLE_ENTRIES.jobs}" for each job.`,
    );
  // A file in a newer format may have unknown keys, and then its version is the mistake to report.
  if (root.version !== undefined) validate(VERSION_SCHEMA, root.version, ['version']);
  // The lists are read further down. The schema insists on a job, so here it is given a placeholder.
  const { policy = [], groups, jobs, events, notes, outdated, ...rest } = root;
  const settings = validate(scenarioSchema(catalog), { ...rest, jobs: [{ name: 'A' }] }, [], catalog);
  const { title, description, seed = 0, cpus, balance, duration, speed } = settings;
  if (Array.isArray(jobs) && jobs.length > MAX_JOBS) throw new InputError(tooManyJobsMessage(), ['jobs', MAX_JOBS]);
  if (Array.isArray(groups) && groups.length > MAX_GROUPS)
    throw new InputError(tooManyGroupsMessage(), ['groups', MAX_GROUPS]);

  const specs = Array.isArray(policy) ? policy : [policy];
  if (specs.length > MAX_POLICIES)
    throw new InputError(`policy: there are ${withCommas(specs.length)}. Compare at most ${MAX_POLICIES}.`, ['policy']);
  const policies = specs.length > 0 ? validateList(policySchema(catalog), specs, 'policy', catalog) : [DEFAULT_POLICY];
  const scenario: Scenario = {
    title,
    description,
    policies,
    seed,
    cpus,
    balance,
    duration,
    speed,
    groups: validateList(GROUP_SCHEMA, groups, 'groups', catalog),
    jobs: validateList(JOB_SCHEMA, jobs, 'jobs', catalog),
    events: validateList(EVENT_SCHEMA, events, 'events', catalog),
    notes: validateList(NOTE_SCHEMA, notes, 'notes', catalog),
    ...(outdated && { outdated: validateList(NOTE_SCHEMA, outdated, 'outdated', catalog) }),
  };
  return checkScenario(withCpusForAffinities(scenario, cpusFlag));
}

/** Gives a scenario the CPUs of --cpus, if it has affinities and does not say how many CPUs there are. */
export function withCpusForAffinities(scenario: Scenario, cpusFlag: number | undefined): Scenario {
  const needsCpus = cpusFlag && scenario.cpus === undefined && scenario.jobs.some(({ affinity }) => affinity);
  return needsCpus ? { ...scenario, cpus: cpusFlag } : scenario;
}

/** Entries are read one at a time. Given the whole list, zod would collect every mistake of a huge broken file. */
function validateList<T>(schema: z.ZodMiniType<T>, list: YamlValue | undefined, key: string, catalog: Catalog): T[] {
  if (list === undefined || list === '') return [];
  if (Array.isArray(list)) return list.map((entry, index) => validate(schema, entry, [key, index], catalog));
  const remedy = `Start each entry with a dash: "- ${EXAMPLE_ENTRIES[key]}".`;
  throw new InputError(`${key}: this is not a list. ${remedy}`, [key]);
}

/** Reads a scenario from a program's plain data. Data has no lines, so a mistake reads `jobs[2]: cause. Remedy.` */
export function scenarioFromData(data: unknown, catalog: Catalog): Scenario {
  try {
    return validateScenario(toYamlValue(data), catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [list, index] = error.path;
    throw typeof index === 'number' ? new InputError(`${list}[${index}]: ${error.message}`, error.path) : error;
  }
}

/** What parsing a file with the same contents would give: every number becomes text, and null keys are left out. */
function toYamlValue(data: unknown, path: ScenarioPath = []): YamlValue {
  if (path.length > MAX_NESTING)
    throw new InputError(`this is nested more than ${MAX_NESTING} levels deep.`, path.slice(0, 3));
  if (Array.isArray(data)) return Array.from(data, (item, index) => toYamlValue(item, [...path, index]));
  if (typeof data === 'function' || typeof data === 'symbol')
    throw new InputError(`a ${typeof data} is not plain data.`, path);
  if (typeof data !== 'object' || data === null) return String(data ?? '');
  const given = Object.entries(data).filter(([, value]) => value !== undefined && value !== null);
  return Object.fromEntries(given.map(([key, value]) => [key, toYamlValue(value, [...path, key])]));
}

/** Reads a job from the text of each of its keys, as typed in a form or a flag. There, any comma makes a list. */
export function validateJob(fields: Record<string, string>, catalog?: Catalog): JobEntry {
  const values: Record<string, string | string[]> = { ...fields };
  for (const key of LIST_KEYS) {
    if (/[,[]/.test(fields[key] ?? '')) values[key] = withErrorPrefix(key, () => splitList(fields[key]), [key]);
  }
  const job = validate(JOB_SCHEMA, values, [], catalog);
  checkJob(job);
  return job;
}

export function validateGroup(fields: Record<string, string>): GroupEntry {
  const group = validate(GROUP_SCHEMA, fields);
  checkGroupSettings(group);
  return group;
}

/** Reads the text of `--job`, such as `A:tickets=100,work=50`. */
export function parseJob(spec: string, catalog: Catalog): JobEntry {
  return validateJob(fieldsOfSpec(spec), catalog);
}

/** Reads the text of `--group`, such as `web:quota=20`. */
export function parseGroup(spec: string): GroupEntry {
  return validateGroup(fieldsOfSpec(spec));
}

function fieldsOfSpec(spec: string): Record<string, string> {
  const { name, pairs } = splitSpec(spec);
  if (name.includes('=')) throw new InputError('the name must come first. Write name:key=value,key=value.');
  if (pairs.some(([key]) => key === 'name')) throw new InputError(givenTwiceMessage('name'));
  return { ...Object.fromEntries(pairs), name };
}

/** Reads the text of `--event`, such as `A:at=80,do=sleep`. The name is a job's, unless one of the groups has it. */
export function parseEvent(spec: string, groups: readonly GroupEntry[]): EventEntry {
  const { name, pairs } = splitSpec(spec);
  const targetKey = groups.some((group) => group.name === name) ? 'group' : 'job';
  if (name.includes('=')) throw new InputError("the job's name must come first. Write name:at=80,key=value.");
  if (pairs.some(([key]) => key === targetKey)) throw new InputError(givenTwiceMessage(targetKey));
  if (!pairs.some(([key]) => key === 'at')) throw new InputError('it has no time. Write name:at=80,key=value.');
  return validate(EVENT_SCHEMA, { ...Object.fromEntries(pairs), [targetKey]: name });
}
