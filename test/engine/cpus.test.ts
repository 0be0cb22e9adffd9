import { describe, expect, test } from 'vitest';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { groupMetrics, totalsOf } from '../../source/engine/metrics/metrics.ts';
import { simulate as simulateInLibrary } from '../../source/index.ts';
import { EXAMPLE_SPECS, POLICY_SPECS } from '../support/arbitraries.ts';
import { counterOf, equalJobs, jobOf, measuresOf, simulateCpus, TRIO } from '../support/simulate.ts';

const play = (policy, source, ms) => simulateCpus(policy, { cpus: 2, ...source }, ms, checkInvariants);
const runFor = (policy, source, ms) => play(policy, source, ms).run;
const scheduleOf = (source, ms, policy = 'stride:quantum=10') => play(policy, source, ms).strips;
const cpusAt = (ms, source, policy = 'stride') => runFor(policy, source, ms).jobs.map(({ cpuId }) => cpuId);
const metric = (run, key) => run.jobs.map(({ name }) => measuresOf(run, name)[key]);
const groupsOf = (run) => run.groupEntities.map((group) => groupMetrics(run, group));
const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe('the worked cases', () => {
  test.each([...POLICY_SPECS, ...EXAMPLE_SPECS])('under %s, nice 0 and nice 19 get a CPU each', (policy) => {
    const jobs = [{ name: 'A' }, { name: 'B', nice: 19 }];
    expect(scheduleOf({ jobs }, 100, policy)).toEqual(['A'.repeat(100), 'B'.repeat(100)]);
  });

  test('three equal jobs on two CPUs get 2/3 of one each, but only with balancing', () => {
    for (const cpu of metric(runFor('cfs', { jobs: equalJobs(3) }, 2000), 'cpu'))
      expect(Math.abs(cpu / 2000 - 2 / 3)).toBeLessThanOrEqual(0.03);
    const unbalanced = metric(runFor('cfs', { jobs: equalJobs(3), balance: 'off' }, 2000), 'cpu');
    // Two jobs that take turns of 24 ms are never further than that apart.
    [1000, 2000, 1000].forEach((ms, index) => void expect(Math.abs(unbalanced[index] - ms)).toBeLessThanOrEqual(12));
  });

  test('of the trio, C is due a whole CPU, and B starts beside C and moves at 40 ms', () => {
    expect(metric(runFor('stride', { jobs: TRIO }, 300), 'fair')).toEqual(near([200, 100, 300]));
    expect([39, 40].map((ms) => cpusAt(ms, { jobs: TRIO }))).toEqual([
      [0, 1, 1],
      [0, 0, 1],
    ]);
  });

  test.each([
    ['zero', 20],
    ['min', 1],
  ])('under join=%s, B then keeps A waiting for %d ms', (join, ms) => {
    expect(measuresOf(runFor(`stride:join=${join}`, { jobs: TRIO }, 200), 'A').longestWait).toBe(ms);
  });

  test.each(['lottery', 'stride', 'cfs', 'linux-cfs', 'eevdf'])(
    'under %s, a heavy group of one job gets one CPU, and a light group of six gets the other three',
    (policy) => {
      const groups = [
        { name: 'one', 'cpu.weight': 800 },
        { name: 'six', 'cpu.weight': 100 },
      ];
      const jobs = [{ name: 'X', group: 'one' }, ...equalJobs(6, { group: 'six' })];
      expect(groupsOf(runFor(policy, { cpus: 4, groups, jobs }, 400))).toMatchObject([
        { cpu: 400, fair: 400 },
        { cpu: 1200, fair: 1200 },
      ]);
    },
  );

  const inGroup = (limit, count, job, ms) =>
    runFor(
      'stride',
      { cpus: count, groups: [{ name: 'g', ...limit }], jobs: equalJobs(count, { group: 'g', ...job }) },
      ms,
    );

  test('four jobs of 20 ms spend a quota of 50 together, and the first CPUs get its last ms', () => {
    expect(metric(inGroup({ quota: 50 }, 4, { work: 20 }, 120), 'finish')).toEqual([107, 107, 108, 108]);
    expect(metric(inGroup({}, 4, { work: 20 }, 120), 'finish')).toEqual([20, 20, 20, 20]);
  });

  test.each([
    ['500m', [112, 112, 113, 113]],
    [1, [25, 25, 25, 25]],
  ])('with a limit of %s, four threads answer in %j ms', (limit, latencies) => {
    expect(metric(inGroup({ limit }, 4, { run: 25, every: 300 }, 900), 'latency')).toEqual(
      latencies.map((ms) => ({ count: 3, mean: ms, p50: ms, p99: ms, max: ms, unfinished: 0 })),
    );
  });

  test('eight endless jobs with a limit of one CPU run for 1 s in each, and are throttled for 7', () => {
    expect(groupsOf(inGroup({ limit: 1 }, 8, {}, 1000))).toMatchObject([
      { cpu: 1000, throttled: 7000, throttles: 10, periods: 10 },
    ]);
  });
});

describe('a job that arrives', () => {
  test('goes to the first idle CPU, and else to the least loaded', () => {
    const jobs = [300, 100, 200, 150, 100].map((tickets, index) => ({ name: 'ABCDE'[index], tickets }));
    expect(cpusAt(0, { cpus: 3, jobs })).toEqual([0, 1, 2, 1, 2]);
  });

  test('goes, between equal loads, where the jobs changed longest ago, and then to the lower number', () => {
    const jobs = [{ name: 'A', work: 2 }, { name: 'B' }, { name: 'C', arrive: 3 }, { name: 'D', arrive: 5 }];
    expect(cpusAt(5, { jobs })).toEqual([0, 1, 0, 1]);
    expect(cpusAt(0, { jobs: equalJobs(3) })).toEqual([0, 1, 0]);
  });

  test('keeps to its affinity, even while other CPUs idle', () => {
    const run = runFor('stride', { cpus: 4, jobs: equalJobs(3, { affinity: [3, 1] }) }, 100);
    expect(run.cpus.map(({ running }) => running !== undefined)).toEqual([false, true, false, true]);
    expect(totalsOf(run).idle).toBe(200);
    // Ideal sharing knows nothing of affinity.
    expect(metric(run, 'fair')).toEqual([100, 100, 100]);
  });

  test('takes a CPU whose jobs are all throttled for idle', () => {
    const jobs = [
      { name: 'A', group: 'g' },
      { name: 'B', arrive: 3 },
    ];
    expect(scheduleOf({ groups: [{ name: 'g', quota: 2 }], jobs }, 5)).toEqual(['AA-BB', '-----']);
  });
});

describe('a job that wakes', () => {
  const sleeper = { name: 'S', run: 1, sleep: 3 };

  test('goes back to its last CPU if that is idle', () => {
    expect(scheduleOf({ jobs: [{ name: 'A', work: 1 }, sleeper] }, 5)).toEqual(['A----', 'S---S']);
  });

  test('goes else to the first idle CPU, which is a migration', () => {
    const { run, strips } = play('stride', { cpus: 3, jobs: [sleeper, { name: 'A', arrive: 2 }] }, 5);
    expect(strips).toEqual(['S-AAA', '----S', '-----']);
    expect(metric(run, 'migrations')).toEqual([1, 0]);
  });

  test('goes to its last CPU if none is idle, even if another has less load', () => {
    expect(cpusAt(4, { jobs: [sleeper, { name: 'B', nice: 19 }, { name: 'A', arrive: 2 }] })).toEqual([0, 1, 0]);
  });

  test('stays where it is delayed', () => {
    // S runs first, and so falls asleep ahead of its share.
    const jobs = [
      { name: 'S', run: 2, sleep: 1 },
      { name: 'A', affinity: 0 },
    ];
    expect(cpusAt(3, { jobs, balance: 'off' }, 'eevdf')).toEqual([0, 0]);
    expect(cpusAt(3, { jobs, balance: 'off' }, 'linux-cfs:arrival=wake')).toEqual([1, 0]);
  });
});

describe('an idle CPU', () => {
  /** It keeps the last CPU busy while the other jobs arrive, and leaves that CPU idle at 2 ms. */
  const blocker = (affinity = 1) => ({ name: 'X', nice: -20, work: 2, affinity });

  test('takes the waiting job that has been there longest', () => {
    const jobs = [blocker(), { name: 'A' }, { name: 'B', arrive: 1 }, { name: 'C' }];
    expect(scheduleOf({ jobs }, 4)).toEqual(['AAAA', 'XXCC']);
    expect(scheduleOf({ jobs, balance: 'off' }, 4)).toEqual(['AAAA', 'XX--']);
  });

  test('takes from the most loaded CPU that has a job which may move', () => {
    const jobsWith = (affinity) => [
      blocker(2),
      { name: 'A', affinity: 0 },
      { name: 'B', affinity: [0, 2] },
      { name: 'C', affinity: 1, nice: -1 },
      { name: 'D', affinity },
    ];
    expect(scheduleOf({ cpus: 3, jobs: jobsWith([1, 2]) }, 3)[2]).toBe('XXD');
    expect(scheduleOf({ cpus: 3, jobs: jobsWith(1) }, 3)[2]).toBe('XXB');
  });

  test('takes a running job only once that job has had to wait', () => {
    const jobs = [blocker(), { name: 'A' }, { name: 'B', affinity: 0 }];
    expect(scheduleOf({ jobs }, 8, 'stride:quantum=5')).toEqual(['AAAAABBB', 'XX----AA']);
  });

  test('takes no job that is throttled', () => {
    const jobs = [blocker(), ...equalJobs(2, { group: 'g' })];
    expect(cpusAt(50, { groups: [{ name: 'g', quota: 1 }], jobs })).toEqual([1, 0, 0]);
  });
});

describe('balancing', () => {
  test('moves one job at each multiple of the interval, running or not', () => {
    const source = { jobs: equalJobs(3), balance: 10 };
    const cpus = [9, 10, 20, 30].map((ms) => cpusAt(ms, source, 'fcfs').join(''));
    expect(cpus).toEqual(['010', '110', '100', '101']);
    expect(scheduleOf(source, 12, 'fcfs')[0]).toBe('AAAAAAAAAACC');
  });

  test("moves no job whose part is more than the gap between the CPUs' loads", () => {
    const jobsWith = (tickets) => [{ name: 'A' }, { name: 'B', tickets }, { name: 'C' }];
    expect([100, 101].map((tickets) => cpusAt(40, { jobs: jobsWith(tickets) })[0])).toEqual([1, 0]);
  });

  test("counts a job's part through its group", () => {
    // The group's 200 tickets are all on CPU 0, so A and C count for 100 each, however heavy they are inside it.
    const inGroup = equalJobs(2, { group: 'g', tickets: 5000 });
    const jobs = [{ name: 'X', affinity: 1 }, inGroup[0], { ...inGroup[1], affinity: 0 }];
    expect(cpusAt(40, { groups: [{ name: 'g', tickets: 200 }], jobs })).toEqual([1, 1, 0]);
  });

  test('lets the next CPU try if the least loaded can take nothing', () => {
    const jobs = [{ name: 'A', affinity: [0, 1] }, ...equalJobs(3, { affinity: [0, 1] }).slice(1)];
    expect(cpusAt(40, { cpus: 3, jobs })).toEqual([1, 1, 0]);
  });
});

describe('a job that moves', () => {
  // By 40 ms, A has run for 40 ms on CPU 0 with a stride of 100. B's stride is 200.
  test.each([
    ['stride:join=zero', 0],
    ['stride:join=min', 4000],
    ['stride:join=global', 4200],
    ['cfs:join=zero', 0],
    ['cfs:join=min', 409.6],
  ])('arrives under %s with the counter %d, whatever the scenario gave it', (policy, counter) => {
    const jobs = TRIO.map((job) => (job.name === 'B' ? { ...job, pass: 70, vruntime: 7 } : job));
    expect(counterOf(runFor(policy, { jobs }, 40), 'B')).toBeCloseTo(counter, 9);
  });

  test('wakes with its old pass on a CPU that it has been on', () => {
    // A had half of CPU 0 until 40 ms, and comes back after B and C have each moved.
    const run = runFor('stride', { jobs: equalJobs(3, { tickets: 100 }) }, 160);
    expect([jobOf(run, 'A').cpuId, counterOf(run, 'A')]).toEqual([0, 2000]);
  });

  /** How A stands in its queue at 40 ms, if it stays on CPU 0 and if it has just moved to CPU 1. */
  const stayedAndMoved = (policy, read) =>
    ['off', 40].map((balance, cpu) => {
      const run = runFor(policy, { jobs: [{ name: 'A', nice: 1 }, ...equalJobs(3).slice(1)], balance }, 40);
      const { queue } = run.cpus[cpu].root.scheduler.state;
      return read(queue, queue.recordOf(run.jobs[0]));
    });

  test('keeps its distance from min_vruntime under linux-cfs', () => {
    const [stayed, moved] = stayedAndMoved('linux-cfs', (queue, { vruntime }) => vruntime - queue.minVruntime);
    expect(stayed).toBeGreaterThan(1);
    expect(moved).toBeCloseTo(stayed, 9);
  });

  test("gets no more than a sleeper's credit under linux-cfs, if it wakes on another CPU", () => {
    // S sleeps at vruntime 25, and A takes min_vruntime to 51. On the unused CPU, min_vruntime is 0.
    const jobs = [
      { name: 'S', run: 1, sleep: 3 },
      { name: 'A', arrive: 2 },
    ];
    expect(counterOf(runFor('linux-cfs', { jobs }, 4), 'S')).toBe(-12);
  });

  test.each(['eevdf', 'eevdf:kernel=6.18', 'eevdf:kernel=7.2'])('keeps its lag under %s', (policy) => {
    const [stayed, moved] = stayedAndMoved(policy, (queue, { vruntime, deadline }) => ({
      lag: queue.V - vruntime,
      toDeadline: deadline - vruntime,
    }));
    expect(Math.abs(stayed.lag)).toBeGreaterThan(0.01);
    // Unlike a new job, it has a whole slice to its deadline.
    expect([moved.lag, moved.toDeadline]).toEqual(near([stayed.lag, (2.8 * 1024) / 820]));
  });

  test("is, to a user's policy on each CPU, a job that arrives, sleeps and wakes", () => {
    const calls = [];
    const note = (hook) => (job, cpu, detail) => {
      if (job.name === 'S') calls.push(`${cpu.now} ms, CPU ${cpu.id}: ${hook} ${detail ?? ''}`.trim());
    };
    const hooks = Object.fromEntries(['enqueue', 'dequeue', 'reweigh', 'forget'].map((hook) => [hook, note(hook)]));
    const jobs = [
      { name: 'S', tickets: 100, run: 1, sleep: 3, work: 3 },
      { name: 'A', arrive: 2, work: 4 },
      { name: 'B', arrive: 7, work: 4, affinity: 1 },
    ];
    const events = [{ at: 6, job: 'S', tickets: 7 }];
    simulateInLibrary({ cpus: 2, jobs, events }, () => ({ pick: (cpu) => cpu.runnable[0], ...hooks }));
    expect(calls).toEqual([
      '0 ms, CPU 0: enqueue arrive',
      '1 ms, CPU 0: dequeue sleep',
      '4 ms, CPU 1: enqueue arrive',
      '5 ms, CPU 1: dequeue sleep',
      '6 ms, CPU 1: reweigh 100',
      // CPU 0 hears of the new weight as the job comes back.
      '8 ms, CPU 0: reweigh 100',
      '8 ms, CPU 0: enqueue wake',
      '9 ms, CPU 0: dequeue finish',
      '9 ms, CPU 1: forget',
    ]);
  });
});

describe("a group's weight", () => {
  const nested = {
    groups: [
      { name: 'outer', tickets: 600 },
      { name: 'inner', tickets: 300, group: 'outer' },
    ],
    jobs: [
      { name: 'A', group: 'inner', tickets: 10, affinity: 0 },
      { name: 'B', group: 'inner', tickets: 20, affinity: 1, work: 5 },
      { name: 'C', group: 'outer', tickets: 700, affinity: 0 },
    ],
  };
  const partsAt = (ms, source) => {
    const run = runFor('stride', source, ms);
    return run.groupEntities.flatMap((group) => run.entitiesOf(group).map(({ weight }) => weight));
  };

  test('is split by the weight inside it on each CPU, from the bottom up', () => {
    // The inner group has 100 and 200, so the outer has 800 inside it on CPU 0, and 200 on CPU 1.
    expect(partsAt(0, nested)).toEqual(near([480, 120, 100, 200]));
    // Where a group is empty, it keeps its last part.
    expect(partsAt(5, nested)).toEqual(near([600, 120, 300, 200]));
    const events = [{ at: 1, group: 'inner', tickets: 2100 }];
    expect(partsAt(1, { ...nested, events })).toEqual(near([300, 300, 700, 1400]));
  });

  test.each(['stride:quantum=10', 'lottery:quantum=10', 'cfs', 'linux-cfs', 'eevdf:slice=50'])(
    'is split anew under %s without ending a turn',
    (policy) => {
      const jobs = [
        { name: 'A', group: 'g' },
        { name: 'B', group: 'g', work: 5 },
      ];
      const { root } = runFor(policy, { groups: [{ name: 'g' }], jobs }, 6).cpus[0];
      expect([root.load, root.turn]).toEqual([1024, 6]);
    },
  );

  test('is rounded by a lottery, to at least one ticket', () => {
    const jobs = [...equalJobs(3, { group: 'g' }), { name: 'X', tickets: 1, affinity: 0 }];
    const source = { cpus: 3, groups: [{ name: 'g', tickets: 1 }], jobs };
    // CPU 0 draws first, and of its two tickets the group holds number 0.
    expect([0, 1].map((draw) => scheduleOf(source, 1, `lottery:draws=${draw}`)[0])).toEqual(['A', 'X']);
  });
});

describe.each(['linux-cfs', 'eevdf:slice=50'])("the kernel's quota under %s", (policy) => {
  // CPU 0 takes 5 ms of the pool, and CPU 1 the last. Each overruns by 3 ms, until a timer tick at 8 and at 4 ms.
  const source = {
    groups: [{ name: 'g', quota: 6 }],
    jobs: [
      { name: 'A', group: 'g', affinity: 0 },
      { name: 'B', group: 'g', affinity: 1 },
    ],
  };

  test('throttles each CPU by itself, and releases them in that order while the pool lasts', () => {
    const { run, strips } = play(policy, source, 105);
    expect(strips.map((strip) => strip.slice(0, 9))).toEqual(['AAAAAAAA-', 'BBBB-----']);
    expect(strips.map((strip) => strip.slice(99))).toEqual(['------', '-BBBB-']);
    expect(groupsOf(run)).toMatchObject([{ cpu: 16, throttles: 1, periods: 1, throttled: 97 + 96 + 1 }]);
  });

  test('keeps a job from moving to a CPU on which its group is throttled', () => {
    expect(cpusAt(7, { ...source, jobs: [...source.jobs, { name: 'C', group: 'g' }] }, policy)).toEqual([0, 1, 0]);
  });
});

test('periods are counted while a group has work, and for one more', () => {
  const source = {
    groups: [{ name: 'g', quota: 50 }],
    jobs: [{ name: 'A', group: 'g', arrive: 250, run: 10, every: 500 }],
  };
  const periods = [299, 300, 400, 799, 800, 1200].map((ms) => groupsOf(runFor('stride', source, ms))[0].periods);
  expect(periods).toEqual([0, 1, 2, 2, 3, 4]);
});

test('a group is due at most a CPU for each job, and what it cannot use goes to the rest', () => {
  const groups = [{ name: 'g', tickets: 9000 }];
  const jobs = [
    { name: 'A', group: 'g', tickets: 1 },
    { name: 'B', group: 'g', tickets: 99 },
    { name: 'C', tickets: 100 },
    { name: 'D', tickets: 300 },
  ];
  expect(metric(runFor('stride', { cpus: 3, groups, jobs }, 100), 'fair')).toEqual(near([100, 100, 25, 75]));
});
