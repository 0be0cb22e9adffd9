import type * as z from 'zod/mini';
import type { Catalog } from '../catalog.ts';
import { InputError, type Path, unknown, within } from '../text/input-error.ts';
import { grouped } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import { checkGroup, tooManyGroups } from './check-groups.ts';
import { checkJob, checkScenario, NO_STRIDE, tooManyJobs } from './check-scenario.ts';
import { MAX_GROUPS, MAX_JOBS, MAX_POLICIES } from './limits.ts';
import { splitList } from './quantities.ts';
import { DEFAULT_POLICY, type EventEntry, type GroupEntry, type JobEntry, type Scenario } from './scenario.ts';
import { EVENT, GROUP, JOB, NOTE, policyField, scenarioSchema, VERSION } from './schema.ts';
import { splitSpec, strayOption, twice } from './spec.ts';
import type { Value } from './yaml-tree.ts';

const LIST_KEYS = ['run', 'sleep'];
const EXAMPLES: Record<string, string> = {
  groups: '{ name: web, cpu.weight: 300 }',
  jobs: '{ name: A, tickets: 100 }',
  events: '{ at: 50, job: A, do: sleep }',
  notes: '{ at: 80, text: D joins here. }',
};

/** Reads one value, or throws the first mistake in it. With a catalog, a stray key may be known as a policy's option. */
export function validate<T>(schema: z.ZodMiniType<T>, value: unknown, path: Path = [], catalog?: Catalog): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  // A misspelt key also shows up as a missing one, and the spelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const where = [...path, ...(issue.path as Path)];
  if (issue.code === 'unrecognized_keys') {
    const known = Object.keys((schema as unknown as z.ZodMiniObject).shape).filter((key) => key !== '$schema');
    const [key] = issue.keys;
    throw new InputError(
      misplacedKey(key, known) ?? (catalog && strayOption(key, catalog)) ?? unknown('key', key, known),
      [...where, key],
    );
  }
  const found = issue.path.reduce((parent, step) => (parent as Record<PropertyKey, unknown>)[step], value);
  const key = where.findLast((step) => typeof step === 'string');
  const message = issue.code === 'invalid_type' ? wrongShape(issue.expected, found, String(key)) : issue.message;
  throw new InputError(key ? `${key}: ${message}` : message, where);
}

/** What to say of a key that means something elsewhere, if this is one. */
function misplacedKey(key: string, known: readonly string[]): string | undefined {
  const [isJob, isGroup] = [known.includes('pass'), known.includes('quota')];
  if (isJob && key === 'stride') return `unknown key "stride": ${NO_STRIDE}.`;
  if (isJob && Object.hasOwn(GROUP.shape, key))
    return `${key} is a key of a group, not of a job. Put the job in a group that has it.`;
  if (isGroup && /^(cpus|cpu\.max|limits?)$/.test(key))
    return `unknown key "${key}". Give quota, the ms in each period of 100: half a CPU is 50.`;
  if (isGroup && /^(cpu\.)?shares$/.test(key))
    return `unknown key "${key}". Give cpu.weight, in which 100 stands for 1024 shares.`;
  return undefined;
}

function wrongShape(expected: string, found: unknown, key: string): string {
  if (found === undefined)
    return 'this key is missing. Add it, or if this line belongs to the entry above, remove its dash.';
  const shape = typeof found === 'string' ? quoted(found) : Array.isArray(found) ? 'a list' : 'a set of keys';
  if (expected === 'array') return `found ${shape}. Give a list, like [A.pass, time].`;
  if (expected === 'object') return `found ${shape}. Write each entry like "- ${EXAMPLES[key]}".`;
  return `found ${shape}. Give a single value, in quotes if it has brackets or a colon.`;
}

/** Entries are read one by one, so that a huge broken file costs only its first mistake. */
function validateList<T>(schema: z.ZodMiniType<T>, list: Value | undefined, key: string, catalog: Catalog): T[] {
  if (list === undefined || list === '') return [];
  if (!Array.isArray(list)) {
    throw new InputError(`${key}: this is not a list. Start each entry with a dash: "- ${EXAMPLES[key]}".`, [key]);
  }
  return list.map((entry, index) => validate(schema, entry, [key, index], catalog));
}

export function validateScenario(tree: Value, catalog: Catalog): Scenario {
  if (typeof tree === 'string' || Array.isArray(tree)) {
    throw new InputError(
      `this is not a scenario. Start with "jobs:", then a line like "- ${EXAMPLES.jobs}" for each job.`,
    );
  }
  // A newer file may have keys that we do not know, and its version is the thing to report.
  if (tree.version !== undefined) validate(VERSION, tree.version, ['version']);
  const { policy = [], groups, jobs, events, notes, ...rest } = tree;
  const settings = validate(scenarioSchema(catalog), { ...rest, jobs: [{ name: 'A' }] }, [], catalog);
  const { title, description, seed = 0, duration, speed } = settings;
  if (Array.isArray(jobs) && jobs.length > MAX_JOBS) throw new InputError(tooManyJobs(), ['jobs', MAX_JOBS]);
  if (Array.isArray(groups) && groups.length > MAX_GROUPS)
    throw new InputError(tooManyGroups(), ['groups', MAX_GROUPS]);

  const specs = Array.isArray(policy) ? policy : [policy];
  if (specs.length > MAX_POLICIES) {
    throw new InputError(`policy: there are ${grouped(specs.length)}. Compare at most ${MAX_POLICIES}.`, ['policy']);
  }
  const policies = specs.length > 0 ? validateList(policyField(catalog), specs, 'policy', catalog) : [DEFAULT_POLICY];
  return checkScenario({
    title,
    description,
    policies,
    seed,
    duration,
    speed,
    groups: validateList(GROUP, groups, 'groups', catalog),
    jobs: validateList(JOB, jobs, 'jobs', catalog),
    events: validateList(EVENT, events, 'events', catalog),
    notes: validateList(NOTE, notes, 'notes', catalog),
  });
}

/** A job from its keys and their text, as typed in a form or a SPEC. */
export function validateJob(fields: Record<string, string>, catalog?: Catalog): JobEntry {
  const lists = LIST_KEYS.filter((key) => /[,[]/.test(fields[key] ?? '')).map((key) => [
    key,
    within(key, () => splitList(fields[key]), [key]),
  ]);
  return checkJob(validate(JOB, { ...fields, ...Object.fromEntries(lists) }, [], catalog));
}

export function validateGroup(fields: Record<string, string>): GroupEntry {
  return checkGroup(validate(GROUP, fields));
}

/** The keys of `name:key=value,key=value`. */
function fieldsOf(spec: string): Record<string, string> {
  const { name, pairs } = splitSpec(spec);
  if (name.includes('=')) throw new InputError('the name must come first. Write name:key=value,key=value.');
  if (pairs.some(([key]) => key === 'name')) throw new InputError(twice('name'));
  return { ...Object.fromEntries(pairs), name };
}

export function parseJob(spec: string, catalog: Catalog): JobEntry {
  return validateJob(fieldsOf(spec), catalog);
}

export function parseGroup(spec: string): GroupEntry {
  return validateGroup(fieldsOf(spec));
}

/** The name is a job's, unless one of the groups has it. */
export function parseEvent(spec: string, groups: readonly GroupEntry[]): EventEntry {
  const { name, pairs } = splitSpec(spec);
  const key = groups.some((group) => group.name === name) ? 'group' : 'job';
  if (name.includes('=')) throw new InputError("the job's name must come first. Write name:at=80,key=value.");
  if (pairs.some(([given]) => given === key)) throw new InputError(twice(key));
  if (!pairs.some(([given]) => given === 'at')) throw new InputError('it has no time. Write name:at=80,key=value.');
  return validate(EVENT, { ...Object.fromEntries(pairs), [key]: name });
}
