import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkInvariants } from '../../source/engine/invariants.ts';
import { totalsOf } from '../../source/engine/metrics/metrics.ts';
import { anyScenario, POLICY_SPECS, seeded } from '../support/arbitraries.ts';
import { advance, equalJobs, measuresOf, simulate, start } from '../support/simulate.ts';

const order = (source, ms, policy = 'stride:join=min') => simulate(policy, source, ms).order.join('');

describe('one instant', () => {
  test('the CPU idles until a job arrives, and again once it has finished', () => {
    const { run, order } = simulate('stride', [{ name: 'A', arrive: 2, work: 3 }], 7);
    expect(order.join('')).toBe('--AAA--');
    expect(measuresOf(run, 'A')).toMatchObject({ finish: 5, turnaround: 3, response: 0, cpu: 3, fair: 3 });
    expect([totalsOf(run).idle, run.accounting.switches, run.done]).toEqual([4, 0, true]);
  });

  test('a job that is due both to sleep and to finish, finishes', () => {
    const { run, order } = simulate('stride', [{ name: 'A', run: 2, sleep: 3, work: 4 }], 8);
    expect(order.join('')).toBe('AA---AA-');
    expect(measuresOf(run, 'A').finish).toBe(7);
  });

  test('events come after arrivals, in file order', () => {
    const [sleep, wake] = ['sleep', 'wake'].map((action) => ({ at: 2, job: 'A', do: action }));
    const jobs = [{ name: 'A', arrive: 2 }];
    expect(order({ jobs, events: [sleep, wake] }, 4)).toBe('--AA');
    expect(order({ jobs, events: [wake, sleep] }, 4)).toBe('----');
  });

  test('wake cuts a timed sleep short, and sleep makes one last', () => {
    const jobs = [{ name: 'A', run: 1, sleep: 4 }];
    expect(order({ jobs, events: [{ at: 2, job: 'A', do: 'wake' }] }, 8)).toBe('A-A----A');
    expect(order({ jobs, events: [{ at: 2, job: 'A', do: 'sleep' }] }, 8)).toBe('A-------');
  });

  test('an event for a finished job does nothing', () => {
    const events = [
      { at: 3, job: 'A', do: 'wake' },
      { at: 3, job: 'A', tickets: 9 },
    ];
    const { run } = simulate('stride', { jobs: [{ name: 'A', work: 1 }], events }, 5);
    expect(measuresOf(run, 'A')).toMatchObject({ cpu: 1, weight: 1024, finish: 1, killed: false });
  });

  test('a newcomer never cuts a textbook turn short', () => {
    expect(order([{ name: 'A' }, { name: 'B', arrive: 1 }], 6, 'stride:quantum=4')).toBe('AAAABB');
  });

  test('a run is not done while a sleeper has a wake to come', () => {
    const run = start('stride', {
      jobs: equalJobs(1),
      events: [
        { at: 1, job: 'A', do: 'sleep' },
        { at: 9, job: 'A', do: 'wake' },
      ],
    });
    advance(run, 5);
    expect(run.done).toBe(false);
  });
});

test('the fair share stays exact when a huge weight follows a long light run', () => {
  const jobs = [
    { name: 'A', tickets: 3 },
    { name: 'B', tickets: 1e9, arrive: 1_000_000, work: 1 },
  ];
  const run = start('lottery', jobs);
  while (run.now < 1_000_002) run.step();
  expect(measuresOf(run, 'B').fair).toBeCloseTo(1e9 / (1e9 + 3), 9);
});

test.each(POLICY_SPECS)('%s conserves CPU time, and never idles while a job is runnable', (policy) => {
  fc.assert(
    fc.property(anyScenario, (source) => {
      const run = start(policy, source);
      for (; run.now < 300; run.step()) {
        checkInvariants(run);
        const isWrong = run.cpus[0].running
          ? run.cpus[0].running.state !== 'runnable'
          : run.jobs.some((job) => job.state === 'runnable');
        if (isWrong) return false;
      }
      const total = (of) => run.jobs.reduce((sum, job) => sum + of(job), totalsOf(run).idle);
      expect(total((job) => job.cpuTime)).toBe(300);
      expect(total((job) => run.accounting.fair(job, 300))).toBeCloseTo(300, 8);
      return true;
    }),
    seeded(),
  );
});

test('a count that has gone wrong is caught, and named', () => {
  const run = start('eevdf', { groups: [{ name: 'g' }], jobs: [{ name: 'A', group: 'g' }, { name: 'B' }] });
  checkInvariants(run);
  run.cpus[0].root.unthrottledJobCount--;
  expect(() => checkInvariants(run)).toThrow('at 0 ms on CPU 0, unthrottledJobCount of the root is 1, but should be 2');
});
