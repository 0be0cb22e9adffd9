// What courses ask, with the answers that they publish or that follow on paper.
import { describe, expect, test } from 'vitest';
import { totalsOf } from '../../source/engine/metrics/metrics.ts';
import { caveatOf, whyPlaced } from '../../source/policies/explain-run.ts';
import { advance, counterOf, jobOf, measuresOf, shown, simulate, start, why } from '../support/simulate.ts';

const pair = (a, b) => [
  { name: 'A', ...a },
  { name: 'B', ...b },
];
const order = (policy, source, ms) => simulate(policy, source, ms).order.join('');

describe('a starting counter', () => {
  test('from passes 255 and 250 the second runs, then the first', () => {
    const { run, order } = simulate('stride', pair({ tickets: 1000, pass: 255 }, { tickets: 1000, pass: 250 }), 1);
    expect([...order, counterOf(run, 'B'), run.cpus[0].running.name]).toEqual(['B', 260, 'A']);
  });

  test.each([
    ['stride:join=min', 'pass'],
    ['cfs', 'vruntime'],
  ])('under %s it raises nobody at time 0, and later replaces the rule for newcomers', (policy, key) => {
    const jobs = [...pair({ [key]: 50.5 }, {}), { name: 'C', arrive: 90, [key]: 3 }];
    expect([...'AB'].map((name) => counterOf(start(policy, jobs), name))).toEqual([50.5, 0]);
    const { run } = simulate(policy, jobs, 90);
    expect(whyPlaced(jobOf(run, 'C'), run)).toContain(`C joined at 90 ms with ${key} 3, as it was given.`);
  });

  test.each(['lottery', 'cfs', 'linux-cfs', 'eevdf', 'round-robin'])('%s ignores a pass', (policy) => {
    expect(order(policy, pair({ pass: 900 }, {}), 99)).toBe(order(policy, pair(), 99));
  });
});

describe('ties', () => {
  const jobs = pair({ tickets: 16 }, { tickets: 8 });

  test('16 and 8 tickets, with a constant of 1024 and ties to the least CPU', () => {
    const run = start('stride:constant=1024,tie=least-cpu', jobs);
    expect(run.jobs.map((job) => shown(run, 'stride', job))).toEqual(['64', '128']);
    expect(advance(run, 9).join('')).toBe('ABABAABAA');
  });

  // The passes tie at 0, at 128 after three turns, and every three turns from then on.
  test.each([
    ['first', 'ABAABA', 'A runs: its pass 128 ties with B. It is listed first.'],
    ['last', 'BAABAA', 'B runs: its pass 128 ties with A. It is listed last.'],
    ['least-cpu', 'ABABAA', 'B runs: its pass 128 ties with A. It has had the least CPU, 1 ms.'],
    ['longest-wait', 'ABABAA', 'B runs: its pass 128 ties with A. It has waited longest, since 2 ms.'],
  ])('tie=%s', (tie, expected, reason) => {
    expect(order(`stride:constant=1024,tie=${tie}`, jobs, 6)).toBe(expected);
    expect(why(simulate(`stride:constant=1024,tie=${tie}`, jobs, 3).run)).toContain(reason);
  });

  test('a constant of 1 gets the digits that its strides need', () => {
    expect(why(start('stride:constant=1', pair({ tickets: 300 }, { tickets: 70, pass: 0.002 })))).toBe(
      'A runs: its pass 0 is the lowest (next is B, 0.002). 0 + 0.0033 = 0.0033.',
    );
  });
});

describe('given draws', () => {
  const jobs = pair({ tickets: 75 }, { tickets: 25 });

  test('63, 85 and 70 give A B A, and are taken modulo the tickets', () => {
    expect([order('lottery:draws=63,85,70', jobs, 3), order('lottery:draws=163,985,70', jobs, 3)]).toEqual([
      'ABA',
      'ABA',
    ]);
  });

  test("after them the seed's stream starts, and that is said once it has decided a turn", () => {
    expect(order('lottery:draws=63,85,70', jobs, 40)).toBe(`ABA${order('lottery', jobs, 37)}`);
    const [before, after] = [3, 4].map((ms) => simulate('lottery:draws=63,85,70', jobs, ms).run);
    expect(why(before)).toContain('The given draws are used up. From the seed: floor(0.8444 × 100) = 84.');
    expect([before, after].map((run) => caveatOf(run))).toEqual([
      undefined,
      '3 draws were given, so from 3 ms on the numbers come from the seed.',
    ]);
  });
});

describe('a job that yields', () => {
  const jobs = pair({ tickets: 400 }, { tickets: 400, run: 20, sleep: 0 });

  // Some 30,000 draws: one standard deviation of either share is under 0.004.
  test.each([
    [false, 1 / 6],
    [true, 1 / 2],
  ])('after a fifth of its quantum, with compensate=%s, gets %f of the CPU and is due a half', (compensate, share) => {
    const run = start(`lottery:quantum=100,compensate=${compensate}`, jobs);
    while (run.now < 1_500_000) run.step();
    const { cpu, fair } = measuresOf(run, 'B');
    expect(Math.abs(cpu / run.now - share)).toBeLessThan(0.012);
    expect(fair).toBeCloseTo(750_000, 6);
  });

  test('holds 2000 tickets until its next win', () => {
    const tickets = (ms) => {
      const { run } = simulate('lottery:quantum=100,compensate=true,draws=400,0,2399', jobs, ms);
      return shown(run, 'tickets', run.jobs[1]);
    };
    expect([0, 19, 20, 120, 121, 140].map(tickets)).toEqual([400, 400, 2000, 2000, 400, 2000]);
    const { run } = simulate('lottery:quantum=100,compensate=true,draws=400,0', jobs, 20);
    expect(why(run)).toBe(
      'B yielded. A runs: it holds 0..399, and ticket 0 won. Given draw 2 of 2: 0 mod 2400 = 0. B used 20 of 100 ms, so it has 400 × 100/20 = 2000 tickets.',
    );
  });

  test('pays for what it used under stride, and never sleeps', () => {
    const { run, turns } = simulate('stride:quantum=100', jobs, 200);
    expect(turns).toEqual(['A100', 'B100']);
    expect([counterOf(run, 'B'), measuresOf(run, 'B').wait, run.jobs[1].joinedAt]).toEqual([25, 100, 0]);
    expect(why(simulate('stride:quantum=100', jobs, 100).run)).toContain('0 + 25 × 20/100 = 5.');
  });

  test('compensation past what can be counted stops the run', () => {
    // Each job is made to win as it arrives, listed first, and then holds 10^14 tickets.
    const crowd = Array.from({ length: 99 }, (_, id) => ({
      name: `J${id}`,
      tickets: 1e9,
      arrive: 98 - id,
      run: 1,
      sleep: 0,
    }));
    const run = start(`lottery:quantum=100000,compensate=true,draws=${Array(99).fill(0)}`, crowd);
    while (!run.fault && run.now < 99) run.step();
    expect(run.fault.message).toBe('at 91 ms, compensation makes too many tickets to count. Give fewer.');
  });
});

test('lists of bursts and of sleeps repeat, each at its own length', () => {
  expect(order('stride', [{ name: 'A', run: [4, 2, 3], sleep: [3, 1] }], 24)).toBe('AAAA---AA-AAA---AAAA-AA-');
});

describe('means', () => {
  const jobs = [5, 3, 8].map((work, arrive) => ({ name: `P${arrive + 1}`, work, arrive }));

  test('work of 5, 3 and 8 arriving at 0, 1 and 2 waits 0, 4 and 6', () => {
    const { run } = simulate('stride:quantum=100', jobs, 16);
    expect(jobs.map(({ name }) => measuresOf(run, name).wait)).toEqual([0, 4, 6]);
    expect(totalsOf(run)).toMatchObject({ meanWait: 10 / 3, meanResponse: 10 / 3, meanTurnaround: 26 / 3 });
  });

  test('none is given of only some of the jobs', () => {
    const at = (ms) => totalsOf(simulate('stride:quantum=100', jobs, ms).run);
    expect(at(1)).toMatchObject({ meanWait: null, meanResponse: null, meanTurnaround: null });
    expect(at(10)).toMatchObject({ meanWait: 10 / 3, meanResponse: 10 / 3, meanTurnaround: null });
  });
});
