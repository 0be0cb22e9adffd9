// The keys of a scenario file, and what each key may hold. Each schema serves twice: validate.ts reads a user's text
// with it, and the JSON Schema that editors use for hints is generated from it. Whatever is passed to `register` is
// only for that JSON Schema. Rules that involve two keys or more are enforced in check-scenario.ts.
import * as z from 'zod/mini';
import type { Catalog } from '../catalog.ts';
import { MAX_NICE, MIN_NICE } from '../engine/nice.ts';
import { type Action, SLICES } from '../engine/workload.ts';
import type { PolicySpec } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { oneLine, quoted } from '../text/printable.ts';
import {
  BALANCE_RANGE,
  CPU_SHARES_RANGE,
  CPU_WEIGHT_RANGE,
  CPUS_RANGE,
  FORMAT_VERSION,
  MAX_COUNTER,
  MAX_CPUS,
  MAX_GROUPS,
  MAX_JOBS,
  MAX_LIST_LENGTH,
  MAX_NAME_LENGTH,
  MAX_POLICIES,
  MAX_SPEED,
  MAX_TEXT_LENGTH,
  MAX_TICKETS,
  MAX_TIME,
  MAX_TITLE_LENGTH,
  MIN_LIMIT,
  PRIORITY_RANGE,
  SEED_RANGE,
} from './limits.ts';
import { QUOTA_KEYS } from './quotas.ts';
import { readAffinity, readBalance, readCpuAmount, readCpuCount, readLimit } from './read-cpus.ts';
import {
  ambiguousNumberMessage,
  type NumberRange,
  readChoice,
  readDecimal,
  readList,
  readTime,
  readWholeMs,
  readWholeNumber,
  splitIfList,
} from './read-values.ts';
import { parsePolicy } from './spec.ts';
import { GROUP_WEIGHT_KEYS, WEIGHT_KEYS } from './weights.ts';

/** The schema of one value, which turns the text that was typed into a T. */
type Field<T> = z.ZodMiniType<T, string>;

/** Makes a zod transform of a function that reads a value. An InputError that it throws becomes a zod issue. */
function transformWith<Input, T>(read: (input: Input) => T): z.ZodMiniTransform<T, Input> {
  return z.transform((input: Input, context) => {
    try {
      return read(input);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: 'custom', message: error.message, input });
      return z.NEVER;
    }
  }) as z.ZodMiniTransform<T, Input>;
}

/** `read` decides what is accepted. `description` and `jsonSchema` only tell an editor what to expect. */
function field<T>(description: string, jsonSchema: object, read: (text: string) => T): Field<T> {
  return z.pipe(z.string(), transformWith(read)).register(z.globalRegistry, { description, ...jsonSchema });
}

/** A number may also be written as a string, such as "10 000" or "1.5s". An editor checks it by this pattern. */
const NUMBER_PATTERN = "^\\s*[+−–-]?[0-9.][0-9. _'’]*([eE][+-]?[0-9]+)?";

function numberJsonSchema(type: 'integer' | 'number', { min, max }: NumberRange, hasUnit = false): object {
  return {
    type: [type, 'string'],
    minimum: min,
    maximum: max,
    pattern: `${NUMBER_PATTERN}${hasUnit ? ' ?[a-zA-Zµμ]*' : ''}\\s*$`,
  };
}

function wholeNumberField(description: string, range: NumberRange): Field<number> {
  return field(description, numberJsonSchema('integer', range), (text) => readWholeNumber(text, range));
}

function wholeMsField(description: string, min: number): Field<number> {
  const range = { min, max: MAX_TIME };
  return field(`${description} In ms, or with a unit: 40ms, 1.5s.`, numberJsonSchema('integer', range, true), (text) =>
    readWholeMs(text, range),
  );
}

function timeField(description: string, range: NumberRange): Field<number> {
  return field(description, numberJsonSchema('number', range, true), (text) => readTime(text, range));
}

function timeOrListField(description: string, min: number): z.ZodMiniType<number | number[]> {
  const range = { min, max: MAX_TIME };
  const itemSchema = numberJsonSchema('integer', range, true);
  const read = (given: unknown): number | number[] => {
    const value = typeof given === 'string' ? (splitIfList(given) ?? given) : given;
    if (typeof value === 'string') {
      if (!value.includes(',')) return readWholeMs(value, range);
      throw new InputError(`${ambiguousNumberMessage(value)} For a list, write [4, 2, 3].`);
    }
    if (Array.isArray(value) && value.every((item) => typeof item === 'string'))
      return readList(value, (item) => readWholeMs(item, range));
    throw new InputError('give a time, or a list of times like [4, 2, 3].');
  };
  return z.pipe(z.unknown(), transformWith(read)).register(z.globalRegistry, {
    description: `${description} In ms, or with a unit. A list repeats.`,
    anyOf: [
      itemSchema,
      { type: 'string', pattern: '^\\[|, |,.*,' },
      { type: 'array', items: itemSchema, minItems: 1, maxItems: MAX_LIST_LENGTH },
    ],
  });
}

function affinityField(description: string): z.ZodMiniType<number[]> {
  const itemSchema = { type: ['integer', 'string'], minimum: 0, maximum: MAX_CPUS - 1, pattern: '^[\\s\\[]*[0-9]' };
  const read = (given: unknown): number[] => {
    const items = [given].flat();
    if (items.every((item) => typeof item === 'string')) return readAffinity(items.join(','));
    throw new InputError('give the number of a CPU, or a list like [0, 1].');
  };
  return z.pipe(z.unknown(), transformWith(read)).register(z.globalRegistry, {
    description,
    anyOf: [itemSchema, { type: 'array', items: itemSchema, minItems: 1 }],
  });
}

const VISIBLE_CHARACTER = /[^\p{M}\p{Default_Ignorable_Code_Point}\p{Cf} ]/u;

/** `pattern` is for editors, and by default asks for a character that is not a space. */
function textField(description: string, maxLength: number, pattern = '\\S'): Field<string> {
  return field(description, { type: ['string', 'number', 'boolean'], maxLength, pattern }, (typed) => {
    // Text that is far too long is refused without the work of tidying it.
    const text = typed.length > 4 * maxLength ? typed : oneLine(typed);
    if (text.length > maxLength)
      throw new InputError(`${quoted(text)} is too long. Keep it to ${maxLength} characters.`);
    if (!VISIBLE_CHARACTER.test(text)) throw new InputError('the value is missing. Give some text.');
    return text;
  });
}

const ACTIONS: readonly Action[] = ['sleep', 'wake', 'kill'];
const COUNTER_RANGE = { min: 0, max: MAX_COUNTER };
const QUOTA_RANGE = { min: 1, max: MAX_TIME };
const EMPTY_OR_TEXT = '^$|\\S';
const SPEED_RANGE = { min: 0.1, max: MAX_SPEED };

// The keys that more than one kind of entry has.
const tickets = z.optional(wholeNumberField('The weight, as tickets.', { min: 1, max: MAX_TICKETS }));
const nice = z.optional(wholeNumberField('The weight, as a nice value.', { min: MIN_NICE, max: MAX_NICE }));
const cpuWeight = z.optional(
  wholeNumberField("A group's weight, as cgroup v2 has it. 100 is as heavy as nice 0.", CPU_WEIGHT_RANGE),
);
const cpuShares = z.optional(
  wholeNumberField("A group's weight, as cgroup v1 has it. 1024 is as heavy as nice 0.", CPU_SHARES_RANGE),
);
const CPU_AMOUNT = { type: ['number', 'string'], maximum: MAX_CPUS, pattern: '^\\s*\\+?[0-9.]+ ?[m%]?\\s*$' };
const request = z.optional(
  field("A group's weight, as a Kubernetes request: 250m is 256.", { ...CPU_AMOUNT, minimum: 0 }, readCpuAmount),
);
const limit = z.optional(
  field(
    'In place of quota: the CPUs that the group may use, as in 2, 0.5 or 500m. max is no limit.',
    { ...CPU_AMOUNT, minimum: MIN_LIMIT, pattern: `${CPU_AMOUNT.pattern}|^[mM][aA][xX]$` },
    readLimit,
  ),
);
const group = z.optional(textField('The group that it is in.', MAX_NAME_LENGTH, EMPTY_OR_TEXT));
const period = z.optional(wholeMsField('The time from one refill of the quota to the next.', 1));
const quota = z.optional(
  field(
    'The CPU time that the group may use in each period, in ms or with a unit. max is no limit.',
    { ...numberJsonSchema('integer', QUOTA_RANGE), pattern: `${NUMBER_PATTERN} ?[a-zA-Zµμ]*\\s*$|^[mM][aA][xX]$` },
    readQuota,
  ),
);

function readQuota(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  // Kubernetes, Docker and systemd give a limit as a part of a CPU: 500m, 0.5 or 50%.
  if (/^(\d+m|0?\.\d+|[\d.]+ ?%)$/.test(text.trim()))
    throw new InputError(
      `${quoted(text)} is not a time. Give it as limit, or as ms of each period: half a CPU is 50 of the usual 100.`,
    );
  // Elsewhere these mean no limit, as -1 does in cgroup v1.
  if (/^(0|-1)$/.test(text.trim()))
    throw new InputError(`${quoted(text)} is out of range. Give 1 ms or more, or for no limit, max.`);
  return readWholeMs(text, QUOTA_RANGE);
}

/** The JSON Schema for "no two of these keys are given together". */
function atMostOne(keys: readonly string[]): object {
  const pairs = keys.flatMap((key, index) => keys.slice(0, index).map((earlier) => [earlier, key]));
  return { not: { anyOf: pairs.map((pair) => ({ required: pair })) } };
}

export const GROUP_SCHEMA = z
  .strictObject({
    name: textField("The group's name.", MAX_NAME_LENGTH),
    group,
    tickets,
    nice,
    'cpu.weight': cpuWeight,
    'cpu.shares': cpuShares,
    request,
    quota,
    limit,
    period,
  })
  .register(z.globalRegistry, { allOf: [atMostOne(WEIGHT_KEYS), atMostOne(['quota', 'limit'])] });

export const JOB_SCHEMA = z
  .strictObject({
    name: textField("The job's name.", MAX_NAME_LENGTH),
    group,
    count: z.optional(wholeNumberField('Makes this many jobs, numbered from 1.', { min: 1, max: MAX_JOBS })),
    tickets,
    nice,
    priority: z.optional(wholeNumberField('Its rank under the policy priority. It is no weight.', PRIORITY_RANGE)),
    arrive: z.optional(wholeMsField('When it becomes runnable.', 0)),
    work: z.optional(wholeMsField('The CPU time after which it finishes.', 1)),
    run: z.optional(timeOrListField('The CPU time between its sleeps.', 1)),
    sleep: z.optional(timeOrListField('The length of each sleep. 0 is a yield.', 0)),
    every: z.optional(wholeMsField('In place of sleep: the time from one request for run ms to the next.', 1)),
    jitter: z.optional(wholeMsField('The most by which a request comes late, at random. It is less than every.', 0)),
    affinity: z.optional(affinityField('The CPUs that it may use, numbered from 0: 0, [0, 2] or 0-3.')),
    slice: z.optional(timeField('The slice that it asks of EEVDF, in ms.', SLICES)),
    pass: z.optional(
      field('Its pass on arrival, under stride.', numberJsonSchema('number', COUNTER_RANGE), (text) =>
        readDecimal(text, COUNTER_RANGE),
      ),
    ),
    vruntime: z.optional(timeField("Its vruntime on arrival, under the book's CFS.", COUNTER_RANGE)),
  })
  .register(z.globalRegistry, {
    // These tell an editor the rules that `checkJob` enforces.
    not: { required: ['tickets', 'nice'] },
    dependencies: { run: { oneOf: eachRequired('sleep', 'every') }, sleep: ['run'], every: ['run'], jitter: ['every'] },
  });

/** For each key, the JSON Schema for "this key is given". */
function eachRequired(...keys: string[]): object[] {
  return keys.map((key) => ({ required: [key] }));
}

export const EVENT_SCHEMA = z
  .strictObject({
    at: wholeMsField('When it happens.', 0),
    // `count` appends a number to a name, which may take the name past the usual limit.
    job: z.optional(textField('The job that it happens to.', MAX_NAME_LENGTH + String(MAX_JOBS).length)),
    group: z.optional(textField('The group that it happens to.', MAX_NAME_LENGTH)),
    tickets,
    nice,
    'cpu.weight': cpuWeight,
    'cpu.shares': cpuShares,
    request,
    quota,
    limit,
    period,
    do: z.optional(field('What happens.', { enum: ACTIONS }, (text) => readChoice(text, ACTIONS, 'action'))),
  })
  .register(z.globalRegistry, {
    // An event has one target and does one thing. `checkScenario` enforces these rules.
    allOf: [
      { oneOf: eachRequired('job', 'group') },
      { oneOf: [...eachRequired(...WEIGHT_KEYS, 'do'), { anyOf: eachRequired(...QUOTA_KEYS) }] },
      atMostOne(['quota', 'limit']),
    ],
    dependencies: {
      do: ['job'],
      ...Object.fromEntries([...GROUP_WEIGHT_KEYS, ...QUOTA_KEYS].map((key) => [key, ['group']])),
    },
  });

/** The keyboard keys that a note can wait for. They are the keys that change the run at the present instant. */
const KEYS_TO_PRESS = ['a', 'n', 'p', 'c', 'x', 'z'];

export const NOTE_SCHEMA = z.strictObject({
  at: wholeMsField('When the dashboard pauses to show it.', 0),
  text: textField('What it says.', MAX_TEXT_LENGTH),
  press: z.optional(
    field('A key to press before going on.', { enum: KEYS_TO_PRESS }, (text) => readChoice(text, KEYS_TO_PRESS, 'key')),
  ),
  mark: z.optional(
    z.array(
      textField('Where a number that it cites is shown: a column, JOB.column, time or why.', 2 * MAX_NAME_LENGTH),
    ),
  ),
});

export function policySchema(catalog: Catalog): Field<PolicySpec> {
  const examples = catalog.policies.map(({ name }) => name);
  // A JSON Schema pattern has no flag to ignore case, so "cfs" has to become "[cC][fF][sS]".
  const caseless = (name: string): string =>
    name.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`).replaceAll('-', '[ _-]');
  const names = [...catalog.policies, ...catalog.examplesAndFiles].map(({ name }) => name);
  const pattern = `^\\s*(${names.map(caseless).join('|')}|.*\\.[mM]?[jJ][sS])\\s*(:.*)?$`;
  return field('A name and options: stride:join=min,quantum=10.', { examples, pattern }, (text) =>
    parsePolicy(text, catalog),
  );
}

export const VERSION_SCHEMA = field(
  'The version of this format.',
  { type: ['integer', 'string'], enum: [FORMAT_VERSION, String(FORMAT_VERSION)] },
  (text) => {
    const version = readWholeNumber(text, { min: 1, max: 9999 });
    if (version <= FORMAT_VERSION) return version;
    throw new InputError(
      `this file is in format ${version}, but this schedtui reads up to ${FORMAT_VERSION}. Update schedtui.`,
    );
  },
);

export const SEED_SCHEMA = wholeNumberField(
  'The seed of the random numbers, for the lottery and for jitter.',
  SEED_RANGE,
);
export const CPUS_SCHEMA = field('The number of CPUs.', numberJsonSchema('integer', CPUS_RANGE), readCpuCount);
export const BALANCE_SCHEMA = field(
  "The time from one balancing of the CPUs' loads to the next, in ms or with a unit. off never moves a waiting job.",
  {
    anyOf: [numberJsonSchema('integer', BALANCE_RANGE, true), { enum: ['off', false] }],
    type: ['integer', 'string', 'boolean'],
  },
  readBalance,
);
export const DURATION_SCHEMA = wholeMsField('How long the run lasts.', 1);
export const SPEED_SCHEMA = field(
  "The dashboard's speed, in ms a second.",
  numberJsonSchema('number', SPEED_RANGE),
  (text) => readDecimal(text, SPEED_RANGE),
);

/** The top-level keys that hold a single value. */
const SETTINGS = {
  $schema: z.optional(z.string()),
  version: z.optional(VERSION_SCHEMA),
  title: z.optional(textField('Shown above the dashboard and the reports.', MAX_TITLE_LENGTH, EMPTY_OR_TEXT)),
  description: z.optional(textField('The point of the scenario, in a sentence.', MAX_TEXT_LENGTH, EMPTY_OR_TEXT)),
  seed: z.optional(SEED_SCHEMA),
  cpus: z.optional(CPUS_SCHEMA),
  balance: z.optional(BALANCE_SCHEMA),
  duration: z.optional(DURATION_SCHEMA),
  speed: z.optional(SPEED_SCHEMA),
};

type ScenarioShape = typeof SETTINGS &
  Record<'policy' | 'groups' | 'jobs' | 'events' | 'notes' | 'outdated', z.ZodMiniType>;

export function scenarioSchema(catalog: Catalog): z.ZodMiniObject<ScenarioShape> {
  const policy = policySchema(catalog);
  return z.strictObject({
    ...SETTINGS,
    policy: z.optional(z.union([policy, z.array(policy).check(z.maxLength(MAX_POLICIES))])),
    groups: z.optional(z.array(GROUP_SCHEMA).check(z.maxLength(MAX_GROUPS))),
    jobs: z
      .array(JOB_SCHEMA)
      .check(z.minLength(1), z.maxLength(MAX_JOBS))
      .register(z.globalRegistry, { uniqueItems: true }),
    events: z.optional(z.array(EVENT_SCHEMA)),
    notes: z.optional(z.array(NOTE_SCHEMA)),
    outdated: z.optional(
      z.array(NOTE_SCHEMA).register(z.globalRegistry, {
        description: 'Notes that were written before the run was changed. They are kept, but never shown.',
      }),
    ),
  });
}
