import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Latencies } from '../../source/engine/metrics/latencies.ts';
import { groupMetrics } from '../../source/engine/metrics/metrics.ts';
import { Snapshot } from '../../source/replay/snapshot.ts';
import { seeded } from '../support/arbitraries.ts';
import { latencyFrom } from '../support/recount.ts';
import { measuresOf, simulate, simulateCpus, start } from '../support/simulate.ts';

const latencyAt = (ms, source, policy = 'stride') => measuresOf(simulate(policy, source, ms).run, 'A').latency;

describe('requests that come by the clock', () => {
  test('wake a job at its arrival and at each interval after', () => {
    const { order } = simulate('stride', [{ name: 'A', arrive: 1, run: [2, 1], every: 4 }], 11);
    expect(order.join('')).toBe('-AA--A---AA');
  });

  test('wait their turn, and those that are open at the end are unfinished', () => {
    // They come at 0, 2, 4, 6, 8 and 10 ms, and are done at 3, 6 and 9. The one at 10 ms has not had to wait yet.
    const jobs = [{ name: 'A', run: 3, every: 2 }];
    expect(latencyAt(10, jobs)).toEqual({ count: 3, mean: 4, p50: 4, p99: 5, max: 5, unfinished: 2 });
    expect(latencyAt(11, jobs).unfinished).toBe(3);
    expect(latencyAt(2, jobs)).toEqual({ count: 0, mean: null, p50: null, p99: null, max: null, unfinished: 1 });
  });

  test('are served without a sleep or a new turn if one comes just as the last is done', () => {
    const { order } = simulate('stride:quantum=5', [{ name: 'A', run: 2, every: 2 }, { name: 'B' }], 6);
    expect(order.join('')).toBe('AAAAAB');
  });

  test('stop coming when the job is killed', () => {
    const source = { jobs: [{ name: 'A', run: 3, every: 2 }], events: [{ at: 5, job: 'A', do: 'kill' }] };
    expect(latencyAt(50, source)).toMatchObject({ count: 1, unfinished: 2 });
  });

  test('pile up while an event holds the job asleep, and a wake brings none of its own', () => {
    const jobs = [{ name: 'A', run: 1, every: 4 }];
    const events = [
      { at: 2, job: 'A', do: 'wake' },
      { at: 3, job: 'A', do: 'sleep' },
      { at: 9, job: 'A', do: 'wake' },
    ];
    expect(simulate('stride', { jobs, events }, 13).order.join('')).toBe('A--------AA-A');
    expect(latencyAt(13, { jobs, events })).toMatchObject({ count: 4, mean: (1 + 6 + 3 + 1) / 4, max: 6 });
  });

  test('have their time split into queued, running, waiting and throttled', () => {
    // B runs first. A's first request is done at 5 ms. The second comes at 4, and the quota stops it from 6 to 20.
    const source = {
      groups: [{ name: 'g', quota: 4, period: 20 }],
      jobs: [
        { name: 'B', work: 2 },
        { name: 'A', group: 'g', run: 3, every: 4 },
      ],
    };
    const requestsAt = (ms) => simulate('fcfs', source, ms).run.jobs[1].requests;
    expect(requestsAt(5).last).toEqual({ cameAt: 0, latency: 5, queued: 0, running: 3, waiting: 2, throttled: 0 });
    expect(requestsAt(22).slowest).toEqual({
      cameAt: 4,
      latency: 18,
      queued: 1,
      running: 3,
      waiting: 0,
      throttled: 14,
    });
  });
});

test('each burst of a sleeper is a request, and a job that never sleeps has none', () => {
  // A arrives and wakes at 0 and 4 ms. The second time it waits for B, whose turn lasts from 1 to 6.
  const { run } = simulate('stride:quantum=5', [{ name: 'A', run: 1, sleep: 3 }, { name: 'B' }], 8);
  expect(measuresOf(run, 'A').latency).toEqual({ count: 2, mean: 2, p50: 1, p99: 3, max: 3, unfinished: 0 });
  expect(measuresOf(run, 'B').latency).toBeNull();
});

test("a group's latency is over the requests of all the jobs below it", () => {
  const groups = [{ name: 'outer' }, { name: 'inner', group: 'outer' }];
  const jobs = [
    { name: 'A', group: 'outer', run: 1, every: 10 },
    { name: 'B', group: 'inner', run: 5, every: 30 },
  ];
  const { run } = simulateCpus('stride', { cpus: 2, groups, jobs }, 30);
  expect(groupMetrics(run, run.groupEntities[0]).latency).toEqual(latencyFrom([1, 1, 1, 5], 0));
});

describe('jitter', () => {
  /** For each of three jobs, by how much its first 1000 requests were late. The first two are of one `count`. */
  function delays(policy, seed) {
    const job = { run: 1, every: 10, jitter: 4 };
    const jobs = [
      { name: 't', count: 2, ...job },
      { name: 'other', ...job },
    ];
    const late = [[], [], []];
    for (const run = start(policy, { seed, jobs }); run.now < 10_000; run.step())
      for (const { id, kind, at } of run.changes) if (kind !== 'sleep') late[id].push(at % 10);
    return late;
  }

  test('is even from 0 to its value', () => {
    const [late] = delays('stride', 0);
    const counts = [0, 1, 2, 3, 4].map((ms) => late.filter((each) => each === ms).length);
    expect(counts.reduce((sum, count) => sum + count)).toBe(1000);
    // That is three standard deviations of a binomial count.
    for (const count of counts) expect(Math.abs(count - 200)).toBeLessThan(3 * Math.sqrt(1000 * 0.2 * 0.8));
  });

  test('is the same within a count and under every policy, but not for another job or seed', () => {
    const [first, second, other] = delays('stride', 0);
    expect([second, delays('lottery', 0)[0]]).toEqual([first, first]);
    expect(other).not.toEqual(first);
    expect(delays('stride', 1)[0]).not.toEqual(first);
  });
});

describe('the histogram of latencies', () => {
  const histogramOf = (values) => {
    const latencies = new Latencies();
    for (const value of values) latencies.add(value);
    return latencies;
  };
  const figures = (all) => ({
    count: all.count,
    mean: all.sum / all.count,
    p50: all.percentile(50),
    p99: all.percentile(99),
    max: all.longest,
    unfinished: 0,
  });

  test('gives the percentiles of a sorted list, also when several are merged', () => {
    const values = fc.array(fc.oneof(fc.nat(9), fc.nat(1e7)), { minLength: 1, maxLength: 250, size: 'max' });
    fc.assert(
      fc.property(fc.array(values, { minLength: 1, maxLength: 3 }), (lists) => {
        expect(figures(Latencies.of(lists.map(histogramOf)))).toEqual(latencyFrom(lists.flat(), 0));
      }),
      seeded(),
    );
  });

  test('is exact up to 4096 different values, and then within 0.1% but for the mean and the longest', () => {
    const values = Array.from({ length: 20_000 }, (_, index) => 1 + ((index * 7919) % 1_000_003));
    const few = values.slice(0, 4096);
    expect(figures(histogramOf(few))).toEqual(latencyFrom(few, 0));

    const all = histogramOf(values);
    const { count, mean, max } = latencyFrom(values, 0);
    expect(figures(all)).toMatchObject({ count, mean, max });
    const sorted = values.toSorted((a, b) => a - b);
    for (let percent = 1; percent < 100; percent++)
      expect(Math.abs(all.percentile(percent) / sorted[percent * 200 - 1] - 1)).toBeLessThan(0.001);
  });
});

test('a run whose requests pile up keeps none of them', () => {
  const run = start('stride', { cpus: 2, jobs: [{ name: 'A', run: 2, every: 1 }] });
  const valuesKeptAt = (ms) => {
    while (run.now < ms) run.step();
    return new Snapshot(run, []).contents.flat().length;
  };
  const [early, late] = [valuesKeptAt(2 ** 18), valuesKeptAt(2 ** 19)];
  expect(measuresOf(run, 'A').latency).toMatchObject({ count: 2 ** 18, unfinished: 2 ** 18 });
  // All that has grown is the histogram, by a value and a count for each of the 512 steps of one more doubling.
  expect(late - early).toBeLessThanOrEqual(2 * 512);
});
