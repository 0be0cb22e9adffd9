import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Eevdf } from '../../source/policies/eevdf.ts';
import { anyScenario, SEEDED } from '../support/arbitraries.ts';
import { counterOf, equalJobs, jobOf, simulate, start } from '../support/simulate.ts';

const placed = (run, name) => run.scheduler.whyPlaced(jobOf(run, name));

describe('linux-cfs', () => {
  test('two equal jobs take turns of 16 ms, not 12', () => {
    expect(simulate('linux-cfs', equalJobs(2), 64).turns).toEqual(['B16', 'A16', 'B16', 'A16']);
    expect(simulate('linux-cfs:hz=1000', equalJobs(2), 26).turns).toEqual(['B13', 'A13']);
  });

  test('a newcomer pays a slice in advance, and does not preempt', () => {
    // A starts 24 in debt and runs for 101 ms; B's slice is 24 / 2.
    const { run } = simulate('linux-cfs', [{ name: 'A' }, { name: 'B', arrive: 101 }], 101);
    expect(counterOf(run, 'B')).toBe(137);
    expect(placed(run, 'B')).toBe(
      'B joined at 101 ms with min_vruntime 125 + start debit 12. It did not preempt A: it was 12 above, not over 4 below.',
    );
  });

  test('a sleeper gets half the latency as credit, and preempts', () => {
    const { run } = simulate('linux-cfs', [{ name: 'A' }, { name: 'S', run: 1, sleep: 100 }], 101);
    expect(run.running.name).toBe('S');
    expect(placed(run, 'S')).toBe(
      'S woke at 101 ms with min_vruntime 124 - credit 12. It preempted A: it was 12 below, which is over 4.',
    );
  });

  test('min_vruntime never goes back', () => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const run = start('linux-cfs', source);
        const values = [];
        for (; run.now < 400; run.step()) values.push(run.scheduler.minVruntime);
        expect(values).toEqual(values.toSorted((a, b) => a - b));
      }),
      SEEDED,
    );
  });
});

describe('eevdf', () => {
  test('lag is what the queue has had on average, less what the job has had', () => {
    const jobs = [0, 1, 2].map((id) => ({ id, weight: 1024, state: 'runnable' }));
    const scheduler = new Eevdf({ jobs, needResched: true }, { slice: 2.8, hz: 250 });
    for (const job of jobs) scheduler.enqueue(job, 'arrive');
    const lagsAfter30Ms = (job) => {
      expect(scheduler.pick()).toBe(job);
      for (let ms = 0; ms < 30; ms++) scheduler.charge(job);
      return jobs.map((each) => scheduler.lag(each));
    };
    expect(lagsAfter30Ms(jobs[0])).toEqual([-20, 10, 10]);
    expect(lagsAfter30Ms(jobs[1])).toEqual([-10, -10, 20]);
  });

  test('the weighted lags of the queue sum to zero, and someone is always eligible', () => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const run = start('eevdf', source);
        const { scheduler } = run;
        for (; run.now < 400; run.step()) {
          const queue = run.jobs.filter((job) => scheduler.standing(job) !== '');
          const sum = queue.reduce((total, job) => total + job.weight * scheduler.lag(job), 0);
          if (Math.abs(sum) > 1e-5 || (queue.length > 0 && queue.every((job) => scheduler.lag(job) < -1e-9)))
            return false;
        }
        return true;
      }),
      SEEDED,
    );
  });

  test('a job that falls asleep ahead of its share is delayed, until a pick removes it with no credit', () => {
    const jobs = [{ name: 'S', run: 3, sleep: 100 }, { name: 'A' }];
    const [early, late] = [3, 20].map((ms) => simulate('eevdf', jobs, ms).run);
    expect([early.scheduler.standing(early.jobs[0]), early.scheduler.lag(early.jobs[0])]).toEqual(['delayed', -1.5]);
    expect([late.scheduler.standing(late.jobs[0]), late.scheduler.lag(late.jobs[0])]).toEqual(['', 0]);
  });

  test('a newcomer waits for a protected job, unless its slice is shorter', () => {
    const arrives = (slice) => simulate('eevdf', [...equalJobs(2), { name: 'C', arrive: 101, slice }], 101).run;
    expect(placed(arrives(2.8), 'C')).toContain(
      'vruntime V = 50.5, deadline 51.9. It did not preempt B, which is protected',
    );
    expect(placed(arrives(0.2), 'C')).toContain("It preempted B: its shorter slice lifted B's protection.");
    expect(arrives(0.2).running.name).toBe('C');
  });
});

test.each(['linux-cfs', 'eevdf'])('long runs of %s converge to the weights', (policy) => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 19 }), { minLength: 2, maxLength: 8 }), (nices) => {
      const run = start(
        policy,
        nices.map((nice, index) => ({ name: `J${index}`, nice })),
      );
      while (run.now < 1_000_000) run.step();
      for (const job of run.jobs) expect(Math.abs(job.cpu / run.now - job.weight / run.load)).toBeLessThan(0.001);
    }),
    { ...SEEDED, numRuns: 20 },
  );
});
