import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { whyPlaced } from '../../source/policies/explain-run.ts';
import { barColumnOf } from '../../source/policies/policy-columns.ts';
import { anyScenario, seeded } from '../support/arbitraries.ts';
import { counterOf, equalJobs, jobOf, shown, simulate, start, why } from '../support/simulate.ts';

const placed = (run, name) => whyPlaced(jobOf(run, name), run);

describe('linux-cfs', () => {
  test('two equal jobs take turns of 16 ms, not 12', () => {
    expect(simulate('linux-cfs', equalJobs(2), 64).turns).toEqual(['B16', 'A16', 'B16', 'A16']);
    expect(simulate('linux-cfs:hz=1000', equalJobs(2), 26).turns).toEqual(['B13', 'A13']);
  });

  test('being picked again does not restart a slice, so nice -5 against 0 runs 20 to 28 ms, mostly 24', () => {
    const { turns } = simulate('linux-cfs', [{ name: 'A', nice: -5 }, { name: 'B' }], 10_000);
    const lengths = turns.slice(2, -1).flatMap((turn) => (turn[0] === 'A' ? Number(turn.slice(1)) : []));
    expect(lengths.filter((ms) => ms < 20 || ms > 28)).toEqual([]);
    expect(lengths.filter((ms) => ms === 24).length).toBeGreaterThan(lengths.length / 2);
  });

  test('at 300 Hz the timer ticks at 3, 7, 10, 13 ms, and at 500 every 2', () => {
    // A turn ends at the first tick after 12 ms of it: 13.3, 26.7, 40 and 53.3, rounded.
    expect(simulate('linux-cfs:hz=300', equalJobs(2), 53).turns).toEqual(['B13', 'A14', 'B13', 'A13']);
    expect(simulate('linux-cfs:hz=500', equalJobs(2), 28).turns).toEqual(['B14', 'A14']);
    expect(why(simulate('linux-cfs:hz=300', equalJobs(2), 26).run)).toContain('only every 3.33 ms, next at 27 ms');
  });

  test('a newcomer pays a slice in advance, and does not preempt', () => {
    // A starts 24 in debt and runs for 101 ms; B's slice is 24 / 2.
    const { run } = simulate('linux-cfs', [{ name: 'A' }, { name: 'B', arrive: 101 }], 101);
    expect(counterOf(run, 'B')).toBe(137);
    expect(placed(run, 'B')).toBe(
      'B joined at 101 ms with vruntime 137: min_vruntime 125 plus a slice. B must be 4 behind A to cut in; it is 12 ahead. That margin is the wakeup granularity, in vruntime.',
    );
  });

  test('a sleeper gets half the latency as credit, and preempts', () => {
    const { run } = simulate('linux-cfs', [{ name: 'A' }, { name: 'S', run: 1, sleep: 100 }], 101);
    expect(run.cpus[0].running.name).toBe('S');
    expect(placed(run, 'S')).toBe(
      'S woke at 101 ms with vruntime 112: min_vruntime 124 less a credit of 12. It cut in on A: it was 12 behind, and more than 4 is enough.',
    );
  });

  test('a job that preempts is marked next, and so beats one that was queued before it', () => {
    // Both wake with the full credit of 12. Q is too light to preempt with that, but P is not.
    const jobs = [{ name: 'A' }, { name: 'P' }, { name: 'Q' }];
    const both = (at, action) => ['Q', 'P'].map((job) => ({ at, job, do: action }));
    const events = [...both(0, 'sleep'), { at: 1, job: 'Q', nice: 19 }, ...both(101, 'wake')];
    const { run } = simulate('linux-cfs', { jobs, events }, 101);
    expect(counterOf(run, 'P')).toBe(counterOf(run, 'Q'));
    // Q's wake-up gap is 4 × 1024 / 15.
    expect(why(run)).toMatch(
      /^P runs: it has just cut in, and its vruntime [\d.]+ is within 273.07 of the lowest, Q's [\d.]+\.$/,
    );
  });

  test('in a crowd the job that was preempted is marked last, and so runs again ahead of a lower one', () => {
    // Three jobs make a crowd here. B starts at 6 and A at 12; S preempts B at 7 ms, and is gone again at 8.
    const jobs = [{ name: 'A' }, { name: 'B' }, { name: 'S', run: 1, sleep: 1000 }];
    const events = [0, 7].map((at) => ({ at, job: 'S', do: at ? 'wake' : 'sleep' }));
    const { run, turns } = simulate('linux-cfs:latency=12,granularity=4', { jobs, events }, 8);
    expect(turns).toEqual(['B7', 'S1']);
    expect(why(run)).toBe("B runs: it was cut off earlier, and its vruntime 13 is within 4 of the lowest, A's 12.");
  });

  test('min_vruntime never goes back', () => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const run = start('linux-cfs', source);
        const { reference } = barColumnOf(run).bars;
        // Neither NaN nor undefined is at least anything.
        for (let before = 0; run.now < 400; run.step()) {
          if (!(reference.value() >= before)) return false;
          before = reference.value();
        }
        return true;
      }),
      seeded(),
    );
  });
});

describe('eevdf', () => {
  test('lag is what the queue has had on average, less what the job has had', () => {
    // The first deadlines are half a slice away, so a slice of 60 ms gives a first turn of 30.
    const lagsAt = (ms) => {
      const { run } = simulate('eevdf:slice=60,hz=1000', equalJobs(3), ms);
      return run.jobs.map((job) => shown(run, 'lag', job));
    };
    expect(lagsAt(30)).toEqual([-20, 10, 10]);
    expect(lagsAt(60)).toEqual([-10, -10, 20]);
  });

  test('the weighted lags of the queue sum to zero, and someone is always eligible', () => {
    fc.assert(
      fc.property(anyScenario, (source) => {
        const run = start('eevdf', source);
        for (; run.now < 400; run.step()) {
          const queue = run.jobs.filter((job) => job.state !== 'pending' && shown(run, 'eligible', job));
          const lags = queue.map((job) => shown(run, 'lag', job));
          const sum = queue.reduce((total, job, index) => total + job.weight * lags[index], 0);
          // Each part says what must hold, so that a NaN fails it.
          const holds = queue.length >= run.cpus[0].root.runnableCount && Math.abs(sum) <= 1e-5;
          if (!holds || (queue.length > 0 && !lags.some((lag) => lag >= -1e-9))) return false;
        }
        return true;
      }),
      seeded(),
    );
  });

  test('a job that falls asleep ahead of its share is delayed, until a pick removes it with no credit', () => {
    const jobs = [{ name: 'S', run: 3, sleep: 100 }, { name: 'A' }];
    const [early, late] = [3, 20].map((ms) => simulate('eevdf', jobs, ms).run);
    const cells = (run) => ['eligible', 'lag'].map((column) => shown(run, column, run.jobs[0]));
    expect([cells(early), cells(late)]).toEqual([
      ['delayed', -1.5],
      [undefined, 0],
    ]);
  });

  test('a job raised from nice 19 to 0 keeps its far deadline, and runs 192 ms unbroken', () => {
    const jobs = [{ name: 'A' }, { name: 'B', nice: 19 }];
    const { run } = simulate('eevdf', { jobs, events: [{ at: 50, job: 'B', nice: 0 }] }, 1000);
    expect(jobOf(run, 'B').stats.longestRun).toBe(192);
  });

  test('a newcomer waits for a protected job, unless its slice is shorter', () => {
    const arrives = (slice) => simulate('eevdf', [...equalJobs(2), { name: 'C', arrive: 101, slice }], 101).run;
    expect(placed(arrives(2.8), 'C')).toContain(
      'vruntime 50.5, level with V. It could not cut in on B, which may finish its slice. Its deadline was set to 51.9',
    );
    expect(placed(arrives(0.2), 'C')).toContain("It cut in on B: its shorter slice lifted B's protection.");
    expect(arrives(0.2).cpus[0].running.name).toBe('C');
  });
});

test.each(['linux-cfs', 'eevdf'])('under %s, setting the weight that a job has does nothing', (policy) => {
  const events = [5, 9, 22, 23].map((at) => ({ at, job: 'AB'[at % 2], nice: 0 }));
  expect(simulate(policy, { jobs: equalJobs(2), events }, 80).turns).toEqual(simulate(policy, equalJobs(2), 80).turns);
});

test.each(['linux-cfs', 'eevdf'])('long runs of %s converge to the weights', (policy) => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -20, max: 19 }), { minLength: 2, maxLength: 8 }), (nices) => {
      const run = start(
        policy,
        nices.map((nice, index) => ({ name: `J${index}`, nice })),
      );
      while (run.now < 1_000_000) run.step();
      for (const job of run.jobs)
        expect(Math.abs(job.cpuTime / run.now - job.weight / run.cpus[0].root.load)).toBeLessThan(0.001);
    }),
    seeded(20),
  );
});
