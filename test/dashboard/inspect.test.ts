import { expect, test } from 'vitest';
import { POLICIES } from '../../source/policies/bundled-policies.ts';
import { whyPlaced, whyWaiting } from '../../source/policies/explain-run.ts';
import { open } from '../support/driver.tsx';
import { advance, equalJobs, LATECOMER, simulate, TRIO, why } from '../support/simulate.ts';

test('i says why a job waits, when it will run, and its share', async () => {
  // D catches up at 100 ms. Then the tie goes to A, and next to B.
  const app = await open(LATECOMER).press(': 9 2 enter down i');
  expect(app.prose).toContain("B waits: its pass 2000 is above D's 1200.");
  expect(app.prose).toContain('If nothing changes, it runs at 101 ms, which is in 9 ms.');
  expect(app.prose).toContain('50/500 = 10.0%.');
  expect([app.session.now, app.cells('D', 'pass')]).toEqual([92, ['1200']]);
  expect(app.screen).toMatchSnapshot();
  expect((await app.press('down down x up up')).prose).toContain('it runs at 93 ms');
  expect((await app.press('escape')).screen).toContain('─ Why ─');
});

test.each([
  [{ nice: 19 }, '15/1039 = 1.4%: small, never zero.'],
  [{ tickets: 1 }, '1/1025 = 0.10%: small, never zero.'],
])('a tiny share is not rounded to nothing', async (weight, sum) => {
  const app = open({
    policy: 'cfs',
    jobs: [
      { name: 'A', nice: 0 },
      { name: 'B', ...weight },
    ],
  });
  expect((await app.press('down i')).prose).toContain(sum);
});

test.each([...POLICIES.map(({ name }) => name), 'mlfq'])(
  'under %s, the time that it gives comes true',
  async (policy) => {
    const jobs = [...TRIO, { name: 'S', tickets: 20, run: 3, sleep: 40 }];
    const order = simulate(policy, jobs, 2000).order;
    const app = await open({ policy, jobs }).press('up i');
    for (let step = 0; step < 12; step++) {
      const { now } = (await app.press('right')).session;
      expect(Number(/it runs at (\d+)/.exec(app.prose)?.[1] ?? now)).toBe(order.indexOf('S', now));
    }
  },
);

test.each([
  ['is yet to come', { arrive: 50 }, [], 'B has not arrived: it joins at 50 ms.'],
  ['has finished', { work: 1 }, [], 'B finished at 2 ms.'],
  ['is held asleep', {}, [{ at: 5, job: 'B', do: 'sleep' }], 'unless it is woken'],
  ['sleeps for very long', { run: 1, sleep: 200_000 }, [], 'it does not run before 100009 ms'],
  ['will be killed first', { tickets: 1 }, [{ at: 20, job: 'B', do: 'kill' }], 'it is killed at 20 ms.'],
])('a job that %s', async (_, job, events, sentence) => {
  const app = await open({ jobs: [{ name: 'A' }, { name: 'B', ...job }], events }).press(': 9 enter down i');
  expect([app.prose.includes(sentence), app.session.now], app.screen).toEqual([true, 9]);
});

test.each([
  ['stride:quantum=5', 2, "B waits: no pass is below its 0, but A's turn has 3 ms to go."],
  ['stride', 0, 'B waits: its pass 0 ties with A, which is listed first.'],
  // Seed 0 starts with 0.8444, of 2048 tickets.
  ['lottery', 0, 'A waits: it holds 0..1023, and ticket 1729 won.'],
  ['eevdf', 4, 'A waits: it is not eligible, as its vruntime 4 is ahead of V 2.'],
])('why a job waits under %s', (policy, ms, sentence) => {
  const { run } = simulate(policy, equalJobs(2), ms);
  expect(whyWaiting(run.jobs[1 - run.cpus[0].running.id], run)).toBe(sentence);
});

test('a turn that outlasts its slice or its deadline has its "but"', () => {
  // A's first deadline is half a slice away, at 1.4.
  const { run } = simulate('eevdf', equalJobs(2), 2);
  expect(why(run)).toBe(
    'A keeps the CPU: its vruntime 2 has reached its deadline 1.4, but the timer looks only every 4 ms, next at 4 ms.',
  );
  const cfs = simulate('linux-cfs', equalJobs(2), 12).run;
  expect(why(cfs)).toContain('it has run 12 ms, all of its slice, but only more than a slice ends a turn.');
  advance(cfs, 1);
  expect(why(cfs)).toContain(
    'it has run 13 ms, past its 12 ms slice, but the timer looks only every 4 ms, next at 16 ms.',
  );
});

test('numbers that differ are not rounded until they read the same', () => {
  // The strides are 10000/3001 and 10000/3000.
  const { run } = simulate(
    'stride',
    [
      { name: 'A', tickets: 3001 },
      { name: 'B', tickets: 3000 },
    ],
    2,
  );
  expect(whyWaiting(run.jobs[1], run)).toBe("B waits: its pass 3.333 is above A's 3.332.");
});

test('a newcomer is told how far behind it must be to cut in', () => {
  // At 100 tickets, both the wake-up granularity of 4 ms and its slice of 24 / 6 come to 40.96.
  const { run } = simulate(
    'linux-cfs',
    [
      { name: 'C', tickets: 500 },
      { name: 'D', tickets: 100, arrive: 81 },
    ],
    81,
  );
  expect(whyPlaced(run.jobs[1], run)).toContain('D must be 41 behind C to cut in; it is 41 ahead.');
});

test('n does not claim that the past stays the same', async () => {
  const app = await open().press(': 8 0 enter a n n');
  expect(app.prose).toContain(
    'The same jobs, replayed: newcomers follow the global pass. So do the first jobs, which changes',
  );
});
