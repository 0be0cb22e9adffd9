// What each kernel changed in EEVDF. The expected values are worked out by hand from the rules in docs/linux.md.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LINUX_6_12 } from '../../source/policies/eevdf/linux-6.12.ts';
import { LINUX_6_18 } from '../../source/policies/eevdf/linux-6.18.ts';
import { whyPlaced } from '../../source/policies/explain-run.ts';
import { anyScenario, anyTree, seeded } from '../support/arbitraries.ts';
import { equalJobs, jobOf, segmentsOf, simulate, specOf, start, why } from '../support/simulate.ts';

const placed = (run, name) => whyPlaced(jobOf(run, name), run);

test('plain eevdf is 6.12, and another version is told which model stands for it', () => {
  const jobs = [{ name: 'A', slice: 20 }, { name: 'B' }];
  expect(simulate('eevdf', jobs, 200).turns).toEqual(simulate('eevdf:kernel=6.12', jobs, 200).turns);
  expect(simulate('eevdf', jobs, 200).turns).not.toEqual(simulate('eevdf:kernel=6.18', jobs, 200).turns);
  expect(() => specOf('eevdf:kernel=6.8')).toThrow(
    'kernel: unknown value "6.8". Use 6.12 for Linux 6.6 to 6.12, 6.18 for',
  );
});

describe('from 6.18', () => {
  const LONG_AND_SHORT = [
    { name: 'A', slice: 20 },
    { name: 'D', slice: 2 },
  ];

  test('a shorter slice in the queue cuts protection short', () => {
    // D's first deadline is 1 ms away and A's 10. Under 6.12, A runs all the way there.
    expect(simulate('eevdf:hz=1000', LONG_AND_SHORT, 11).turns).toEqual(['D1', 'A10']);
    const at = (ms) => simulate('eevdf:kernel=6.18,hz=1000', LONG_AND_SHORT, ms);
    expect(at(9).turns).toEqual(['D1', 'A2', 'D2', 'A2', 'D2']);
    expect(why(at(1).run)).toContain("A's protection is cut short by D's slice of 2 ms.");
    expect(why(at(2).run)).toBe(
      "A keeps the CPU: its vruntime 1 has not reached 2, the end of its protection, which was cut short by D's slice of 2 ms.",
    );
    expect(why(at(3).run)).toMatch(/^A's protection ran out, cut short by D's slice of 2 ms, and D runs: /);
    // At 250 Hz, A is switched in at 4 ms, and the end of its protection at 6 waits for the tick.
    expect(why(simulate('eevdf:kernel=6.18', LONG_AND_SHORT, 7).run)).toBe(
      "A keeps the CPU: its protection is over, cut short by D's slice of 2 ms, but the timer looks only every 4 ms, next at 8 ms.",
    );
  });

  test('a newcomer with a shorter slice that loses its trial still cuts protection short', () => {
    // A is protected up to its deadline of 10. L is so light that its own is at 70. A then has 2 ms more, up to 4.
    const jobs = [LONG_AND_SHORT[0], { name: 'L', slice: 2, nice: 19, arrive: 2 }];
    expect(simulate('eevdf:hz=1000', jobs, 11).turns).toEqual(['A10', 'L1']);
    expect(simulate('eevdf:kernel=6.18,hz=1000', jobs, 5).turns).toEqual(['A4', 'L1']);
    expect(placed(simulate('eevdf:kernel=6.18', jobs, 2).run, 'L')).toContain(
      "It could not cut in on A: A's deadline came first. But its shorter slice cut A's protection short.",
    );
  });

  test('a fork preempts only with a shorter slice', () => {
    // A's deadline was renewed at 100 ms, to 102.8, so A is not protected. B's is at 101 + 1.4.
    const at = (policy, slice, ms = 101) =>
      simulate(policy, [{ name: 'A' }, { name: 'B', arrive: 101, slice }], ms).run;
    expect(at('eevdf').cpus[0].running.name).toBe('B');
    expect(at('eevdf:kernel=6.18', 2).cpus[0].running.name).toBe('B');
    expect(placed(at('eevdf:kernel=6.18'), 'B')).toContain(
      'It could not cut in on A: a new job may do so only if its slice is shorter.',
    );
    expect([103, 104].map((ms) => at('eevdf:kernel=6.18', undefined, ms).cpus[0].running.name)).toEqual(['A', 'B']);
  });

  test('the limit on lag follows the longest slice in the queue, and a delay cannot deepen a debt', () => {
    const { run } = simulate('eevdf:kernel=6.18', LONG_AND_SHORT, 0);
    const { queue } = run.cpus[0].root.scheduler.state;
    const { current } = queue;
    const saved = () => [LINUX_6_12, LINUX_6_18].map((rules) => rules.lagToSave(queue, current));
    // D is put 50 ahead of V. Its limit is max(2 × 2, 4) under 6.12, and A's 20 + 4 later.
    current.vruntime = 100;
    expect(saved()).toEqual([-4, -24]);
    current.entity.isDelayed = true;
    current.savedLag = -3;
    expect(saved()).toEqual([-4, -3]);
  });

  test("a running group's protection lasts as many ms after a change of weight as before", () => {
    // B has half a slice, and then the group a whole one, which its new weight neither lengthens nor shortens.
    const source = {
      groups: [{ name: 'g', tickets: 1024 }],
      jobs: [
        { name: 'A', group: 'g', slice: 100 },
        { name: 'B', tickets: 1024, slice: 100 },
      ],
      events: [{ at: 52, group: 'g', tickets: 512 }],
    };
    const { run } = simulate('eevdf:kernel=6.18,hz=1000', source, 52);
    const { queue } = run.cpus[0].root.scheduler.state;
    // The group has run 2 of its 100 ms, and each of the other 98 now costs it 2.
    expect(queue.protectedUntil - queue.current.vruntime).toBe(2 * 98);
  });

  test.each([
    ['6.18', 4],
    // A job that is picked again runs on from its slice of 3 ms to the next tick.
    ['7.2', 3 + 4],
  ])('under %s, a job that is raised from nice 19 to 0 holds the CPU for at most %d ms', (kernel, ms) => {
    const jobs = [{ name: 'A' }, { name: 'B', nice: 19 }];
    const { run } = simulate(`eevdf:kernel=${kernel}`, { jobs, events: [{ at: 50, job: 'B', nice: 0 }] }, 1000);
    expect(jobOf(run, 'B').stats.longestRun).toBeLessThanOrEqual(ms);
  });
});

describe('the precise timer of 7.2', () => {
  test('makes turns of 2.8 ms on average, as 3s and 2s', () => {
    // The first round has half slices of 1.4 ms. The next 50 have 50 × 2.8 ms for each job.
    const lengths = segmentsOf(simulate('eevdf:kernel=7.2', equalJobs(4), 600).order).map(
      ({ start, end }) => end - start,
    );
    expect(lengths.slice(0, 4)).toEqual([1, 1, 1, 1]);
    expect(new Set(lengths.slice(4, 204))).toEqual(new Set([2, 3]));
    expect(lengths.slice(4, 204).reduce((sum, ms) => sum + ms)).toBe(560);
  });

  test('is explained', () => {
    const at = (ms) => why(simulate('eevdf:kernel=7.2,slice=6', equalJobs(3), ms).run);
    expect(at(1)).toBe(
      "A keeps the CPU: its vruntime 1 has not reached its deadline 3. It is past V, but may finish its slice. The precise timer is set for 3 ms, A's deadline in whole ms.",
    );
    expect(at(3)).toMatch(/^A's turn was ended by the precise timer, and B runs: /);
  });

  test('is not set again for a job that is picked again, which runs on to the next tick', () => {
    // A and B each have a half slice of 3 ms, which puts B far ahead. So after A's whole slice, at 12, A is picked again.
    const jobs = [{ name: 'A' }, { name: 'B', nice: 19 }];
    const at = (ms) => simulate('eevdf:kernel=7.2,slice=6', jobs, ms).run;
    expect([12, 13].map((ms) => why(at(ms)))).toEqual([
      expect.stringMatching(/by the precise timer.* not set, as A was picked again/),
      expect.stringMatching(/only a switch renews that, but the timer looks only every 4 ms, next at 16 ms/),
    ]);
  });

  test('ends a turn when Why says that it will, unless something else comes first', () => {
    let checked = 0;
    fc.assert(
      fc.property(fc.oneof(anyScenario, anyTree), (source) => {
        const run = start('eevdf:kernel=7.2', source);
        let promised;
        for (; run.now < 200; run.step()) {
          const text = run.cpus[0].running ? why(run) : '';
          const hasFired = text.includes('by the precise timer');
          if (promised && run.changes.length === 0) {
            if (hasFired) expect(run.now, text).toBe(promised);
            if (run.now === promised) expect(run.cpus[0].root.turn, text).toBe(0);
            checked += Number(hasFired);
          }
          promised = Number(/is set for (\d+) ms/.exec(text)?.[1] ?? 0);
        }
      }),
      seeded(),
    );
    expect(checked).toBeGreaterThan(100);
  });
});
