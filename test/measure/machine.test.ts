// What is found out about a machine, from files and clocks that the tests make up.
import { describe, expect, test } from 'vitest';
import { lowestRegainedNice } from '../../source/measure/capture/host.ts';
import { watchInterference } from '../../source/measure/capture/interference.ts';
import { modelOfKernel, parseCpuList } from '../../source/measure/capture/kernel-model.ts';
import { findTimerRate } from '../../source/measure/capture/timer-rate.ts';
import { releaseCaveat } from '../../source/measure/kernel-release.ts';
import { formatPolicy } from '../../source/policies/policy.ts';
import { counterOf, jobOf, shown, simulate } from '../support/simulate.ts';

const cpus = (list) => ({ '/sys/devices/system/cpu/online': `${list}\n` });
const config = (path, hz, more = '') => ({
  [path]: `CONFIG_HZ_PERIODIC=y\nCONFIG_HZ_${hz}=y\nCONFIG_HZ=${hz}\n${more}`,
});
const modelOf = (release, files, hz = Number.NaN) =>
  modelOfKernel(
    release,
    (path) => files[path],
    () => hz,
  );

describe('the model of a kernel', () => {
  test.each([
    [
      '6.18.4',
      { '/proc/self/sched': 'prio : 120\nse.slice    :   2100000\n', ...config('/proc/config.gz', 1000) },
      'eevdf:kernel=6.18,slice=2.1,hz=1000',
      undefined,
    ],
    [
      '6.6.0',
      { '/sys/kernel/debug/sched/base_slice_ns': '1500000\n', ...config('/boot/config-6.6.0', 300) },
      'eevdf:kernel=6.12,slice=1.5,hz=300',
      undefined,
    ],
    ['6.8.0-45-generic', cpus('0-63'), 'eevdf:kernel=6.12,slice=3,hz=250', 'slice and timer rate could not be read'],
    [
      '7.0.1',
      { ...cpus('0-1'), ...config('/proc/config.gz', 24) },
      'eevdf:kernel=6.18,slice=1.4,hz=100',
      'timer rate is 24',
    ],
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
    ['6.12.1', { '/sys/kernel/sched_ext/state': 'enabled\n' }, 'eevdf:kernel=6.12,slice=2.8,hz=250', 'sched_ext'],
  ])('%s', (release, files, spec, caveat) => {
    const { model, caveats } = modelOf(release, files);
    expect(formatPolicy(model)).toBe(`${spec},arrival=wake`);
    expect(caveats).toEqual(caveat ? expect.arrayContaining([expect.stringContaining(caveat)]) : []);
  });

  const WITH_TIMER = config('/proc/config.gz', 250, 'CONFIG_HRTIMER_REARM_DEFERRED=y\n');
  const WITHOUT_TIMER = config('/proc/config.gz', 250);
  const features = (names) => ({ '/sys/kernel/debug/sched/features': `RUN_TO_PARITY ${names} SIS_UTIL\n` });

  test.each([
    ['6.12.121', WITH_TIMER, '6.12', undefined],
    ['6.13-rc1', WITH_TIMER, '6.18', undefined],
    ['7.0.13', WITH_TIMER, '6.18', undefined],
    ['7.1.3', WITH_TIMER, '7.2', undefined],
    ['10.0.0', WITH_TIMER, '7.2', undefined],
    ['7.2.12', WITHOUT_TIMER, '6.18', 'precise timer is off'],
    ['7.2.12', { ...WITH_TIMER, ...features('NO_HRTICK HRTICK_DL') }, '6.18', 'precise timer is off'],
    ['7.2.12', { ...WITHOUT_TIMER, ...features('NO_HRTICK_DL HRTICK') }, '7.2', undefined],
    ['7.2.12', {}, '7.2', 'precise timer is taken to be on'],
  ])('%s gets the rules of the right kernel, case %#', (release, files, kernel, caveat) => {
    const { model, caveats } = modelOf(release, files);
    expect(model.options.kernel).toBe(kernel);
    expect(caveats.filter((text) => text.includes('precise'))).toEqual(caveat ? [expect.stringContaining(caveat)] : []);
  });

  test.each([
    ['the config', config('/proc/config.gz', 300), 1000, 300, false],
    ['the coarse clock', {}, 1000, 1000, false],
    ['neither', {}, Number.NaN, 250, true],
    ['a config that the model cannot follow', config('/proc/config.gz', 24), 24, 100, true],
  ])('takes its timer rate from %s', (_, files, found, hz, assumedHz) => {
    expect(modelOf('6.18.4', files, found)).toMatchObject({ model: { options: { hz } }, assumedHz });
  });

  test.each([
    ['6.12.121+deb12', '6.12', undefined],
    ['6.9.2', '6.12', 'Linux 6.9 is older than the model, which follows 6.12.'],
    ['6.18.44', '6.12', 'Linux 6.18 is newer than the model, which follows 6.12.'],
    ['6.13-rc1', '6.18', 'Linux 6.13 is older than the model, which follows 6.18.'],
    ['7.0.0', '6.18', undefined],
    ['7.2.12', '7.2', undefined],
    ['7.3.4', '7.2', 'Linux 7.3 is newer than the model, which follows 7.2.'],
    ['7.3.4', '6.18', 'Linux 7.3 is newer than the model, which follows 6.18.'],
    ['custom', '7.2', undefined],
  ])('says if %s is of another age than the model of %s', (release, modelled, caveat) => {
    expect(releaseCaveat(release, modelled)).toBe(caveat);
  });

  test('the model places an arrival as a wake-up when told to', () => {
    const jobs = [{ name: 'A' }, { name: 'B', arrive: 100 }];
    // A has had all 100 ms. A sleeper gets half the latency of 24 as credit, and a whole slice to its deadline.
    expect(counterOf(simulate('linux-cfs:arrival=wake', jobs, 100).run, 'B')).toBe(100 - 12);
    const { run } = simulate('eevdf:slice=3,arrival=wake', jobs, 100);
    expect(shown(run, 'deadline', jobOf(run, 'B'))).toBe(100 + 3);
  });
});

test('a list of CPUs has ranges', () => {
  expect(parseCpuList('0-2,8,10-11\n')).toEqual([0, 1, 2, 8, 10, 11]);
});

test.each([
  ['the usual limit', 0, 0, 0, 20],
  ['a limit of 20', 0, 0, 20, 0],
  ['a limit of 15', 0, 0, 15, 5],
  ['privilege', 0, -20, 0, -20],
  ['privilege, at the very lowest', -20, -20, 0, -20],
])('how far nice may fall again with %s', (_, current, lowest, limit, expected) => {
  const limits = `Max pending signals  9  9  signals\nMax nice priority         ${limit}      40\n`;
  expect(lowestRegainedNice(current, lowest, () => limits)).toBe(expected);
});

describe('the timer rate', () => {
  /** Each reading of a clock takes 10 µs. `resume` gives the time at which the thread next has the CPU. */
  function rateOf(coarseAt, resume = (time) => time) {
    let now = 0;
    const fine = () => {
      now = resume(now + 0.01);
      return now;
    };
    return findTimerRate(() => 1.8e12 + coarseAt(fine()), fine);
  }
  const ticking = (tick) => (time) => tick * Math.floor(time / tick);

  test.each([100, 250, 300, 1000])('is found at %d Hz, even if the clock runs a little fast', (hz) => {
    expect(rateOf(ticking(1000 / hz))).toBe(hz);
    expect(rateOf(ticking(999.5 / hz))).toBe(hz);
  });

  test('is not taken from steps during which the thread was off the CPU', () => {
    // The thread loses the CPU just before every third tick, and for two ticks.
    const resume = (time) => (time % 12 > 3.9 ? ticking(12)(time) + 12 : time);
    expect(rateOf(ticking(4), resume)).toBeNaN();
  });

  test('is not found from a clock that is fine, stands still or cannot be read', () => {
    for (const clock of [(time) => time, () => 0, () => Number.NaN]) expect(rateOf(clock)).toBeNaN();
  });
});

describe('what took the CPU', () => {
  /** `filesAfter(n)` gives the files once the limit has throttled n times, for 60 ms each. */
  function interference(filesAfter) {
    let files = filesAfter(7);
    const finish = watchInterference(1, (path) => files[path]);
    files = filesAfter(12);
    return finish();
  }
  const version2 = (folder, max, n) => ({
    [`${folder}/cpu.max`]: `${max}\n`,
    [`${folder}/cpu.stat`]: `usage_usec 9\nnr_periods 99\nnr_throttled ${n}\nthrottled_usec ${60_000 * n}\n`,
  });
  const version1 = (folder, quota, n) => ({
    [`${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
    [`${folder}/cpu.cfs_period_us`]: '100000\n',
    [`${folder}/cpu.stat`]: `nr_periods 99\nnr_throttled ${n}\nthrottled_time ${60_000_000 * n}\n`,
  });
  const inCgroup = (lines) => ({ '/proc/self/cgroup': lines });
  const LIMIT = { quota: 40, period: 100, throttles: 5, throttled: 300 };

  test.each([
    ['a container', (n) => ({ ...inCgroup('0::/\n'), ...version2('/sys/fs/cgroup', '40000 100000', n) }), LIMIT],
    [
      'a pod around a container with a looser limit',
      (n) => ({
        ...inCgroup('0::/pod/app\n'),
        ...version2('/sys/fs/cgroup/pod', '40000 100000', n),
        ...version2('/sys/fs/cgroup/pod/app', '200000 100000', 3),
      }),
      LIMIT,
    ],
    [
      "a container of version 1, which is told the host's path",
      (n) => ({
        ...inCgroup('5:cpuset:/x\n4:cpu,cpuacct:/docker/1f\n0::/\n'),
        ...version1('/sys/fs/cgroup/cpu', 40_000, n),
      }),
      LIMIT,
    ],
    [
      'a limit that is not reached',
      () => ({ ...inCgroup('0::/\n'), ...version2('/sys/fs/cgroup', '40000 100000', 7) }),
      undefined,
    ],
    ['no limit', (n) => ({ ...inCgroup('0::/\n'), ...version2('/sys/fs/cgroup', 'max 100000', n) }), undefined],
    [
      'no limit in version 1',
      (n) => ({ ...inCgroup('1:cpu:/\n'), ...version1('/sys/fs/cgroup/cpu', -1, n) }),
      undefined,
    ],
    ['no cgroups', () => ({}), undefined],
  ])('%s', (_, filesAfter, limit) => {
    expect(interference(filesAfter)).toEqual({ limit });
  });

  test("a hypervisor's time is that of our CPU, if it is more than one step of the count", () => {
    const stat = (steal) => ({ '/proc/stat': `cpu  1 1 1 1 1 1 1 999 0 0\ncpu1 1 1 1 1 1 1 1 ${steal} 0 0\n` });
    expect(interference(stat)).toEqual({ hypervisor: 50 });
    expect(interference((n) => stat(n > 7 ? 4 : 3))).toEqual({});
  });
});
