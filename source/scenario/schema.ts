import * as z from 'zod/mini';
import type { Catalog } from '../catalog.ts';
import { MAX_NICE, MIN_NICE } from '../engine/nice.ts';
import { type Action, SLICES } from '../engine/workload.ts';
import type { PolicySpec } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { oneLine, quoted } from '../text/printable.ts';
import {
  CPU_WEIGHTS,
  FORMAT_VERSION,
  MAX_COUNTER,
  MAX_GROUPS,
  MAX_JOBS,
  MAX_LIST_LENGTH,
  MAX_NAME_LENGTH,
  MAX_POLICIES,
  MAX_SPEED,
  MAX_TEXT_LENGTH,
  MAX_TICKETS,
  MAX_TIME,
  SEEDS,
} from './limits.ts';
import {
  ambiguous,
  listIn,
  type Range,
  readChoice,
  readDecimal,
  readList,
  readTicks,
  readTime,
  readWhole,
} from './quantities.ts';
import { parsePolicy } from './spec.ts';
import { WEIGHT_KEYS } from './weights.ts';

type Field<T> = z.ZodMiniType<T, string>;

/** A reader's mistake as one of zod's. */
function reading<Input, T>(read: (input: Input) => T): z.ZodMiniTransform<T, Input> {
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

/** Every value arrives as the text that was typed. `json` tells editors what that text may be. */
function field<T>(description: string, json: object, read: (text: string) => T): Field<T> {
  return z.pipe(z.string(), reading(read)).register(z.globalRegistry, { description, ...json });
}

const NUMBER = "^\\s*[+−–-]?[0-9.][0-9. _'’]*([eE][+-]?[0-9]+)?";

function numeric(type: 'integer' | 'number', { min, max }: Range, hasUnit = false): object {
  return {
    type: [type, 'string'],
    minimum: min,
    maximum: max,
    pattern: `${NUMBER}${hasUnit ? ' ?[a-zA-Zµμ]*' : ''}\\s*$`,
  };
}

function whole(description: string, range: Range): Field<number> {
  return field(description, numeric('integer', range), (text) => readWhole(text, range));
}

function ticks(description: string, min: number): Field<number> {
  const range = { min, max: MAX_TIME };
  return field(`${description} In ms, or with a unit: 40ms, 1.5s.`, numeric('integer', range, true), (text) =>
    readTicks(text, range),
  );
}

function time(description: string, range: Range): Field<number> {
  return field(description, numeric('number', range, true), (text) => readTime(text, range));
}

/** A time, or a list of them. */
function bursts(description: string, min: number): z.ZodMiniType<number | number[]> {
  const range = { min, max: MAX_TIME };
  const one = numeric('integer', range, true);
  const read = (given: unknown): number | number[] => {
    const value = (typeof given === 'string' && listIn(given)) || given;
    if (typeof value === 'string') {
      if (!value.includes(',')) return readTicks(value, range);
      throw new InputError(`${ambiguous(value)} For a list, write [4, 2, 3].`);
    }
    if (Array.isArray(value) && value.every((item) => typeof item === 'string'))
      return readList(value, (item) => readTicks(item, range));
    throw new InputError('give a time, or a list of times like [4, 2, 3].');
  };
  return z.pipe(z.unknown(), reading(read)).register(z.globalRegistry, {
    description: `${description} In ms, or with a unit. A list repeats.`,
    anyOf: [
      one,
      { type: 'string', pattern: '^\\[|, |,.*,' },
      { type: 'array', items: one, minItems: 1, maxItems: MAX_LIST_LENGTH },
    ],
  });
}

function prose(description: string, maxLength: number, pattern = '\\S'): Field<string> {
  return field(description, { type: ['string', 'number', 'boolean'], maxLength, pattern }, (typed) => {
    const text = typed.length > 4 * maxLength ? typed : oneLine(typed);
    if (text.length > maxLength)
      throw new InputError(`${quoted(text)} is too long. Keep it to ${maxLength} characters.`);
    if (!/[^\p{M}\p{Default_Ignorable_Code_Point}\p{Cf} ]/u.test(text))
      throw new InputError('the value is missing. Give some text.');
    return text;
  });
}

const ACTIONS: readonly Action[] = ['sleep', 'wake', 'kill'];
const COUNTERS = { min: 0, max: MAX_COUNTER };
const QUOTAS = { min: 1, max: MAX_TIME };
const EMPTY_OR_TEXT = '^$|\\S';
const SPEEDS = { min: 0.1, max: MAX_SPEED };

const tickets = z.optional(whole('The weight, as tickets.', { min: 1, max: MAX_TICKETS }));
const nice = z.optional(whole('The weight, as a nice value.', { min: MIN_NICE, max: MAX_NICE }));

const cpuWeight = z.optional(whole("A group's weight, as cgroup v2 has it. 100 is as heavy as nice 0.", CPU_WEIGHTS));
const group = z.optional(prose('The group that it is in.', MAX_NAME_LENGTH, EMPTY_OR_TEXT));
const period = z.optional(ticks('The time from one refill of the quota to the next.', 1));
const quota = z.optional(
  field(
    'The CPU time that the group may use in each period, in ms or with a unit. max is no limit.',
    { ...numeric('integer', QUOTAS), pattern: `${NUMBER} ?[a-zA-Zµμ]*\\s*$|^[mM][aA][xX]$` },
    readQuota,
  ),
);

function readQuota(text: string): number | 'max' {
  if (text.trim().toLowerCase() === 'max') return 'max';
  if (/^(\d+m|0?\.\d+|[\d.]+ ?%)$/.test(text.trim()))
    throw new InputError(
      `${quoted(text)} is not a time. Give whole ms of each period: half a CPU, or 500m, is 50 of the usual 100.`,
    );
  if (/^(0|-1)$/.test(text.trim()))
    throw new InputError(`${quoted(text)} is out of range. Give 1 ms or more, or for no limit, max.`);
  return readTicks(text, QUOTAS);
}

/** Says to an editor that at most one of the keys may be given. */
function atMostOne(keys: readonly string[]): object {
  return {
    not: { anyOf: keys.flatMap((key, index) => keys.slice(0, index).map((other) => ({ required: [other, key] }))) },
  };
}

export const GROUP = z
  .strictObject({
    name: prose("The group's name.", MAX_NAME_LENGTH),
    group,
    tickets,
    nice,
    'cpu.weight': cpuWeight,
    quota,
    period,
  })
  .register(z.globalRegistry, { ...atMostOne(WEIGHT_KEYS) });

export const JOB = z
  .strictObject({
    name: prose("The job's name.", MAX_NAME_LENGTH),
    group,
    count: z.optional(whole('Makes this many jobs, numbered from 1.', { min: 1, max: MAX_JOBS })),
    tickets,
    nice,
    arrive: z.optional(ticks('When it becomes runnable.', 0)),
    work: z.optional(ticks('The CPU time after which it finishes.', 1)),
    run: z.optional(bursts('The CPU time between its sleeps.', 1)),
    sleep: z.optional(bursts('The length of each sleep. 0 is a yield.', 0)),
    slice: z.optional(time('The slice that it asks of EEVDF, in ms.', SLICES)),
    pass: z.optional(
      field('Its pass on arrival, under stride.', numeric('number', COUNTERS), (text) => readDecimal(text, COUNTERS)),
    ),
    vruntime: z.optional(time("Its vruntime on arrival, under the book's CFS.", COUNTERS)),
  })
  .register(z.globalRegistry, {
    // These say to an editor what check.ts says to the reader.
    not: { required: ['tickets', 'nice'] },
    dependencies: { run: ['sleep'], sleep: ['run'] },
  });

const having = (...keys: string[]): object[] => keys.map((key) => ({ required: [key] }));

export const EVENT = z
  .strictObject({
    at: ticks('When it happens.', 0),
    job: z.optional(prose('The job that it happens to.', MAX_NAME_LENGTH + String(MAX_JOBS).length)),
    group: z.optional(prose('The group that it happens to.', MAX_NAME_LENGTH)),
    tickets,
    nice,
    'cpu.weight': cpuWeight,
    quota,
    period,
    do: z.optional(field('What happens.', { enum: ACTIONS }, (text) => readChoice(text, ACTIONS, 'action'))),
  })
  .register(z.globalRegistry, {
    allOf: [
      { oneOf: having('job', 'group') },
      { oneOf: [...having(...WEIGHT_KEYS, 'do'), { anyOf: having('quota', 'period') }] },
    ],
    dependencies: { do: ['job'], 'cpu.weight': ['group'], quota: ['group'], period: ['group'] },
  });

/** The keys that a note can wait for: those that change the run at the present instant. */
const PRESSES = ['a', 'n', 'p', 'c', 'x', 'z'];

export const NOTE = z.strictObject({
  at: ticks('When the dashboard pauses to show it.', 0),
  text: prose('What it says.', MAX_TEXT_LENGTH),
  press: z.optional(
    field('A key to press before going on.', { enum: PRESSES }, (text) => readChoice(text, PRESSES, 'key')),
  ),
  mark: z.optional(
    z.array(prose('Where a number that it cites is shown: a column, JOB.column, time or why.', 2 * MAX_NAME_LENGTH)),
  ),
});

export function policyField(catalog: Catalog): Field<PolicySpec> {
  const examples = catalog.policies.map(({ name }) => name);
  // A pattern has no flag for any case.
  const anyCase = (name: string): string =>
    name.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`).replaceAll('-', '[ _-]');
  const names = [...catalog.policies, ...catalog.others].map(({ name }) => name);
  const pattern = `^\\s*(${names.map(anyCase).join('|')}|.*\\.[mM]?[jJ][sS])\\s*(:.*)?$`;
  return field('A name and options: stride:join=min,quantum=10.', { examples, pattern }, (text) =>
    parsePolicy(text, catalog),
  );
}

export const VERSION = field(
  'The version of this format.',
  { type: ['integer', 'string'], enum: [FORMAT_VERSION, String(FORMAT_VERSION)] },
  (text) => {
    const version = readWhole(text, { min: 1, max: 9999 });
    if (version <= FORMAT_VERSION) return version;
    throw new InputError(
      `this file is in format ${version}, but this schedtui reads up to ${FORMAT_VERSION}. Update schedtui.`,
    );
  },
);

export const SEED = whole("The seed of the lottery's random numbers.", SEEDS);
export const DURATION = ticks('How long the run lasts.', 1);
export const SPEED = field("The dashboard's speed, in ms a second.", numeric('number', SPEEDS), (text) =>
  readDecimal(text, SPEEDS),
);

/** The keys of a scenario that hold one value. */
const SETTINGS = {
  $schema: z.optional(z.string()),
  version: z.optional(VERSION),
  title: z.optional(prose('Shown above the dashboard and the reports.', 200, EMPTY_OR_TEXT)),
  description: z.optional(prose('The point of the scenario, in a sentence.', MAX_TEXT_LENGTH, EMPTY_OR_TEXT)),
  seed: z.optional(SEED),
  duration: z.optional(DURATION),
  speed: z.optional(SPEED),
};

type Shape = typeof SETTINGS & Record<'policy' | 'groups' | 'jobs' | 'events' | 'notes', z.ZodMiniType>;

export function scenarioSchema(catalog: Catalog): z.ZodMiniObject<Shape> {
  const policy = policyField(catalog);
  return z.strictObject({
    ...SETTINGS,
    policy: z.optional(z.union([policy, z.array(policy).check(z.maxLength(MAX_POLICIES))])),
    groups: z.optional(z.array(GROUP).check(z.maxLength(MAX_GROUPS))),
    jobs: z.array(JOB).check(z.minLength(1), z.maxLength(MAX_JOBS)).register(z.globalRegistry, { uniqueItems: true }),
    events: z.optional(z.array(EVENT)),
    notes: z.optional(z.array(NOTE)),
  });
}
