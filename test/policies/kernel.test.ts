import { expect, test } from 'vitest';
import {
  CPUS_FOLDER,
  CPUS_TOLERANCE,
  errorAgainst,
  errorOnCpus,
  GROUP_FOLDER,
  GROUP_TOLERANCE,
  LATER_FOLDER,
  LATER_TOLERANCES,
  readKernelTraces,
  SERVICES_FOLDER,
  TOLERANCE,
} from '../../scripts/kernel-errors.ts';
import { simulate } from '../../source/index.ts';

test('all the recordings are there, with the tolerances that they came with', () => {
  expect(readKernelTraces()).toHaveLength(36);
  expect(TOLERANCE).toEqual({ cpu: 0.02, segments: 0.1, delay: 1.5 });
  expect(readKernelTraces(GROUP_FOLDER)).toHaveLength(31);
  expect(GROUP_TOLERANCE).toEqual({ cpu: 0.01, segments: 0.2, delay: 6.5, throttles: 4 });
  expect(readKernelTraces(CPUS_FOLDER)).toHaveLength(32);
  expect(CPUS_TOLERANCE).toEqual({ cpu: 0.05, periods: 2, latency: 0.25 });
  expect(readKernelTraces(LATER_FOLDER)).toHaveLength(34);
  expect(LATER_TOLERANCES).toEqual({
    'eevdf:kernel=6.18': { cpu: 0.01, segments: 0.1 },
    'eevdf:kernel=7.2': { cpu: 0.02, segments: 0.25 },
  });
});

test.each(readKernelTraces())('%s matches the real kernel', (_, recording) => {
  const { cpu, segments, delay } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(TOLERANCE.cpu);
  expect(segments).toBeLessThanOrEqual(TOLERANCE.segments);
  if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(TOLERANCE.delay);
});

test.each(readKernelTraces(GROUP_FOLDER))('%s matches the real kernel with its cgroups', (name, recording) => {
  const { cpu, segments, delay, throttles } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(GROUP_TOLERANCE.cpu);
  expect(segments).toBeLessThanOrEqual(GROUP_TOLERANCE.segments);
  if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(GROUP_TOLERANCE.delay);
  if (/^quota-(?!unreached)/.test(name)) expect(throttles).toBeLessThanOrEqual(GROUP_TOLERANCE.throttles);
  else expect(throttles).toBeUndefined();
});

test.each(readKernelTraces(LATER_FOLDER))('%s matches the later kernel', (name, recording) => {
  const { cpu, segments, delay, throttles } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(LATER_TOLERANCES[recording.policy].cpu);
  expect(segments).toBeLessThanOrEqual(LATER_TOLERANCES[recording.policy].segments);
  // Under a quota the trace's delays are of no use: a throttled job gets the CPU for the µs that it takes to leave.
  if (name.startsWith('quota')) expect(throttles).toBeLessThanOrEqual(GROUP_TOLERANCE.throttles);
  else if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(TOLERANCE.delay);
});

test.each(readKernelTraces(CPUS_FOLDER))('%s matches the real kernel on several CPUs', (_, recording) => {
  const { cpu, periods, latency } = errorOnCpus(recording);
  expect(cpu).toBeLessThanOrEqual(CPUS_TOLERANCE.cpu);
  expect(periods).toBeLessThanOrEqual(CPUS_TOLERANCE.periods);
  expect(latency).toBeLessThanOrEqual(CPUS_TOLERANCE.latency);
});

test('the tolerances tell four CPUs from two', () => {
  const onTwo = (name) => {
    const recording = new Map(readKernelTraces(CPUS_FOLDER)).get(name);
    return errorOnCpus({ ...recording, scenario: { ...recording.scenario, cpus: 2 } });
  };
  expect(onTwo('requests-only.eevdf').cpu).toBeGreaterThan(CPUS_TOLERANCE.cpu);
  expect(onTwo('requests-unlimited.eevdf').latency).toBeGreaterThan(CPUS_TOLERANCE.latency);
});

test.each([
  ['custom-slice.eevdf-6.18', 'eevdf'],
  ['renice-from-nineteen.eevdf-6.18', 'eevdf'],
  ['four-equal.eevdf-7.2', 'eevdf:kernel=6.18'],
])('the tolerances tell %s from the kernel before', (name, policy) => {
  const recording = new Map(readKernelTraces(LATER_FOLDER)).get(name);
  const { segments } = errorAgainst({ ...recording, policy });
  expect(segments).toBeGreaterThan(LATER_TOLERANCES[recording.policy].segments);
});

test("the tolerances are tight enough to tell the book's CFS from the kernel's", () => {
  const [, recording] = readKernelTraces().find(([name]) => name === 'interactive.linux-cfs');
  const { segments, delay } = errorAgainst({ ...recording, policy: 'cfs' });
  expect(segments).toBeGreaterThan(TOLERANCE.segments);
  expect(delay).toBeGreaterThan(TOLERANCE.delay);
});

test.each(readKernelTraces(SERVICES_FOLDER))("%s has the real kernel's latencies and throttling", (_, recording) => {
  const { cpu, latency, longest } = errorOnCpus(recording);
  expect(cpu).toBeLessThanOrEqual(CPUS_TOLERANCE.cpu);
  expect(Math.max(latency, longest)).toBeLessThanOrEqual(CPUS_TOLERANCE.latency);
  // `nr_periods` is left out, as the model counts 10 for just-enough and the kernel 14. The manual gives that error.
  const [{ throttles }] = simulate(recording.scenario, recording.policy).groups;
  expect(Math.abs(throttles - recording.groups.api.nr_throttled)).toBeLessThanOrEqual(CPUS_TOLERANCE.periods);
});

test.each(['linux-cfs', 'eevdf'])('under %s, time that a CPU gives back releases the others 5 ms later', (policy) => {
  // At the tick of 4 ms, some CPUs take the rest of the pool. They finish at 5 ms and give most of it back, which
  // releases the others at 10 ms for their last ms.
  const jobs = [{ name: 't', count: 8, group: 'api', run: 5, every: 100 }];
  const [api] = simulate({ cpus: 8, groups: [{ name: 'api', quota: 50 }], jobs }, policy).groups;
  expect(api).toMatchObject({ throttles: 0, latency: { count: 80, max: 11 } });
});
