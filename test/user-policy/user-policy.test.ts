import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { worstUnfairness } from '../../source/engine/metrics/metrics.ts';
import { Simulation } from '../../source/engine/simulation.ts';
import { monopolyOf, whyWaiting } from '../../source/policies/explain-run.ts';
import { callUserDisplayHooks } from '../../source/policies/policy-columns.ts';
import { History } from '../../source/replay/history.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { EXAMPLE_POLICIES } from '../../source/user-policy/examples.ts';
import { anyScenario, seeded } from '../support/arbitraries.ts';
import {
  advance,
  advanceCpus,
  equalJobs,
  LATECOMER,
  orderOf,
  scenarioOf,
  shown,
  simulate,
  simulateCpus,
  start,
  TRIO,
  why,
} from '../support/simulate.ts';
import { loadUserPolicy, MENDED, policyWithHooks, TEMPLATE } from '../support/user-policy.ts';

const startUserPolicy = ({ catalog, spec }, source) =>
  new Simulation(toWorkload(scenarioOf(source)), catalog.prepare(spec).create);

function play(code, source, ms, settings) {
  const run = startUserPolicy(loadUserPolicy(code, settings), source);
  let order = '';
  for (; run.now < ms && !run.fault; run.step()) order += run.cpus[0].running?.name ?? '-';
  callUserDisplayHooks(run);
  return { run, order, fault: run.fault?.message.replace(/^.*?\/(?=\w+\.js)/, '') };
}

describe('on several CPUs, a file that knows nothing of them', () => {
  test('makes the same schedule as the bundled policy that it copies', () => {
    const policy = loadUserPolicy(TEMPLATE);
    const cases = [
      { cpus: 2, jobs: TRIO },
      { cpus: 2, jobs: [{ name: 'A' }, { name: 'B', nice: 19 }] },
      { cpus: 3, balance: 7, jobs: [...LATECOMER, { name: 'S', run: 3, every: 11, jitter: 5 }] },
      { cpus: 4, groups: [{ name: 'g', quota: 50 }], jobs: LATECOMER.map((job) => ({ ...job, group: 'g' })) },
    ];
    for (const source of cases) {
      const run = startUserPolicy(policy, source);
      expect(advanceCpus(run, 300)).toEqual(simulateCpus('stride', source, 300).strips);
    }
  });

  test('is told which CPU has the job that it wrongly picks', () => {
    const code = `let first;\n${policyWithHooks('pick: (cpu) => (first ??= cpu.runnable[0])')}`;
    expect(play(code, { cpus: 2, jobs: equalJobs(3) }, 50).fault).toMatch(
      /in pick at 40 ms on CPU 0: it returned A, which has moved to CPU 1\. Drop a job in dequeue\./,
    );
  });
});

describe('the examples', () => {
  test("stride gives the book's figure 9.3, and has the new-job problem until it is mended", () => {
    expect(play(TEMPLATE, TRIO, 16).order).toBe('ABCCCACC'.repeat(2));
    expect(play(TEMPLATE, LATECOMER, 101).order.slice(80)).toBe(`${'D'.repeat(20)}A`);
    expect(play(MENDED, LATECOMER, 400).run.jobs[3].stats.longestRun).toBe(1);
  });

  test.each([1, 3])('with a quantum of %i, stride makes the same schedules as the bundled one', (quantum) => {
    const template = loadUserPolicy(TEMPLATE, { options: { quantum } });
    fc.assert(
      fc.property(anyScenario, (source) => {
        expect(advance(startUserPolicy(template, source), 200)).toEqual(
          simulate(`stride:quantum=${quantum}`, source, 200).order,
        );
      }),
      seeded(50),
    );
  });

  test('round robin goes round, past a job that finishes in its turn and one that joins', () => {
    const jobs = [{ name: 'A', tickets: 900 }, { name: 'B', work: 3 }, { name: 'C' }, { name: 'D', arrive: 3 }];
    expect(simulate('round-robin:quantum=2', jobs, 15).turns).toEqual(['A2', 'B2', 'C2', 'A2', 'D2', 'B1', 'C2', 'A2']);
  });

  test('in the feedback queue busy jobs sink, a newcomer cuts in, and the boost lifts them again', () => {
    const { turns } = simulate('mlfq:boost=30', [...equalJobs(2), { name: 'C', arrive: 15, work: 2 }], 34);
    expect(turns).toEqual(['A2', 'B2', 'A4', 'B4', 'A3', 'C2', 'A5', 'B8', 'A2', 'B2']);
  });

  test("under the paper's EEVDF, three equal jobs have lags of -20, +10 and +10 after one turn", () => {
    const { run, turns } = simulate('eevdf-paper', equalJobs(3), 30);
    expect([turns, run.jobs.map((job) => shown(run, 'lag', job))]).toEqual([
      ['A30'],
      [-20, 10, 10].map((lag) => expect.closeTo(lag, 9)),
    ]);
  });

  test("the paper's bound holds: no job is ever more than a slice from its fair share", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 1, max: 500 }), { minLength: 2, maxLength: 6 }), (weights) => {
        const jobs = weights.map((tickets, id) => ({ name: `J${id}`, tickets }));
        expect(worstUnfairness(simulate('eevdf-paper:slice=5', jobs, 1500).run)).toBeLessThanOrEqual(5 + 1e-6);
      }),
      seeded(40),
    );
  });

  test.each(EXAMPLE_POLICIES.map(({ name }) => name))(
    '%s never goes wrong, and its file has the defaults that it lists',
    (name) => {
      const file = loadUserPolicy(readFileSync(`examples/${name}.js`));
      fc.assert(
        fc.property(anyScenario, (source) => {
          const run = start(name, source);
          expect(advance(run, 300)).toEqual(advance(startUserPolicy(file, source), 300));
          expect(run.fault).toBeUndefined();
        }),
        seeded(40),
      );
    },
  );
});

describe('the contract', () => {
  test('only pick is required', () => {
    expect(play('export default () => ({ pick: (cpu) => cpu.runnable.at(-1) })', TRIO, 3).order).toBe('CCC');
  });

  test('each hook is called once its change is made, and in the order of an instant', () => {
    const seen = (name) =>
      `${name}(job, cpu, extra = '') { console.log(cpu.now, '${name}', job.name, job.weight, job.cpu, cpu.runnable.length, cpu.load, extra); }`;
    const code = policyWithHooks(
      'slice: () => 9',
      ...['enqueue', 'dequeue', 'reweigh', 'charge', 'preempts', 'forget'].map(seen),
      `idle(cpu) { console.log(cpu.now, 'idle'); }`,
    );
    const jobs = [
      { name: 'A', tickets: 5, work: 2 },
      { name: 'B', tickets: 1, arrive: 1 },
    ];
    const events = [
      { at: 1, job: 'B', tickets: 3 },
      { at: 2, job: 'B', do: 'sleep' },
      { at: 3, job: 'B', do: 'kill' },
    ];
    const { catalog, spec } = loadUserPolicy(code);
    const lines = [];
    advance(
      new Simulation(toWorkload(scenarioOf({ jobs, events })), catalog.prepare(spec).create, (line) =>
        lines.push(line.trim()),
      ),
      3,
    );
    expect(lines).toEqual([
      '0 enqueue A 5 0 1 5 arrive',
      '1 charge A 5 1 1 5',
      '1 enqueue B 1 0 2 6 arrive',
      '1 preempts B 1 0 2 6',
      '1 reweigh B 3 0 2 8 1',
      '2 charge A 5 2 2 8',
      '2 dequeue A 5 2 1 3 finish',
      '2 dequeue B 3 0 0 0 sleep',
      '2 idle',
      '3 forget B 3 0 0 0',
      '3 idle',
    ]);
  });

  test('preempts, turnIsOver and resched each end a turn, and a slice is rounded to the nearest ms', () => {
    const jobs = [{ name: 'A' }, { name: 'B', arrive: 2 }];
    const order = (...hooks) => play(policyWithHooks(...hooks), jobs, 6).order;
    expect([order('slice: () => 4.5'), order('slice: () => 4.49')]).toEqual(['AAAAAB', 'AAAABB']);
    expect(order('slice: () => Infinity', 'preempts: () => true')).toBe('AABBBB');
    expect(order('slice: () => Infinity', 'enqueue: (job, cpu) => cpu.resched()')).toBe('AABBBB');
    expect(order('slice: () => Infinity', 'turnIsOver: (job, cpu) => cpu.turn === 3')).toBe('AAABBB');
  });

  test('lowest takes the first listed among equals on paper, and Infinity is not a tie', () => {
    const first = (keys) =>
      play(policyWithHooks(`pick: (cpu) => cpu.lowest((job) => (${keys})[job.name])`), TRIO, 1).order;
    expect([
      first('{ A: 1, B: 0.1 + 0.2, C: 0.3 }'),
      first('{ A: Infinity, B: 5, C: 5 }'),
      first('{ A: 1 / 0, B: 1 / 0, C: 1 / 0 }'),
    ]).toEqual(['B', 'B', 'A']);
  });

  test("cpu.random is the seed's stream, so a user's lottery is the bundled one, whatever is shown", () => {
    const pick =
      'pick(cpu) { let ticket = Math.floor(cpu.random() * cpu.load); return cpu.runnable.find((job) => (ticket -= job.weight) < 0); }';
    const source = { seed: 7, jobs: LATECOMER };
    const { order } = play(policyWithHooks(pick, 'show: { luck: (job, cpu) => cpu.random() }'), source, 200);
    expect(order).toBe(simulate('lottery', source, 200).order.join(''));
  });

  test('a policy may sort and empty its list of the runnable jobs', () => {
    const pick = 'pick: (cpu) => cpu.runnable.sort((a, b) => a.cpu - b.cpu).splice(0)[0]';
    expect(play(policyWithHooks(pick), TRIO, 6).order).toBe('ABCABC');
  });

  test.each([
    [
      'in UTF-16 with CRLF, as PowerShell saves it',
      Buffer.from(`\ufeff${TEMPLATE.replaceAll('\n', '\r\n')}`, 'utf16le'),
    ],
    ['with a byte-order mark and a #! line', `\ufeff#!/usr/bin/env node\n${TEMPLATE}`],
    ['with no semicolons', TEMPLATE.replaceAll(';\n', '\n')],
    ['as CommonJS', TEMPLATE.replace('export default', 'module.exports =')],
    ['with an arrow that gives import.meta', `const url = () => import.meta.url;\n${TEMPLATE}`],
    [
      'with a require of its own',
      `import { createRequire } from 'node:module';\nconst require = createRequire(import.meta.url);\nrequire('node:os');\n${TEMPLATE}`,
    ],
    ['that imports itself', `import { late as early } from './mine.js';\n${TEMPLATE}\nexport const late = 1;`],
    ['that requires', `if (require('./n.json') !== 1) throw 0;\n${TEMPLATE}`],
    ['exported by name', `${TEMPLATE.replace('export default', '')}\nexport { stride as default };`],
    [
      'with imports',
      `import assert from 'node:assert'; import n from './n.json' with { type: 'json' };\nassert(n === 1 && import.meta.url.endsWith('mine.js'));\n${TEMPLATE}`,
    ],
  ])('a file %s runs', (_, code) => {
    expect(play(code, TRIO, 8, { others: { 'n.json': '1' } })).toMatchObject({ order: 'ABCCCACC', fault: undefined });
  });
});

describe('going back is right', () => {
  const turn = (next) => `pick: (cpu) => cpu.runnable[${next} % cpu.runnable.length]`;
  test.each(
    Object.entries({
      'a closure': `export default () => { let n = 0; return { ${turn('n++')} }; }`,
      'an object whose keys come and go': `export default () => { let pass = {}; return { dequeue: (job) => delete pass[job], enqueue: (job) => { pass[job] = 0 }, charge: (job) => { pass[job]++ }, pick: (cpu) => cpu.lowest((job) => pass[job]) }; }`,
      'a private field':
        'class P { #n = 0; state = {}; pick(cpu) { return cpu.runnable[this.#n++ % cpu.runnable.length]; } }\nexport default () => new P();',
      'a variable of the module': `let n = 0;\n${policyWithHooks(turn('n++'))}`,
      'a generator': `const count = (function* () { for (let n = 0; ; n++) yield n; })();\n${policyWithHooks(turn('count.next().value'))}`,
      'a global': policyWithHooks(turn('(globalThis.n = (globalThis.n ?? 0) + 1)')),
      'another file': `import { n, bump } from './other.js';\n${policyWithHooks(turn('(bump(), n)'))}`,
      'a file named by its whole path': `const other = require(import.meta.dirname + '/other.js');\n${policyWithHooks(turn('(other.bump(), other.n)'))}`,
      'the options': policyWithHooks(turn('(options.n = (options.n ?? 0) + 1)')),
      'Math.random': policyWithHooks(turn('Math.floor(Math.random() * 60)')),
    }),
  )('with state in %s', (_, code) => {
    const { catalog, spec } = loadUserPolicy(code, {
      others: { 'other.js': 'export let n = 0; export const bump = () => n++;' },
    });
    const workload = toWorkload(scenarioOf([...LATECOMER, { name: 'S', run: 3, sleep: 7 }]));
    const history = new History(workload, catalog.prepare(spec));
    history.seek(3001);
    const first = orderOf(history.track(0));
    for (const time of [1500, 7, 3000, 3001]) history.seek(time);
    expect([history.simulation.fault, new Set(first).size]).toEqual([undefined, 5]);
    expect(orderOf(history.track(0))).toEqual(first);
  });
});

describe('a fault gets one message', () => {
  const at5 = (action) => `{ if (cpu.now === 5) ${action}; }`;
  const ENDLESS = 'it did not return within 1 s. Look for an endless loop.';
  const WAIT = 'a scheduler cannot wait. Remove async, await and promises, and put imports at the top.';
  const NAN = 'is NaN for A. Look for 0 / 0, or a sum with something undefined.';
  test.each(
    [
      [policyWithHooks('slice: () => 1 +'), 'mine.js:4: SyntaxError: Unexpected token.'],
      [`\nawait 1;\n${TEMPLATE}`, `mine.js:2: ${WAIT}`],
      [`\nasync function note() {}\n${TEMPLATE}`, `mine.js:2: ${WAIT}`],
      [policyWithHooks('charge() { Promise.reject(1); }'), `mine.js:4: in charge at 1 ms: ${WAIT}`],
      [policyWithHooks('charge() { setTimeout(() => oops); }'), `mine.js:4: in charge at 1 ms: ${WAIT}`],
      [
        Buffer.concat([Buffer.from('\n// '), Buffer.from([0xb5, 0xf7, 0xb6, 0xc8])]),
        'mine.js:2: the characters here are neither UTF-8 nor Windows-1252. Save the file as UTF-8.',
      ],
      [
        `\nimport './gone.js';\n${TEMPLATE}`,
        'mine.js:2: in its top level at 0 ms: it imports "./gone.js", but there is no such file. Check the path.',
      ],
      [
        `\nnull.x;\n${TEMPLATE}`,
        "mine.js:2: in its top level at 0 ms: TypeError: Cannot read properties of null (reading 'x').",
      ],
      [
        '',
        'mine.js: in its default export at 0 ms: it is undefined. Write: export default function (options) { return { pick }; }',
      ],
      [
        'export default () => ({});',
        'mine.js:1: in its default export at 0 ms: it returned {}, which has no pick. Return { pick: (cpu) => a runnable job }.',
      ],
      [
        'export default class Mine {}',
        'mine.js: in its default export at 0 ms: it is a class. Write: export default (options) => new Mine(options);',
      ],
      [
        `\nimport { frist } from 'node:os'\n${TEMPLATE}`,
        'mine.js:2: in its top level at 0 ms: "node:os" exports nothing named "frist".',
      ],
      [policyWithHooks('slice: 4'), 'mine.js:1: in its default export at 0 ms: slice is 4. It must be a function.'],
      [policyWithHooks('async charge() {}'), `mine.js:4: ${WAIT}`],
      [
        policyWithHooks(`charge(job, cpu) ${at5("throw new Error('no\\n\\x1b[2Jway')")}`),
        'mine.js:4: in charge at 5 ms: Error: no \\x1b[2Jway.',
      ],
      [policyWithHooks(`charge(job, cpu) ${at5("throw 'up'")}`), "mine.js:4: in charge at 5 ms: it threw 'up'."],
      [
        policyWithHooks(`charge(job, cpu) ${at5('process.exit(0)')}`),
        'mine.js:4: in charge at 5 ms: it called process.exit. Throw an error to stop a run.',
      ],
      [
        policyWithHooks('enqueue(job) { job.pass = 0; }'),
        'mine.js:4: in enqueue at 0 ms: TypeError: Cannot add property pass, object is not extensible. Jobs and the cpu are read-only: keep your numbers in a Map.',
      ],
      [
        policyWithHooks('pick() {}'),
        'mine.js:3: in pick at 0 ms: it returned undefined, which is not a runnable job. Return one of cpu.runnable.',
      ],
      [
        policyWithHooks('pick: (cpu) => cpu.runnable[0].name'),
        "mine.js:3: in pick at 0 ms: it returned 'A', which is not a runnable job. Return one of cpu.runnable.",
      ],
      [
        policyWithHooks('pick: (cpu) => (options.job ??= cpu.runnable[0])'),
        'mine.js:3: in pick at 4 ms: it returned A, which is finished and not runnable. Drop a job in dequeue.',
      ],
      [
        policyWithHooks('pick: (cpu) => cpu.lowest((job) => job.tickets * 2)'),
        `mine.js:3: in pick at 0 ms: cpu.lowest's key ${NAN}`,
      ],
      [
        policyWithHooks('pick: (cpu) => cpu.lowest((job) => job.pass)'),
        "mine.js:3: in pick at 0 ms: cpu.lowest's key is undefined for A. It must be a number.",
      ],
      [policyWithHooks('slice: () => 0 / 0'), `mine.js:4: in slice at 0 ms: the slice ${NAN}`],
      [
        policyWithHooks('slice: () => 0'),
        'mine.js:4: in slice at 0 ms: the slice is 0 for A. It must be more than 0 ms.',
      ],
      [
        policyWithHooks('charge() { options.n++; }', "show: { n: () => ('n' in options ? options.n : 0) }"),
        `mine.js:4: in charge at 1 ms: show.n ${NAN}`,
      ],
      [policyWithHooks('why: () => missing'), 'mine.js:4: in why at 8 ms: ReferenceError: missing is not defined.'],
      [
        policyWithHooks('pick() { return this.pick(); }'),
        'mine.js:3: in pick at 0 ms: RangeError: Maximum call stack size exceeded.',
      ],
      [
        policyWithHooks(`charge(job, cpu) ${at5('\nwhile (true) try { for (;;); } catch {}')}`),
        `mine.js:5: in charge at 5 ms: ${ENDLESS}`,
      ],
      [
        policyWithHooks(
          'show: { n: function f(_, __, depth = 99) { return depth && f(0, 0, depth - 1) + f(0, 0, depth - 1); } }',
        ),
        `mine.js:4: in show.n at 0 ms: ${ENDLESS}`,
      ],
    ].map(([code, message]) => [message, code]),
  )('%s', (message, code) => {
    expect(play(code, [{ name: 'A', work: 4 }, { name: 'B' }], 8).fault).toBe(message);
  });

  test("a group's pick cannot return a job of another queue, although that job is runnable", () => {
    // The queues of a run share globalThis. The root queue picks the group, whose queue then picks the root's job C.
    const code = policyWithHooks(
      "pick: (cpu) => cpu.runnable.find((job) => job.name === 'g') ?? globalThis.outsider",
      "enqueue(job) { if (job.name === 'C') globalThis.outsider = job; }",
    );
    const jobs = [{ name: 'A', group: 'g' }, { name: 'B', group: 'g' }, { name: 'C' }];
    const { run, fault } = play(code, { groups: [{ name: 'g' }], jobs }, 5);
    expect(fault).toMatch(
      /^mine\.js:3: in pick at 0 ms, for the group g: it returned \{ name: 'C'.*, which is not a runnable job\./,
    );
    expect(run.jobs.map((job) => job.cpuTime)).toEqual([0, 0, 0]);
  });

  test('an endless loop is stopped even if each iteration is slow, or prints', () => {
    const slow = '{ const many = Array(1e5).fill(0); for (;;) many.join(); }';
    expect(play(policyWithHooks(`charge() ${slow}`), TRIO, 2).fault).toBe(`mine.js:4: in charge at 1 ms: ${ENDLESS}`);
    const { run } = play(policyWithHooks('charge() { for (let n = 1; ; n++) console.log(n); }'), TRIO, 2);
    expect(run.logged.slice(-2).map(({ text }) => text)).toEqual([
      '1000',
      '(One call printed over 1000 lines. The rest is left out.)',
    ]);
  });

  test('it is no fault to have no numbers for jobs that are not runnable', () => {
    const hooks = [
      'enqueue: (job) => { options[job] = { n: 1 }; }',
      'dequeue: (job) => delete options[job]',
      'show: { n: (job) => options[job].n }',
    ];
    const jobs = [{ name: 'A', work: 1 }, { name: 'B', run: 1, sleep: 9 }, { name: 'C' }];
    const { run, fault } = play(policyWithHooks(...hooks), jobs, 5);
    expect([fault, run.jobs.map((job) => shown(run, 'n', job))]).toEqual([undefined, [undefined, undefined, 1]]);
  });
});

describe("the explanation of a user's policy", () => {
  test('the first number is given as the reason only if it can have been', () => {
    expect(why(play(TEMPLATE, TRIO, 3).run)).toBe('C runs: its pass 40 is the lowest (next is A, 100).');
    const last = policyWithHooks('pick: (cpu) => cpu.runnable.at(-1)', 'show: { w: (job) => job.weight }');
    expect(why(play(last, TRIO, 0).run)).toBe('C runs: pick chose it (w 250).');
    expect(why(play(policyWithHooks('why: (job) => job.name + " is\\nfine."'), TRIO, 0).run)).toBe('A is fine.');
  });

  test.each([
    ['no column', [], 'B runs: its key 5 is the lowest (next is A, 10).'],
    ['another number', ['show: { ran: (job) => job.cpu }'], 'B runs: its key 5 is the lowest (next is A, 10).'],
    [
      'the key in its second column',
      ['show: { ran: (job) => job.cpu, tenth: (job) => job.weight / 10 }'],
      'B runs: its tenth 5 is the lowest (next is A, 10).',
    ],
  ])('a pick by cpu.lowest gives the key that won, when show has %s', (_, show, expected) => {
    const { run } = play(policyWithHooks('pick: (cpu) => cpu.lowest((job) => job.weight / 10)', ...show), TRIO, 0);
    expect(why(run)).toBe(expected);
  });

  test('a job that lost by its key is told so', () => {
    const { run } = play(policyWithHooks('pick: (cpu) => cpu.lowest((job) => job.weight / 10)'), TRIO, 0);
    expect(whyWaiting(run.jobs[2], run)).toBe("C waits: its key 25 is above B's 5.");
  });

  const warnings = (run, ms) => {
    const times = [];
    for (; run.now < ms; run.step()) if (monopolyOf(run)) times.push(run.now);
    return times;
  };

  test('the warning lasts from when a latecomer has had more than two turns, for as long as it holds the CPU', () => {
    expect(warnings(startUserPolicy(loadUserPolicy(TEMPLATE), LATECOMER), 300)).toEqual(
      Array.from({ length: 17 }, (_, ms) => 83 + ms),
    );
  });

  test('it is not raised by round robin, nor once the problem is mended', () => {
    const mended = loadUserPolicy(MENDED);
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.integer({ min: 1, max: 500 }), fc.nat(60)), { maxLength: 5 }), (late) => {
        const jobs = [...TRIO, ...late.map(([tickets, arrive], id) => ({ name: `J${id}`, tickets, arrive }))];
        expect([
          warnings(start('round-robin:quantum=3', jobs), 150),
          warnings(startUserPolicy(mended, jobs), 150),
        ]).toEqual([[], []]);
      }),
      seeded(),
    );
  });
});
