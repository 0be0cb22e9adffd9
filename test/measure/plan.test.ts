import { describe, expect, test } from 'vitest';
import { modelOfKernel, parseCpuList } from '../../source/measure/capture/kernel-model.ts';
import { planCapture } from '../../source/measure/capture/plan.ts';
import { releaseCaveat } from '../../source/measure/kernel-release.ts';
import { formatPolicy } from '../../source/policies/policy.ts';
import { HOST, ROOT } from '../support/real.ts';
import { counterOf, jobOf, scenarioOf, shown, simulate, TRIO } from '../support/simulate.ts';

const plan = (source, host = HOST) => planCapture(scenarioOf(source), host);
const weighted = (key, values) => values.map((value, index) => ({ name: `J${index}`, [key]: value }));

test.each([
  ['nice', [3, 8], HOST, [3, 8], undefined],
  ['nice', [-5, 0], ROOT, [-5, 0], undefined],
  ['nice', [-5, 0], HOST, [0, 5], 'shifted up by 5'],
  ['nice', [0, 5], { ...HOST, lowestNice: 10 }, [10, 15], 'shifted up by 10'],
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
  expect(differences[0]).toBe("The kernel's own policy took the place of eevdf:slice=10.");
});

describe('the model of a kernel', () => {
  const cpus = (list) => ({ '/sys/devices/system/cpu/online': `${list}\n` });
  const config = (path, hz) => ({ [path]: `CONFIG_HZ_PERIODIC=y\nCONFIG_HZ_${hz}=y\nCONFIG_HZ=${hz}\n` });

  test.each([
    [
      '6.18.4',
      { '/proc/self/sched': 'prio : 120\nse.slice    :   2100000\n', ...config('/proc/config.gz', 1000) },
      'eevdf:slice=2.1,hz=1000',
      undefined,
    ],
    [
      '6.6.0',
      { '/sys/kernel/debug/sched/base_slice_ns': '1500000\n', ...config('/boot/config-6.6.0', 300) },
      'eevdf:slice=1.5,hz=300',
      undefined,
    ],
    ['6.8.0-45-generic', cpus('0-63'), 'eevdf:slice=3,hz=250', 'slice and timer rate could not be read'],
    ['7.0.1', { ...cpus('0-1'), ...config('/proc/config.gz', 24) }, 'eevdf:slice=1.4,hz=100', 'timer rate is 24'],
    [
      '6.5.13',
      { ...cpus('0-2,5'), ...config('/proc/config.gz', 100) },
      'linux-cfs:latency=18,granularity=2.25,wakeup=3,hz=100',
      'latency, granularity and wakeup granularity could not be read',
    ],
    [
      '5.10.0',
      {
        '/proc/sys/kernel/sched_latency_ns': '20000000\n',
        '/proc/sys/kernel/sched_min_granularity_ns': '10000000\n',
        '/proc/sys/kernel/sched_wakeup_granularity_ns': '0\n',
        ...config('/lib/modules/5.10.0/config', 250),
      },
      'linux-cfs:latency=20,granularity=10,wakeup=0,hz=250',
      undefined,
    ],
    ['6.12.1', { '/sys/kernel/sched_ext/state': 'enabled\n' }, 'eevdf:slice=2.8,hz=250', 'sched_ext'],
  ])('%s', (release, files, spec, caveat) => {
    const { model, caveats } = modelOfKernel(release, (path) => files[path]);
    expect(formatPolicy(model)).toBe(`${spec},arrival=wake`);
    expect(caveats).toEqual(caveat ? expect.arrayContaining([expect.stringContaining(caveat)]) : []);
  });

  test('says when the kernel is of another age', () => {
    expect(['6.12.121+deb12', '6.13-rc1', '6.9.2', '7.0.0'].map((each) => releaseCaveat(each, 'eevdf'))).toEqual([
      undefined,
      'Linux 6.13 is newer than the model, which follows 6.12.',
      'Linux 6.9 is older than the model, which follows 6.12.',
      'Linux 7.0 is newer than the model, which follows 6.12.',
    ]);
    expect(parseCpuList('0-2,8,10-11\n')).toEqual([0, 1, 2, 8, 10, 11]);
  });

  test('places an arrival as a wake-up when told to', () => {
    const jobs = [{ name: 'A' }, { name: 'B', arrive: 100 }];
    // A has had all 100 ms. A sleeper gets half the latency of 24 as credit, and a whole slice to its deadline.
    expect(counterOf(simulate('linux-cfs:arrival=wake', jobs, 100).run, 'B')).toBe(100 - 12);
    const { run } = simulate('eevdf:slice=3,arrival=wake', jobs, 100);
    expect(shown(run, 'deadline', jobOf(run, 'B'))).toBe(100 + 3);
  });
});

test('tickets that are too close for nice to tell apart are said to be equal', () => {
  expect(plan(weighted('tickets', [100, 110])).differences.join(' ')).toMatch(/^Tickets became .* close became equal/);
});
