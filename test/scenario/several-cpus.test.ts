import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { readInputFile } from '../../source/input/read-file.ts';
import { isSameRun } from '../../source/scenario/commentary.ts';
import { formatScenario } from '../../source/scenario/format-scenario.ts';
import { remarksOnScenario } from '../../source/scenario/remarks.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { parseJob } from '../../source/scenario/validate.ts';
import { cli, json } from '../support/cli.ts';
import { read } from '../support/simulate.ts';

const withGroup = (keys, rest = '') => read(`groups: [{ name: g, ${keys} }]\njobs: [{ name: A, group: g }]\n${rest}`);

test('a file with CPUs, requests and limits opens whole, and is written back as it was', () => {
  const file = readFileSync('test/fixtures/formats/version-1-cpus.yaml', 'utf8');
  expect(toWorkload(read(file))).toMatchObject({
    cpus: 4,
    balance: Infinity,
    groups: [
      { weight: 256, quota: 50, period: 100 },
      { weight: 512, quota: 200 },
    ],
    jobs: [...Array(4).fill({ requests: { every: 300, jitter: 100 } }), { affinity: [0, 2] }],
    events: [{ at: 500, quota: 150 }],
  });
  expect(formatScenario(read(file))).toBe(file);
  expect(read(formatScenario(read(file), 'a.json'))).toEqual(read(file));
});

test.each([
  ['0', [0]],
  ['[1, 0, 1]', [0, 1]],
  ['0,1', [0, 1]],
  ['0-3', [0, 1, 2, 3]],
  ['0,2-3', [0, 2, 3]],
])('the affinity %s reads the same in a block, in braces and in a flag', (text, cpus) => {
  const jobs = [
    read(`cpus: 4\njobs:\n  - name: A\n    affinity: ${text}\n    work: 1`).jobs[0],
    read(`cpus: 4\njobs: [{ name: A, affinity: ${text}, work: 1 }]`).jobs[0],
    parseJob(`A:affinity=${text},work=1`, CATALOG),
  ];
  expect(jobs).toEqual(Array(3).fill({ name: 'A', affinity: cpus, work: 1 }));
});

test.each(['off', 'Off', 'false'])('balance: %s is off', (text) => {
  expect(read(`balance: ${text}\njobs: [{ name: A }]`).balance).toBe('off');
});

test('several CPUs take 2,000 jobs and 200 groups, and one CPU takes more', () => {
  const file = (cpus, jobs, groups) =>
    `cpus: ${cpus}\njobs: [{ name: w, count: ${jobs} }]\ngroups:\n` +
    Array.from({ length: groups }, (_, index) => `  - { name: g${index} }\n`).join('');
  expect([read(file(256, 2000, 200)).cpus, read(file(1, 2001, 201)).cpus]).toEqual([256, 1]);
  expect(() => read(file(2, 2000, 201))).toThrow(':204: there are more than 200 groups');
});

test('--cpus is checked against the scenario, and gives CPUs to a file that has only affinities', () => {
  const run = (flags, input) => cli(`run - ${flags}`, { input });
  const job = 'jobs: [{ name: A, work: 1, affinity: 3 }]';
  expect(run('--cpus 2', `cpus: 4\n${job}`).stderr).toContain('--cpus: the affinity of "A" names CPU 3');
  expect(run('--cpus 4', job)).toMatchObject({ status: 0, stderr: '' });
});

test('CPUs, their balancing and the seed of a jitter each make another run', () => {
  const jobs = 'jobs: [{ name: A, run: 1, every: 9, jitter: 1 }]';
  const isSame = (a, b) => isSameRun(read(`${a}\n${jobs}`), read(`${b}\n${jobs}`), CATALOG);
  expect([isSame('', 'cpus: 1\nbalance: 5'), isSame('cpus: 2', 'cpus: 2\nbalance: 40')]).toEqual([true, true]);
  expect([isSame('', 'cpus: 2'), isSame('cpus: 2', 'cpus: 2\nbalance: off'), isSame('', 'seed: 1')]).not.toContain(
    true,
  );
});

describe("a container's settings", () => {
  test.each([
    ['limit: 500m', { quota: 50, period: 100 }],
    ['limit: 0.07', { quota: 7 }],
    ['limit: 150%, period: 20', { quota: 30, period: 20 }],
    ['limit: 5E-01', { quota: 50 }],
    ['limit: 1m', { quota: 1 }],
    ['limit: max', { quota: Infinity }],
    ['request: 100m', { weight: 102 }],
    ['request: 2', { weight: 2048 }],
    ['request: 1m', { weight: 2 }],
    ['request: 0', { weight: 2 }],
    ['cpu.shares: 262144', { weight: 262_144 }],
  ])('%s', (keys, plan) => {
    expect(toWorkload(withGroup(keys)).groups[0]).toMatchObject(plan);
  });

  test('a limit follows the period until a quota takes its place', () => {
    const changes = ['period: 20', 'quota: 5', 'period: 40', 'limit: 2', 'limit: max', 'request: 500m'];
    const events = changes.map((keys, index) => `{ at: ${index}, group: g, ${keys} }`);
    const planned = toWorkload(withGroup('limit: 0.5', `events: [${events}]`)).events;
    expect(planned.map(({ quota, weight }) => quota ?? weight)).toEqual([10, 5, 5, 80, Infinity, 512]);
  });

  test("--group replaces a scenario's quota with a limit, and its weight with a request", () => {
    const [{ groups }] = json('run cpu-limit --group api:limit=250m,request=500m').runs;
    expect(groups).toMatchObject([{ quota: 25, weight: 512 }]);
  });

  test.each([
    ['quota: 50000', '', 'which counts in µs, write 50000us.'],
    ['quota: 50000, period: 100000', '', 'which counts in µs, write 50000us.'],
    ['nice: 0', 'events: [{ at: 5, group: g, quota: 20000 }]', 'write 20000us.'],
    ['quota: 100', '', 'one CPU cannot use up. Say how many the machine has with --cpus.'],
    ['quota: 400', 'cpus: 4', 'which 4 CPUs cannot use up.'],
    ['limit: 250', 'cpus: 4', 'For millicores, write 250m.'],
    ['request: 100', 'cpus: 4', 'For millicores, write 100m.'],
    ['limit: 25m', '', '2.5 ms in every 100, which is rounded to 3 because the clock counts whole ms. A period of 200'],
    ['nice: 0', 'balance: 5', 'balance has no effect on one CPU.'],
  ])('%s with %j gets a remark', (keys, rest, remark) => {
    expect(remarksOnScenario(withGroup(keys, rest), CATALOG).join('\n')).toContain(remark);
  });

  test.each([
    ['quota: 399', 'cpus: 4'],
    ['quota: 2000', 'cpus: 64'],
    ['limit: 500m, period: 50, request: 2', ''],
  ])('%s with %j gets none', (keys, rest) => {
    expect(remarksOnScenario(withGroup(keys, rest), CATALOG)).toEqual([]);
  });

  test('threads under a limit get a remark, unless the number of CPUs is given', () => {
    const file = 'groups: [{ name: g, limit: 0.5 }]\njobs: [{ name: t, count: 2, group: g }]';
    expect(remarksOnScenario(read(file), CATALOG)).toEqual([expect.stringContaining('take turns on one CPU')]);
    expect(remarksOnScenario(read(`cpus: 1\n${file}`), CATALOG)).toEqual([]);
  });
});

describe('a table', () => {
  const table = (text, options) => readInputFile(Buffer.from(text), 'jobs.csv', CATALOG, options);

  test('takes every, jitter and affinity', () => {
    const text = 'Name,Run (ms),Every (s),Jitter (ms),CPU affinity\nA,25,0.3,10,"0,1"\nB,5,1,,2-3';
    expect(table(text, { cpus: 4 })).toMatchObject({
      scenario: {
        jobs: [
          { run: 25, every: 300, jitter: 10, affinity: [0, 1] },
          { every: 1000, affinity: [2, 3] },
        ],
      },
      remarks: [],
    });
  });

  test.each([
    ['container,request,limit\napi,250m,0.5\ndb,1,', undefined],
    ['Container,CPU request (m),CPU limit (cores)\napi,250,0.5\ndb,1000,', undefined],
    ['container,cpu.shares,limit\napi,256,500m\napi,,500m\ndb,1024,', undefined],
    ['A,api,256,500m\nB,db,1024,max', 'name,group,cpu.shares,limit'],
  ])('%j gives its containers their weights and limits', (text, columns) => {
    expect(toWorkload(table(text, { columns }).scenario).groups).toMatchObject([
      { name: 'api', weight: 256, quota: 50 },
      { name: 'db', weight: 1024, quota: Infinity },
    ]);
  });

  test.each([
    ['name,burst,jitter\nA,5,1', 'give --columns.'],
    ['name,run,sleep,every\nA,5,1,9', 'give --columns.'],
    ['container,shares,limit\napi,2,512Mi', 'give --columns.'],
    ['name,burst,affinity\nA,5,1', 'To use the affinities, give --cpus.'],
  ])('%j skips its last column, and says so', (text, remedy) => {
    expect(table(text).remarks).toEqual([expect.stringContaining(remedy)]);
  });

  test.each([
    ['container,limit\napi,1\napi,2', ':3: column "limit": "api" has another limit above.'],
    ['container;limit\napi;0,5', ':2: column "limit": "0,5" is ambiguous.'],
    ['container,limit\napi,1\n,2', ':3: column "limit": only a group can have a limit'],
    ['name,work,affinity\nA,1,0\nB,1,2', ':3: column "affinity": the affinity of "B" names CPU 2'],
  ])('%j is refused', (text, message) => {
    expect(() => table(text, { cpus: 2 })).toThrow(message);
  });
});
