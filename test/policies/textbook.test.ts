import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { weightOfNice } from '../../source/engine/nice.ts';
import { PythonRandom } from '../../source/engine/random.ts';
import { seeded } from '../support/arbitraries.ts';
import {
  advance,
  counterOf,
  equalJobs,
  LATECOMER,
  measuresOf,
  simulate,
  start,
  TRIO,
  why,
} from '../support/simulate.ts';

const withTickets = (...tickets) => tickets.map((count, index) => ({ name: 'ABC'[index], tickets: count }));

describe('stride', () => {
  test("the trio gives the book's figure 9.3", () => {
    const run = start('stride', TRIO);
    const rows = Array.from(
      { length: 9 },
      () => `${[...'ABC'].map((name) => counterOf(run, name))} ${advance(run, 1)}`,
    );
    expect(rows).toEqual([
      '0,0,0 A',
      '100,0,0 B',
      '100,200,0 C',
      '100,200,40 C',
      '100,200,80 C',
      '100,200,120 A',
      '200,200,120 C',
      '200,200,160 C',
      '200,200,200 A',
    ]);
    expect(simulate('stride', TRIO, 24).order.join('')).toBe('ABCCCACC'.repeat(3));
  });

  test('the trio under the global rule', () => {
    expect(simulate('stride:join=global', TRIO, 8).order.join('')).toBe('CCACCABC');
  });

  test.each([
    ['zero', 20],
    ['min', 1],
    ['global', 1],
  ])("with join=%s a latecomer's longest run is %i ms", (join, ms) => {
    expect(measuresOf(simulate(`stride:join=${join}`, LATECOMER, 400).run, 'D').longestRun).toBe(ms);
  });

  test('tickets 3, 7 and 11 come out exact after every 21 ms, for ten million ticks', () => {
    const run = start('stride', withTickets(3, 7, 11));
    let exactCycles = 0;
    for (let cycle = 1; cycle <= 480_000; cycle++) {
      for (let ms = 0; ms < 21; ms++) run.step();
      exactCycles += Number(
        run.cpus[0].running.name === 'A' && run.jobs.every((job) => job.cpuTime === job.weight * cycle),
      );
    }
    expect(exactCycles).toBe(480_000);
  });

  test('a stride below 1 is not truncated', () => {
    expect(simulate('stride', withTickets(30_000, 10_000), 400).run.jobs.map((job) => job.cpuTime)).toEqual([300, 100]);
  });

  test('two jobs that start together are never more than a quantum from their ratio', () => {
    const tickets = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 1e9 }));
    const rule = fc.constantFrom('zero', 'min', 'global');
    fc.assert(
      fc.property(tickets, tickets, fc.integer({ min: 1, max: 10 }), rule, (a, b, quantum, join) => {
        const run = start(`stride:quantum=${quantum},join=${join}`, withTickets(a, b));
        let worst = 0;
        for (; run.now < 2000; run.step())
          worst = Math.max(worst, Math.abs(run.jobs[0].cpuTime - (run.now * a) / (a + b)));
        expect(worst).toBeLessThanOrEqual(quantum);
      }),
      seeded(),
    );
  });

  test('it explains a tie, a clear win and a turn in progress', () => {
    expect(why(start('stride', TRIO))).toBe('A runs: its pass 0 ties with B and C. It is listed first. 0 + 100 = 100.');
    expect(why(simulate('stride', TRIO, 3).run)).toBe(
      'C runs: its pass 40 is the lowest (next is A, 100). 40 + 40 = 80.',
    );
    expect(why(simulate('stride:quantum=4', TRIO, 1).run)).toContain(
      '1 ms of its 4 ms quantum are used. Each adds 100 / 4 = 25',
    );
  });
});

describe('cfs', () => {
  test('each nice level weighs about 1.25 times the next', () => {
    expect([-20, -5, 0, 19].map(weightOfNice)).toEqual([88761, 3121, 1024, 15]);
    for (let nice = -20; nice < 19; nice++)
      expect(Math.abs(weightOfNice(nice) / weightOfNice(nice + 1) - 1.25)).toBeLessThan(0.06);
  });

  test('four equal jobs get 12 ms, and the last two 24', () => {
    const jobs = [...equalJobs(2), { name: 'C', work: 12 }, { name: 'D', work: 12 }];
    expect(simulate('cfs', jobs, 96).turns).toEqual(['A12', 'B12', 'C12', 'D12', 'A24', 'B24']);
  });

  test('ten equal jobs get 6 ms, not 4.8', () => {
    expect(simulate('cfs', equalJobs(10), 60).turns).toEqual([...'ABCDEFGHIJ'].map((name) => `${name}6`));
    expect(why(start('cfs', equalJobs(10)))).toContain('48 × 1024/10240 = 4.8 ms, raised to the granularity, 6 ms.');
  });

  test('nice -5 and nice 0 get slices of 36.14 and 11.86, run as 36 and 12', () => {
    const run = start('cfs', [
      { name: 'A', nice: -5 },
      { name: 'B', nice: 0 },
    ]);
    expect(why(run)).toContain('48 × 3121/4145 = 36.14 ms, run as 36.');
    expect(advance(run, 36).join('')).toBe('A'.repeat(36));
    expect(why(run)).toContain('48 × 1024/4145 = 11.86 ms, run as 12.');
    expect(advance(run, 13).join('')).toBe(`${'B'.repeat(12)}A`);
  });

  test('half a tick rounds up, and a slice is at least one tick', () => {
    expect(simulate('cfs:sched_latency=5,min_granularity=1', equalJobs(2), 6).turns).toEqual(['A3', 'B3']);
    expect(simulate('cfs:latency=0.2,granularity=0.1', equalJobs(2), 2).turns).toEqual(['A1', 'B1']);
  });

  test.each([
    [-2, 6.456],
    [2, 15.634],
  ])('10 ms at nice %i add %f to vruntime', (nice, vruntime) => {
    expect(counterOf(simulate('cfs', [{ name: 'A', nice }], 10).run, 'A')).toBeCloseTo(vruntime, 3);
  });

  test('after 1000 ms alone, A waits about that long for a newcomer from zero, and one slice for one from the lowest', () => {
    const wait = (join) =>
      measuresOf(simulate(`cfs:join=${join}`, [{ name: 'A' }, { name: 'B', arrive: 1000 }], 3000).run, 'A').longestWait;
    expect(Math.abs(wait('zero') - 1000)).toBeLessThanOrEqual(24);
    expect(wait('min')).toBe(24);
  });
});

describe('lottery', () => {
  // The last two are from Python 3.11: random.Random(seed).random().
  test.each([
    [0, 0.8444218515250481],
    [1, 0.13436424411240122],
    [-1, 0.13436424411240122],
    [2 ** 40 + 5, 0.5043802970418443],
  ])("seed %i starts as Python's does", (seed, first) => {
    expect(new PythonRandom(seed).next()).toBe(first);
  });

  test('it takes ticket floor(u × W), and says so', () => {
    expect(why(start('lottery', TRIO))).toBe(
      'C runs: it holds 150..399, and ticket 337 won. Draw: floor(0.8444 × 400) = 337.',
    );
  });

  test('the product on screen always gives the ticket', () => {
    const run = start('lottery', withTickets(300, 250));
    for (; run.now < 5000; run.step()) {
      const [u, total, ticket] = /floor\((.+) × (.+)\) = (\d+)/.exec(why(run)).slice(1).map(Number);
      expect(Math.floor(u * total)).toBe(ticket);
    }
  });

  test.each([
    [10, 0.8238],
    [100, 0.9437],
  ])('for two jobs of %i ms, first finish / second finish averages %f', (work, expected) => {
    const seeds = 3000;
    let sum = 0;
    for (let seed = 0; seed < seeds; seed++) {
      const { run } = simulate('lottery', { seed, jobs: equalJobs(2, { tickets: 100, work }) }, 2 * work);
      sum += Math.min(...run.jobs.map((job) => job.leftAt)) / (2 * work);
    }
    // Three standard errors: one ratio's deviation is about 0.4 / sqrt(work).
    expect(Math.abs(sum / seeds - expected)).toBeLessThan((3 * 0.4) / Math.sqrt(work * seeds));
  });
});
