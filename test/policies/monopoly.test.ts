import fc from 'fast-check';
import { expect, test } from 'vitest';
import { monopolyOf } from '../../source/policies/explain-run.ts';
import { anyScenario, seeded } from '../support/arbitraries.ts';
import { advance, equalJobs, LATECOMER, simulate, start, TRIO } from '../support/simulate.ts';

function warningAt(policy, source, ms) {
  const { run } = simulate(policy, source, ms);
  const monopoly = monopolyOf(run);
  return monopoly && { ...monopoly, newcomers: monopoly.newcomers.map((job) => job.name).join('') };
}

function warnings(policy, source, ms) {
  const run = start(policy, source);
  const times = [];
  for (; run.now < ms; run.step()) if (monopolyOf(run)) times.push(run.now);
  return times;
}

test('a monopoly lasts exactly as long as the latecomer holds the CPU', () => {
  expect(warningAt('stride', LATECOMER, 92)).toMatchObject({
    newcomers: 'D',
    ranMs: 12,
    remainingMs: 8,
    cause: "joined at pass 0, far below A's 2000",
  });
  expect(warnings('stride', LATECOMER, 300)).toEqual(Array.from({ length: 20 }, (_, index) => 80 + index));
});

test('a sleeper is named as one that woke', () => {
  const events = [
    { at: 6, job: 'C', do: 'sleep' },
    { at: 66, job: 'C', do: 'wake' },
  ];
  const warning = warningAt('stride', { jobs: equalJobs(3, { tickets: 100 }), events }, 70);
  expect(warning).toMatchObject({
    newcomers: 'C',
    ranMs: 4,
    remainingMs: 26,
    cause: "woke at pass 200, far below A's 3200",
  });
});

test('two latecomers are counted together', () => {
  expect(warningAt('stride', [...LATECOMER, { name: 'E', tickets: 100, arrive: 80 }], 90)).toMatchObject({
    newcomers: 'DE',
    ranMs: 10,
    remainingMs: 30,
  });
});

test('a joiner and a sleeper together are not both said to have joined', () => {
  const events = [
    { at: 0, job: 'A', do: 'sleep' },
    { at: 80, job: 'A', do: 'wake' },
  ];
  expect(warningAt('stride', { jobs: LATECOMER, events }, 81)).toMatchObject({
    newcomers: 'AD',
    cause: expect.stringMatching(/^came in at pass 0/),
  });
});

test("the time held does not count the end of another job's turn", () => {
  const jobs = [
    { name: 'A', tickets: 100, run: 25, sleep: 24 },
    { name: 'B', tickets: 100 },
    { name: 'C', tickets: 100, arrive: 41 },
  ];
  expect(warningAt('stride:quantum=5', jobs, 45)).toMatchObject({ newcomers: 'C', ranMs: 0 });
});

test('killing one of a crowd takes only its own turns from the time held', () => {
  // Five take turns from 200 ms, so by 212 H has had 2 ms and the others 10.
  const jobs = [...TRIO, ...[...'DEFGH'].map((name) => ({ name, tickets: 100, arrive: 200 }))];
  expect(warningAt('stride', { jobs, events: [{ at: 212, job: 'H', do: 'kill' }] }, 212)).toMatchObject({
    newcomers: 'DEFG',
    ranMs: 10,
  });
});

test('a newcomer that yields still has a monopoly, though its time left is not known', () => {
  const jobs = [...TRIO, { name: 'D', tickets: 100, arrive: 80, run: 1, sleep: 0 }];
  expect(warningAt('stride', jobs, 92)).toMatchObject({ newcomers: 'D', ranMs: 12, remainingMs: undefined });
});

test.each(['stride:join=min', 'stride:join=global'])('under %s a pass that was given can raise one', (policy) => {
  const jobs = [...TRIO, { name: 'D', tickets: 100, arrive: 80, pass: 0 }];
  expect(warningAt(policy, jobs, 92)).toMatchObject({ newcomers: 'D', ranMs: 12, isGiven: true });
});

test('the time left is no more than the job has work for', () => {
  expect(warningAt('stride', [...TRIO, { name: 'D', tickets: 100, arrive: 80, work: 15 }], 92)).toMatchObject({
    remainingMs: 3,
  });
});

test.each(['stride', 'stride:quantum=5', 'cfs:join=zero'])(
  'under %s a heavy job that takes its due raises none',
  (policy) => {
    const pair = (arrive) => [
      { name: 'L', tickets: 1 },
      { name: 'H', tickets: 100, arrive },
    ];
    expect([...warnings(policy, pair(0), 2000), ...warnings(policy, pair(1), 2000)]).toEqual([]);
  },
);

test.each(['stride:join=min', 'stride:join=global', 'cfs:join=min'])('%s never raises one', (policy) => {
  fc.assert(
    fc.property(anyScenario, (source) => warnings(policy, source, 300).length === 0),
    seeded(),
  );
});

test.each([
  'stride',
  'stride:quantum=3',
  'cfs:join=zero',
  'stride:tie=last',
  'stride:tie=least-cpu',
  'stride:tie=longest-wait',
])('under %s the time left comes true', (policy) => {
  const tickets = fc.integer({ min: 20, max: 300 });
  fc.assert(
    fc.property(
      fc.array(tickets, { minLength: 1, maxLength: 4 }),
      tickets,
      fc.integer({ min: 100, max: 130 }),
      (old, own, wait) => {
        const jobs = [
          ...old.map((count, index) => ({ name: `J${index}`, tickets: count })),
          { name: 'N', tickets: own, arrive: 9000 },
        ];
        const { run } = simulate(policy, jobs, 9000 + wait);
        const { remainingMs } = monopolyOf(run);
        expect(advance(run, remainingMs + 1).findIndex((name) => name !== 'N')).toBe(remainingMs);
      },
    ),
    seeded(40),
  );
});
