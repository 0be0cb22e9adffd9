import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { loadScenario } from '../../source/input/load.ts';
import { readScenario } from '../../source/input/read-file.ts';
import { parsePolicy } from '../../source/scenario/spec.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { parseJob } from '../../source/scenario/validate.ts';
import { InputError } from '../../source/text/input-error.ts';
import { seeded } from '../support/arbitraries.ts';
import { advance, read, runOf, specOf } from '../support/simulate.ts';

const CLEAN = `title: Café “€5”
policy: stride:join=min
duration: 1500
jobs:
  - { name: A, tickets: 5, work: 10 }
  - name: B
    nice: -5
events:
  - { at: 10, job: B, do: sleep }
`;
const MEANT = {
  title: 'Café “€5”',
  policies: [{ name: 'stride', options: { join: 'min' } }],
  seed: 0,
  groups: [],
  duration: 1500,
  jobs: [
    { name: 'A', tickets: 5, work: 10 },
    { name: 'B', nice: -5 },
  ],
  events: [{ at: 10, job: 'B', do: 'sleep' }],
  notes: [],
};

describe('a file as people save it', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each(
    Object.entries({
      clean: CLEAN,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'in UTF-16 LE': utf16(`\ufeff${CLEAN}`),
      'in UTF-16 BE': utf16(`\ufeff${CLEAN}`).swap16(),
      'in UTF-16 with no mark': utf16(CLEAN),
      'in Windows-1252': Buffer.from(CLEAN.replace('“€5”', '\x93\x805\x94'), 'latin1'),
      'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
      'with no-break spaces': CLEAN.replaceAll(' ', '\u00a0'),
      'with keys in capitals': CLEAN.replace(/\w+: |\w+:$/gm, (key) => key.toUpperCase()),
      'with a policy and an action in capitals': CLEAN.replace('stride:join=min', 'Stride:JOIN=Min').replace(
        'sleep',
        'Sleep',
      ),
      'with quoted numbers': CLEAN.replace(/: (-?\d+)/g, ': "$1"'),
      'with units': CLEAN.replace('1500', '1.5s').replace('work: 10', 'work: 10 ms'),
      'with signs': CLEAN.replace('tickets: 5', 'tickets: +5').replace('-5', '−5'),
      'with a space between thousands': CLEAN.replace('1500', '1 500'),
      'with empty and null keys': `${CLEAN}notes:\nseed: null\n`,
      'between document marks': `---\n${CLEAN}---\n`,
    }),
  )('%s', (_, file) => {
    expect(read(file)).toEqual(MEANT);
  });

  test('names stay as they were typed', () => {
    const names = ['1', '007', '1.50', 'no', 'null', '编译'];
    expect(read(`jobs:\n${names.map((name) => `  - name: ${name}\n`).join('')}`).jobs.map((job) => job.name)).toEqual(
      names,
    );
  });

  test('control characters are spelt out', () => {
    const scenario = read(
      'title: "a\\e]0;b\\a"\njobs: [{ name: "\\e[2J\\u202e\\x9b" }]\nnotes: [{ at: 0, text: "x\\ny" }]',
    );
    expect([scenario.title, scenario.jobs[0].name, scenario.notes[0].text]).toEqual([
      'a\\x1b]0;b\\x07',
      '\\x1b[2J\\u202e\\x9b',
      'x y',
    ]);
  });

  test('anchors and merge keys work', () => {
    expect(read('jobs:\n  - &a { name: A, work: 5 }\n  - { <<: *a, name: B }').jobs[1]).toEqual({ name: 'B', work: 5 });
  });

  test("in a merge, a job's own keys win wherever they stand, and then the earlier source", () => {
    const { jobs } = read(`jobs:
      - &a { name: A, work: 5, tickets: 1 }
      - &b { name: B, work: 7, tickets: 2, arrive: 3 }
      - { name: C, tickets: 9, <<: [*a, *b] }
      - { <<: [*b, *a], name: D }`);
    expect(jobs.slice(2)).toEqual([
      { name: 'C', work: 5, tickets: 9, arrive: 3 },
      { name: 'D', work: 7, tickets: 2, arrive: 3 },
    ]);
  });

  test('a time in seconds is exact, though 4.03 × 1000 is not in floating point', () => {
    const [job] = read('jobs: [{ name: A, work: 4.03s, arrive: 2.01 s, run: 1.005s, sleep: 0.55min }]').jobs;
    expect(job).toEqual({ name: 'A', work: 4030, arrive: 2010, run: 1005, sleep: 33_000 });
  });
});

test('the default weight is 100 beside tickets, and 1024 otherwise', () => {
  const weights = (other) =>
    toWorkload(read(`jobs: [{ name: w, count: 2 }, { name: B, ${other} }]`)).jobs.map(
      ({ name, weight }) => name + weight,
    );
  expect(weights('tickets: 7')).toEqual(['w1100', 'w2100', 'B7']);
  expect(weights('nice: 1')).toEqual(['w11024', 'w21024', 'B820']);
});

describe('mistakes', () => {
  const FOLDER = 'test/fixtures/invalid/';
  test.each(readdirSync(FOLDER).filter((file) => file.endsWith('.yaml')))('%s gets its exact message', (file) => {
    const message = readFileSync(FOLDER + file.replace('.yaml', '.txt'), 'utf8').trimEnd();
    expect(() => loadScenario(FOLDER + file, CATALOG)).toThrow(new InputError(FOLDER + message));
  });

  const FULL = 4 * 2 ** 20;
  test.each([
    ['a file over 4 MB', `#${'x'.repeat(FULL)}`, 'larger than 4 MB'],
    ['4 MB of brackets', '['.repeat(FULL), 'nested more than 16'],
    ['4 MB of dashes', '- '.repeat(FULL / 2), 'too many entries'],
    ['4 MB of commas', `[${'a,'.repeat(FULL / 2 - 1)}]`, 'too many entries'],
    ['a flood of keys', Array.from({ length: 1000 }, (_, key) => `k${key}: 1\n`).join(''), 'more than 100 keys'],
    ['100,001 jobs', `jobs:\n${'- {name: a}\n'.repeat(100_001)}`, 'more than 100,000 jobs'],
    ['an alias to itself', 'jobs: &a [*a]', 'refers to no anchor'],
    ['a key that would change a prototype', 'jobs: [{ name: A, __proto__: { work: 1 } }]', 'unknown key'],
  ])('%s is refused', (_, file, cause) => {
    expect(() => read(file)).toThrow(cause);
  });

  test.each([
    [parseJob, 'D:tickets=1,000', 'tickets: "1,000" is ambiguous'],
    [parseJob, 'D:100', '"100" is not an option'],
    [parseJob, 'tickets=5', 'the name must come first'],
    [parseJob, 'D:work=1,WORK=2', 'is given twice'],
    [parsePolicy, 'cfs:latency=1,sched_latency=2', 'is given twice'],
    [parsePolicy, 'stride:quantum=0.5', 'a fraction of a 1 ms tick'],
    [parsePolicy, 'eevdf:hz=50', 'hz: "50" is out of range. Give a whole number from 100 to 1000.'],
    [parsePolicy, 'stride:constructor=1', 'unknown stride option'],
  ])('SPEC %#', (parse, spec, cause) => {
    expect(() => parse(spec, CATALOG)).toThrow(cause);
  });
});

describe('mangled input is read or cleanly refused', () => {
  const pieces = [
    ...'{}[]:,-&*!|>\'"#%@?=\t\n \0\x1b\\.0',
    '<<: ',
    '&a ',
    '*a',
    '!!set ',
    '---\n',
    '1e999',
    '-0',
    'null',
    'é',
    '😀',
    'toString',
    'count: 9',
  ];
  const mangle = (text) =>
    fc
      .array(
        fc.tuple(
          fc.nat(text.length),
          fc.nat(5),
          fc.oneof(fc.constantFrom('', ...pieces), fc.string({ unit: 'binary', maxLength: 3 })),
        ),
        { minLength: 1, maxLength: 5 },
      )
      .map((cuts) =>
        cuts.reduce((result, [at, length, piece]) => result.slice(0, at) + piece + result.slice(at + length), text),
      );

  const survives = (use) => (input) => {
    try {
      use(input);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/^\P{Cc}+$/u);
      expect(error.message).not.toMatch(/undefined|\[object/);
    }
  };
  const play = (scenario) => scenario.policies.map((spec) => advance(runOf(scenario, spec), 20));
  const RUNS = seeded(6000);

  test('in a file', () => {
    fc.assert(
      fc.property(
        fc.oneof(mangle(CLEAN), mangle(JSON.stringify({ jobs: MEANT.jobs, events: MEANT.events }))),
        survives((text) => play(read(text))),
      ),
      RUNS,
    );
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 60 }),
        survives((bytes) => readScenario(bytes, 'f', CATALOG)),
      ),
      RUNS,
    );
  });

  test('in a SPEC', () => {
    fc.assert(
      fc.property(
        mangle('linux-cfs:latency=6,hz=100'),
        survives((spec) => play({ ...MEANT, policies: [specOf(spec)] })),
      ),
      RUNS,
    );
    fc.assert(
      fc.property(
        mangle('D:tickets=100,arrive=8,run=2,sleep=1s'),
        survives((spec) => play({ ...MEANT, events: [], jobs: [parseJob(spec, CATALOG)] })),
      ),
      RUNS,
    );
  });
});
