// Values and names as they are typed in flags, forms and files.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CATALOG } from '../../source/catalog.ts';
import { seedAfter } from '../../source/engine/random.ts';
import { formatScenario } from '../../source/scenario/format-scenario.ts';
import { remarksOnScenario } from '../../source/scenario/remarks.ts';
import { parseJob } from '../../source/scenario/validate.ts';
import { read, scenarioOf, specOf } from '../support/simulate.ts';

const job = (spec) => parseJob(spec, CATALOG);

describe('tunables as the kernel spells them', () => {
  test.each([
    ['linux-cfs:sched_latency_ns=24000000', { latency: 24 }],
    ['cfs:kernel.sched_min_granularity_ns=750000', { granularity: 0.75 }],
    ['linux-cfs:latency_ns=6000000,wakeup_granularity_ns=1000000', { latency: 6, wakeup: 1 }],
    ['linux-cfs:sysctl_sched_latency=6000000', { latency: 6 }],
    ['cfs:sched_latency_ns=24ms', { latency: 24 }],
    ['cfs:sched_latency=48', { latency: 48 }],
    ['eevdf:base_slice_ns=2800000,CONFIG_HZ=300', { slice: 2.8, hz: 300 }],
    ['eevdf:slice=700us,hz=500', { slice: 0.7, hz: 500 }],
    ['eevdf:slice=700 \u00b5s', { slice: 0.7 }],
    ['eevdf:slice=700\u03bcs', { slice: 0.7 }],
    ['stride:quantum=2000000ns,tie=Least_CPU', { quantum: 2, tie: 'least-cpu' }],
    ['lottery:draws=63, 85,70,quantum=2', { draws: [63, 85, 70], quantum: 2 }],
    ['lottery:draws=[651593,788724]', { draws: [651593, 788724] }],
  ])('%s', (spec, options) => {
    expect(specOf(spec).options).toEqual(options);
  });
});

test('no part of a long list is dropped', () => {
  const draws = Array.from({ length: 500 }, (_, index) => index);
  expect(specOf(`lottery:draws=${draws},quantum=3`).options).toEqual({ draws, quantum: 3 });
});

test('bursts are lists in a flag and in a file', () => {
  const meant = { name: 'B', run: [4, 2, 3], sleep: [3, 0] };
  expect([job('B:run=4,2,3,sleep=3,0'), job('B:run=[4, 2ms, 3000us],sleep=[3,0]')]).toEqual([meant, meant]);
  expect(read('jobs:\n- name: B\n  run: 4,2,3\n  sleep: [3, 0]').jobs).toEqual([meant]);
});

test.each([
  [job, 'A:tickets=10⁹', 'cannot read "10⁹". Use plain digits'],
  [job, 'A:work=1₀', 'cannot read "1₀"'],
  [job, 'A:work=①②', 'cannot read "①②"'],
  [specOf, './mine.js:boost=10³', 'cannot read "10³"'],
  [job, 'A:run=5,sleep=1,000', '"1,000" is ambiguous'],
  [job, 'A:run=5,sleep=1,000ms', '"1,000ms" is ambiguous'],
  [job, 'A:run=5,sleep=0,5s', '"0,5s" is ambiguous'],
  [read, 'jobs: [{ name: A, run: 1, sleep: [1,000] }]', '"1,000" is ambiguous'],
  [job, 'A:run=4,0,sleep=1', 'run: item 2: "0" is out of range'],
  [job, 'A:sleep=0', 'sleep is given without run'],
  [job, 'A:work=500us', 'a fraction of a 1 ms tick'],
  [job, 'A:pass=-1', 'out of range'],
  [read, 'jobs:\n- name: A\n  run: 1,5\n  sleep: 1', '"1,5" is ambiguous'],
  [read, 'jobs: [{ name: A, run: [], sleep: 1 }]', 'the list is empty'],
  [read, 'jobs: [{ name: A, run: [[1]], sleep: 1 }]', 'a list of times'],
  [read, 'policy: [lottery:draws=63,85]\njobs: [{ name: A }]', 'in quotes inside [ ]'],
  [read, 'jobs:\n- &a { name: A }\n- &b { name: B }\n- { <<: *a, <<: *b }', 'test.yaml:4: "<<" is given twice'],
  [specOf, 'lottery:drows=63,85', 'unknown lottery option "drows". Did you mean "draws"?'],
  [specOf, 'lottery:quantum=1,5,drows=1', 'unknown lottery option "drows"'],
  [job, 'A:tikets=1,000', 'unknown key "tikets"'],
  [specOf, 'cfs:sched_latancy_ns=6000000', 'Did you mean "sched_latency_ns"?'],
  [
    specOf,
    'cfs:sched_latency=24000000',
    'out of range. Give a time from 0.001 to 100 000 ms, or with a unit such as ns',
  ],
  [specOf, 'fifo', 'Did you mean "fcfs"?'],
  [specOf, 'RR', 'Did you mean "round-robin"?'],
  [specOf, 'stcf', 'Did you mean "srtf"?'],
  [
    specOf,
    'hrrn',
    'or an example: fcfs, sjf, srtf, priority, round-robin, mlfq or eevdf-paper. To write your own, start',
  ],
  [specOf, 'sjf:quantum=2', 'sjf has no options. Leave out "quantum".'],
  [job, 'A:stride=100', 'a stride is constant / tickets'],
  [specOf, 'eevdf:hz_ns=300', 'unknown eevdf option'],
  [specOf, 'eevdf:slice=1.000us', 'ambiguous'],
])('mistake %#: %s', (parse, text, cause) => {
  expect(() => parse(text)).toThrow(cause);
});

test('a number gets no spelling hint', () => {
  const source = { jobs: [{ name: '10' }, { name: '20' }], events: [{ at: 1, job: '30', do: 'kill' }] };
  expect(() => scenarioOf(source)).toThrow('unknown job "30". Use 10 or 20.');
});

test('a null overrides a merged value', () => {
  expect(read('jobs:\n- &a { name: A, tickets: 5 }\n- { <<: *a, name: B, tickets: null, nice: 1 }').jobs[1]).toEqual({
    name: 'B',
    nice: 1,
  });
});

test('seeds in a row are different streams, across zero and at the limit', () => {
  const three = (seed) => [0, 1, 2].map((count) => seedAfter(seed, count));
  expect([three(-1), three(2 ** 53 - 2)]).toEqual([
    [1, 2, 3],
    [2 ** 53 - 2, 2 ** 53 - 1, 0],
  ]);
});

test("a question's keys survive saving", () => {
  const file = readFileSync('test/fixtures/formats/version-1-question.yaml', 'utf8');
  const scenario = read(file);
  expect(scenario.policies.map(({ options }) => options)).toEqual([
    { constant: 1024, tie: 'least-cpu' },
    { draws: [63, 85, 70], compensate: true },
    { latency: 0.75, hz: 300 },
  ]);
  expect(scenario.jobs).toEqual([
    { name: 'A', pass: 255, vruntime: 0.5 },
    { name: 'B', run: [4, 2, 3], sleep: [3, 1] },
    { name: 'C', run: 20, sleep: 0 },
  ]);
  expect([formatScenario(scenario), read(formatScenario(scenario, 'a.json'))]).toEqual([file, scenario]);
});

test.each([
  [
    [{ name: 'a' }, { name: 'b', tickets: 512 }],
    ['a job gives tickets, so jobs with no weight of their own (a) now get 100, not 1024.'],
  ],
  [[{ name: 'a' }, { name: 'b', nice: 5 }], []],
  [[{ name: 'a', tickets: 1000, pass: 2 ** 32 }], []],
  [[{ name: 'a', tickets: 1e6, pass: 1e12 }], [expect.stringContaining('a turn adds too little')]],
  [
    { jobs: [{ name: 'a' }], events: [{ at: 1, job: 'a', tickets: 200 }] },
    ['only an event gives tickets, so jobs with no weight of their own (a) start with 1024.'],
  ],
  [
    { policy: 'linux-cfs', jobs: [{ name: 'a', vruntime: 5 }] },
    ["a job's vruntime is ignored under linux-cfs. Only cfs starts from it."],
  ],
  [{ policy: ['stride', 'cfs'], jobs: [{ name: 'a', pass: 5, vruntime: 5 }] }, []],
])('remark %#', (source, remarks) => {
  expect(remarksOnScenario(scenarioOf(source), CATALOG)).toEqual(remarks);
});
