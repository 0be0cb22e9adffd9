import { expect, test } from 'vitest';
import { planCapture } from '../../source/measure/capture/plan.ts';
import { HOST, ROOT } from '../support/real.ts';
import { scenarioOf, specOf, TRIO } from '../support/simulate.ts';

const plan = (source, host = HOST) => planCapture(scenarioOf(source), host);
const weighted = (key, values) => values.map((value, index) => ({ name: `J${index}`, [key]: value }));

test.each([
  ['nice', [3, 8], HOST, [3, 8], undefined],
  ['nice', [-5, 0], ROOT, [-5, 0], undefined],
  ['nice', [-5, 0], HOST, [0, 5], 'shifted up by 5'],
  ['nice', [0, 5], { ...HOST, lowestNice: 10 }, [10, 15], 'shifted up by 10'],
  ['nice', [-9, 0], { ...HOST, lowestNice: -5 }, [-5, 4], 'You may go no lower than nice -5'],
  // 1024 · 100/250 = 410, and nice 4 weighs 423. Half of that is nearest to nice 7's 215.
  ['tickets', [100, 50, 250], HOST, [4, 7, 0], 'Tickets became the nearest nice'],
  ['tickets', [1, 3], HOST, [5, 0], 'Tickets became the nearest nice'],
  // 1.25 to the power 31 is 1010.
  ['tickets', [1000, 1], ROOT, [-12, 19], 'Tickets became the nearest nice'],
])('%s of %j become nice values, case %#', (key, values, host, nices, said) => {
  const { jobs, scenario, differences } = plan({ policy: 'eevdf', jobs: weighted(key, values) }, host);
  expect([jobs, scenario.jobs].map((list) => list.map(({ nice }) => nice))).toEqual([nices, nices]);
  expect(differences).toEqual([
    ...(said ? [expect.stringContaining(said)] : []),
    'An arrival is a wake-up, not a fork.',
  ]);
});

test.each([
  ['an endless scenario', TRIO, 2000],
  ['one with a late arrival', [...TRIO, { name: 'D', arrive: 5000 }], 5500],
  ['one with a late event', { jobs: TRIO, events: [{ at: 1900, job: 'A', do: 'kill' }] }, 2400],
  ['one with a duration', { duration: 60_000, jobs: TRIO }, 60_000],
  ['jobs that finish', weighted('work', [30, 40]), 70],
])('%s is expected to take its time', (_, source, ms) => {
  expect(plan(source).expectedMs).toBe(ms);
});

const GAIN = { jobs: weighted('nice', [5, 5]), events: [{ at: 50, job: 'J1', nice: 4 }] };

test.each([
  [{ groups: [{ name: 'web' }], jobs: [{ name: 'A', group: 'web' }] }, 'groups (web) need cgroups'],
  [{ cpus: 2, jobs: TRIO }, 'it has 2 CPUs, and a measurement keeps all its threads on one.'],
  [[{ name: 'A', run: 5, every: 20 }], 'requests that come on a schedule (A) are only simulated.'],
  [[{ name: 'A', slice: 1 }], 'a custom slice (A) needs sched_setattr'],
  [[{ name: 'A', run: 5, sleep: [3, 0] }], 'a yield (A)'],
  [[{ name: 'A', pass: 0 }], 'a starting counter (A)'],
  [GAIN, 'J1 gains weight at 50 ms, and without privilege'],
  [weighted('nice', [-1, 19]), 'the weights are 20 steps of nice apart'],
  [[{ name: 'w', count: 65 }], 'there are 65 jobs, and at most 64'],
  [{ duration: 60_001, jobs: TRIO }, 'the run lasts 60,001 ms'],
  [weighted('work', [30_000, 30_001]), 'the jobs take more than the 60 s'],
  [[{ name: 'A', arrive: 70_000 }], 'the last arrival or event is at 70,000 ms'],
])('what cannot be played is refused: %#', (source, reason) => {
  expect(() => plan(source)).toThrow(reason);
});

test('a gain is played with privilege, or if it comes as the job arrives or is taken back at once', () => {
  expect(plan(GAIN, ROOT).renices).toEqual([{ at: 50, job: 1, nice: 4 }]);
  expect(plan({ ...GAIN, jobs: [GAIN.jobs[0], { name: 'J1', arrive: 50, nice: 5 }] }).jobs[1].nice).toBe(4);
  expect(plan({ ...GAIN, events: [...GAIN.events, { at: 50, job: 'J1', nice: 6 }] }).renices).toEqual([
    { at: 50, job: 1, nice: 6 },
  ]);
});

test("a policy that is not the kernel's is said to be replaced", () => {
  const { scenario, differences } = plan({ policy: 'eevdf:slice=10', jobs: [{ name: 'A' }] });
  expect(scenario.policies).toEqual([HOST.model]);
  expect(differences[0]).toBe("The kernel's own policy took the place of eevdf:slice=10 (Linux 6.12).");
});

test.each([
  ['eevdf', "The kernel's own policy took the place of eevdf (Linux 6.12)."],
  ['eevdf:kernel=7.2', "The kernel's own policy took the place of eevdf:kernel=7.2."],
  ['eevdf:kernel=6.18', 'An arrival is a wake-up, not a fork.'],
])('on Linux 6.18, %s counts as the model only if it is of that kernel', (policy, first) => {
  const host = { ...HOST, model: specOf('eevdf:kernel=6.18,slice=1.4,hz=250,arrival=wake') };
  expect(plan({ policy, jobs: [{ name: 'A' }] }, host).differences[0]).toBe(first);
});

test('a gain is played as far as RLIMIT_NICE allows', () => {
  expect(plan(GAIN, { ...HOST, lowestRegainedNice: 4 }).renices).toEqual([{ at: 50, job: 1, nice: 4 }]);
  expect(() => plan(GAIN, { ...HOST, lowestRegainedNice: 5 })).toThrow('your RLIMIT_NICE lets nice fall only to 5');
});

test('tickets that are too close for nice to tell apart are said to be equal', () => {
  expect(plan(weighted('tickets', [100, 110])).differences.join(' ')).toMatch(/^Tickets became .* close became equal/);
});
