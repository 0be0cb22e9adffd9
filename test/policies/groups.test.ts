// Groups and quota: the book's currencies, the worked cases, and what follows on paper.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { throttledBy } from '../../source/engine/groups/hierarchy.ts';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { groupMetrics, shareOf } from '../../source/engine/metrics/metrics.ts';
import { Simulation } from '../../source/engine/simulation.ts';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { caveatOf, monopolyOf, whyPlaced, whyWaiting } from '../../source/policies/explain-run.ts';
import { toWorkload } from '../../source/scenario/to-workload.ts';
import { anyScenario, anyTree, seeded } from '../support/arbitraries.ts';
import {
  advance,
  jobOf,
  measuresOf,
  scenarioOf,
  shown,
  simulate,
  start,
  TRIO,
  turnsOf,
  why,
} from '../support/simulate.ts';
import { loadUserPolicy, policyWithHooks, TEMPLATE } from '../support/user-policy.ts';

const NAMES = POLICIES.map(({ name }) => name);
const groupOf = (run, name) => groupMetrics(run, jobOf(run, name));
const share = (run, name) => shareOf(run, jobOf(run, name));
const got = (run, name) => jobOf(run, name).cpuTime / run.now;

const CURRENCIES = {
  groups: [
    { name: 'A', tickets: 100 },
    { name: 'B', tickets: 100 },
  ],
  jobs: [
    { name: 'A1', group: 'A', tickets: 500 },
    { name: 'A2', group: 'A', tickets: 500 },
    { name: 'B1', group: 'B', tickets: 10 },
  ],
};
const limited = (limit, job = {}, rest = {}) => ({
  groups: [{ name: 'g', ...limit }],
  jobs: [{ name: 'A', group: 'g', ...job }],
  ...rest,
});

describe("the book's currencies", () => {
  const worth = (run) => run.jobs.map((job) => shown(run, 'worth', job));

  test('500, 500 and 10 tickets are worth 50, 50 and 100, and the first 100 while the second sleeps', () => {
    const run = start('lottery', { ...CURRENCIES, events: [{ at: 5, job: 'A2', do: 'sleep' }] });
    expect([worth(run), run.jobs.map((job) => shareOf(run, job))]).toEqual([
      [50, 50, 100],
      [0.25, 0.25, 0.5],
    ]);
    advance(run, 5);
    expect(worth(run)).toEqual([100, undefined, 100]);
  });

  test('given draws are used in turn by the queues on the way down, and their end is told once', () => {
    const run = start('lottery:draws=99,500,100,3,0', CURRENCIES);
    expect(why(run)).toContain('In A, A2 runs: it holds 500..999, and ticket 500 won. Given draw 2 of 5');
    expect(advance(run, 3).slice(0, 2)).toEqual(['A2', 'B1']);
    expect(caveatOf(run)).toBe('5 draws were given, so from 2 ms on the numbers come from the seed.');
  });

  test('a job that yields as its group is throttled keeps its compensation', () => {
    const run = simulate(
      'lottery:quantum=10,compensate=true',
      limited({ quota: 2 }, { tickets: 100, run: 2, sleep: 0 }),
      3,
    ).run;
    expect(shown(run, 'tickets', run.jobs[0])).toBe(500);
  });
});

describe.each([...NAMES, 'eevdf-paper'])('under %s', (policy) => {
  // A lottery's standard deviation over this many draws is 0.25%.
  const MS = 40_000;

  test('the currencies get 25%, 25% and 50%', () => {
    const { run } = simulate(policy, CURRENCIES, MS);
    expect(run.jobs.map(({ name }) => got(run, name))).toEqual(
      [0.25, 0.25, 0.5].map((due) => expect.closeTo(due, 1.7)),
    );
    expect(run.jobs.map(({ name }) => measuresOf(run, name).fair)).toEqual([MS / 4, MS / 4, MS / 2]);
  });

  test('one job against ten gets 50% in groups, and 9.1% without', () => {
    const jobs = [{ name: 'one' }, { name: 'cc', count: 10 }];
    const grouped = {
      groups: [{ name: 'a' }, { name: 'b' }],
      jobs: jobs.map((job, index) => ({ ...job, group: 'ab'[index] })),
    };
    expect([grouped, jobs].map((source) => got(simulate(policy, source, MS).run, 'one'))).toEqual([
      expect.closeTo(0.5, 1.7),
      expect.closeTo(1 / 11, 1.7),
    ]);
  });

  test('nice 19 and nice 0 in groups of their own get 50% each', () => {
    const jobs = [
      { name: 'A', group: 'a', nice: 19 },
      { name: 'B', group: 'b' },
    ];
    expect(got(simulate(policy, { groups: [{ name: 'a' }, { name: 'b' }], jobs }, MS).run, 'A')).toBeCloseTo(0.5, 1.7);
  });

  test('50 ms of work under a quota of 10 finishes at 410 ms, after 4 throttles', () => {
    const { run } = simulate(policy, limited({ quota: 10 }, { work: 50 }), 410);
    expect(measuresOf(run, 'A')).toMatchObject({ finish: 410, wait: 360, throttled: 360, fair: 50 });
    expect(groupOf(run, 'g')).toMatchObject({ throttles: 4, throttled: 360, cpu: 50 });
  });
});

test('cpu.weight is scaled by 1024 / 100 and rounded, and a group has the default that a job has', () => {
  const weights = (groups, job = {}) =>
    toWorkload(
      scenarioOf({ groups: groups.map((keys, index) => ({ name: index, ...keys })), jobs: [{ name: 'A', ...job }] }),
    ).groups.map(({ weight }) => weight);
  expect(weights([{ 'cpu.weight': 1 }, { 'cpu.weight': 300 }, { 'cpu.weight': 10_000 }, { nice: 5 }, {}])).toEqual([
    10, 3072, 102_400, 335, 1024,
  ]);
  expect([weights([{}], { tickets: 7 }), weights([{}, { tickets: 7 }])]).toEqual([[100], [100, 7]]);
});

test('a share is the product of w / W over 16 levels', () => {
  const groups = Array.from({ length: 16 }, (_, level) => ({
    name: `g${level}`,
    group: level > 0 ? `g${level - 1}` : undefined,
  }));
  const jobs = [{ name: 'top' }, ...groups.map(({ name }) => ({ name: `in ${name}`, group: name }))];
  const { run } = simulate('stride', { groups, jobs }, 2 ** 16);
  expect([share(run, 'in g15'), jobOf(run, 'in g15').cpuTime, jobOf(run, 'top').cpuTime]).toEqual([
    2 ** -16,
    1,
    2 ** 15,
  ]);
});

test.each(['stride:join=global,quantum=3', 'stride:join=min', 'cfs:join=zero'])(
  'under %s, one group around all the jobs changes nothing',
  (policy) => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const wrapped = {
          ...source,
          groups: [{ name: 'all' }],
          jobs: source.jobs.map((job) => ({ ...job, group: 'all' })),
        };
        expect(simulate(policy, wrapped, 300).order).toEqual(simulate(policy, source, 300).order);
      }),
      seeded(40),
    );
  },
);

test('the turn is the shortest that any level grants', () => {
  const groups = [{ name: 'g' }];
  const { turns, run } = simulate('cfs', { groups, jobs: [{ name: 'w', count: 4, group: 'g' }, { name: 'B' }] }, 36);
  // The group is granted 48 / 2 and its jobs 48 / 4.
  expect(turns).toEqual(['w112', 'B24']);
  expect(why(run)).toContain('Slice: 48 × 1024/2048 = 24 ms, cut to 12 by a shorter one.');
});

describe('an exact quota', () => {
  test('cuts a turn short, but its release does not', () => {
    const source = { groups: [{ name: 'g', quota: 10 }], jobs: [{ name: 'A', group: 'g' }, { name: 'B' }] };
    expect(simulate('stride:quantum=40', source, 140).turns).toEqual(['A10', 'B120', 'A10']);
  });

  test('that runs out at the refill throttles nothing', () => {
    const { run, turns } = simulate('stride', limited({ quota: 10 }, { arrive: 90 }), 150);
    expect([turns, groupOf(run, 'g').throttles]).toEqual([['A20'], 0]);
  });

  test('holds up a job that wakes after it was used', () => {
    const { run, turns } = simulate('stride', limited({ quota: 10 }, { run: 10, sleep: 30 }), 110);
    expect([turns, groupOf(run, 'g')]).toMatchObject([['A10', 'A10'], { throttles: 1, throttled: 60 }]);
  });

  test('can be raised and lifted by events', () => {
    const events = [
      { at: 50, group: 'g', quota: 20 },
      { at: 150, group: 'g', quota: 'max' },
    ];
    expect(simulate('stride', limited({ quota: 10 }, {}, { events }), 300).turns).toEqual([
      'A10',
      'A20',
      'A20',
      'A150',
    ]);
  });

  test("shortens the sum in stride's reason", () => {
    const source = {
      groups: [{ name: 'g', quota: 3, tickets: 100 }],
      jobs: [{ name: 'A', group: 'g' }, { name: 'B' }],
    };
    expect(why(start('stride:quantum=10', source))).toContain('0 + 100 × 3/10 = 30.');
  });
});

test("the kernel's quota overruns to a timer tick, and a debt takes as many refills as it needs", () => {
  // At 100 Hz it runs 10 ms on a quota of 3. Refills at 100 and 200 pay 6 of the 7, and the third leaves some over.
  const run = start('linux-cfs:hz=100', limited({ quota: 3 }));
  expect(turnsOf(advance(run, 50))).toEqual(['A10']);
  expect(whyWaiting(run.jobs[0], run)).toContain('g is throttled until 300 ms');
  expect([advance(run, 251).indexOf('A'), groupOf(run, 'g').throttles]).toEqual([250, 3]);
});

test.each([
  ['inner', 100, 40],
  ['outer', 40, 100],
])('of two nested groups that are throttled, %s holds a job up if it is released last', (last, inner, outer) => {
  // A uses up both quotas in its first 10 ms. One group is released at 40 ms, and A must wait for the other at 100.
  const run = start('stride', {
    groups: [
      { name: 'outer', quota: 10, period: outer },
      { name: 'inner', group: 'outer', quota: 10, period: inner },
    ],
    jobs: [{ name: 'A', group: 'inner' }],
  });
  expect(turnsOf(advance(run, 20))).toEqual(['A10']);
  expect(run.groupEntities.map(({ quota }) => quota.isThrottled)).toEqual([true, true]);
  expect(throttledBy(run.jobs[0]).name).toBe(last);
  expect(whyWaiting(run.jobs[0], run)).toBe(
    `A cannot run: ${last} is throttled until 100 ms. It has used its quota of 10 ms.`,
  );
  expect(20 + advance(run, 81).indexOf('A')).toBe(100);
});

describe('the new-job problem', () => {
  const late = {
    groups: [{ name: 'g', tickets: 100 }],
    jobs: [...TRIO, { name: 'D', count: 2, group: 'g', arrive: 80 }],
  };

  test('a group that joins at pass 0 takes the CPU for the 20 ms that a job does', () => {
    const { run } = simulate('stride', late, 80);
    expect(monopolyOf(run)).toMatchObject({ newcomers: [{ name: 'g' }], remainingMs: 20, isEstimate: false });
    expect(whyPlaced(jobOf(run, 'D1'), run)).toBe(
      'D1 joined at 80 ms, and brought in its group. g joined at 80 ms with pass 0, as all new groups do.',
    );
    expect(advance(run, 21).join('')).toBe(`${'D1D2'.repeat(10)}A`);
    expect(monopolyOf(simulate('stride:join=min', late, 80).run)).toBeUndefined();
  });

  test("a job that joins a group takes only the group's share, and is warned of while another group runs", () => {
    const source = {
      groups: [{ name: 'g' }],
      jobs: [{ name: 'A', group: 'g' }, { name: 'B' }, { name: 'C', group: 'g', arrive: 40 }],
    };
    const { run } = simulate('stride', source, 41);
    expect([run.cpus[0].running.name, monopolyOf(run)]).toMatchObject([
      'B',
      { newcomers: [{ name: 'C' }], group: { name: 'g' }, ranMs: 1, remainingMs: 19 },
    ]);
    expect(advance(run, 40).join('')).toBe(`${'BC'.repeat(19)}BA`);
  });
});

test.each([...NAMES, 'mlfq'])(
  'under %s, whatever happens in a tree can be explained, and no winner is said to wait',
  (policy) => {
    fc.assert(
      fc.property(anyTree, (source) => {
        for (const run = start(policy, source); run.now < 150; run.step()) {
          checkInvariants(run);
          const runnable = [...run.jobs, ...run.groupEntities].filter(({ state }) => state === 'runnable');
          const waiting = runnable.filter((entity) => !run.isRunning(entity));
          const texts = [
            run.cpus[0].running ? why(run) : '',
            monopolyOf(run)?.cause,
            ...runnable.map((entity) => whyPlaced(entity, run)),
            ...waiting.map((entity) => whyWaiting(entity, run)),
          ];
          const untrue = waiting.filter(
            (entity) => whyWaiting(entity, run).includes('throttled') !== Boolean(throttledBy(entity)),
          );
          const winners = runnable.filter(
            (entity) => run.isRunning(entity) && texts.join(' ').includes(`${entity.name} waits`),
          );
          if (
            /undefined|NaN|Infinity|\b(g\d|[A-I]) waits\./.test(texts.join(' ')) ||
            untrue.length + winners.length > 0
          )
            expect.fail(texts.join('\n'));
        }
      }),
      seeded(25),
    );
  },
);

describe("a user's policy, unchanged", () => {
  const runOf = (code, source, onLog) => {
    const { catalog, spec } = loadUserPolicy(code);
    return new Simulation(toWorkload(scenarioOf(source)), catalog.prepare(spec).create, onLog);
  };
  const NESTED = {
    groups: [{ name: 'g' }],
    jobs: [{ name: 'A', group: 'g' }, { name: 'B', group: 'g' }, { name: 'C' }],
  };

  test('the stride template makes the schedule of the bundled stride', () => {
    fc.assert(
      fc.property(anyTree, ({ jobs, ...rest }) => {
        const source = { ...rest, jobs: jobs.map((job) => ({ ...job, pass: undefined })) };
        expect(advance(runOf(TEMPLATE, source), 300)).toEqual(simulate('stride', source, 300).order);
      }),
      seeded(40),
    );
  });

  test('round robin goes round in each queue, with its list in a top-level variable', () => {
    const code = `const queue = [];\n${policyWithHooks('enqueue: (job) => queue.push(job)', 'pick(cpu) { if (cpu.running) queue.push(queue.shift()); return queue[0]; }')}`;
    expect(advance(runOf(code, NESTED), 8).join('')).toBe('ACBCACBC');
  });

  test('sees a throttled group as a sleeper, and cannot make its release end a turn', () => {
    const lines = [];
    const code = policyWithHooks(
      'slice: () => 30',
      'enqueue(job, cpu, how) { console.log(cpu.now, job.name, how); cpu.resched(); }',
      'dequeue: (job, cpu, how) => console.log(cpu.now, job.name, how)',
      'preempts: () => true',
    );
    const run = runOf(
      code,
      { groups: [{ name: 'g', quota: 5, period: 20 }], jobs: [{ name: 'A', group: 'g' }, { name: 'B' }] },
      (line) => lines.push(line),
    );
    expect(turnsOf(advance(run, 36))).toEqual(['A5', 'B30', 'A1']);
    expect(lines).toEqual(['0 A arrive', '0 g arrive', '0 B arrive', '5 g sleep', '20 g wake']);
  });

  test('a mistake names the group in whose queue it was made', () => {
    const run = runOf(policyWithHooks("charge(job) { if (job.name === 'A') throw new Error('no') }"), NESTED);
    run.step();
    expect(run.fault.message).toMatch(/mine\.js:4: in charge at 1 ms, for the group g: Error: no\.$/);
  });
});
