import { expect, test } from 'vitest';
import {
  errorAgainst,
  GROUP_FOLDER,
  GROUP_TOLERANCE,
  readKernelTraces,
  TOLERANCE,
} from '../../scripts/kernel-errors.ts';

test('all the recordings are there, with the tolerances that they came with', () => {
  expect(readKernelTraces()).toHaveLength(36);
  expect(TOLERANCE).toEqual({ cpu: 0.02, segments: 0.1, delay: 1.5 });
  expect(readKernelTraces(GROUP_FOLDER)).toHaveLength(31);
  expect(GROUP_TOLERANCE).toEqual({ cpu: 0.01, segments: 0.2, delay: 6.5, throttles: 4 });
});

test.each(readKernelTraces())('%s matches the real kernel', (_, recording) => {
  const { cpu, segments, delay } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(TOLERANCE.cpu);
  expect(segments.error).toBeLessThanOrEqual(TOLERANCE.segments);
  if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(TOLERANCE.delay);
});

test.each(readKernelTraces(GROUP_FOLDER))('%s matches the real kernel with its cgroups', (name, recording) => {
  const { cpu, segments, delay, throttles } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(GROUP_TOLERANCE.cpu);
  expect(segments.error).toBeLessThanOrEqual(GROUP_TOLERANCE.segments);
  if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(GROUP_TOLERANCE.delay);
  if (/^quota-(?!unreached)/.test(name)) expect(throttles).toBeLessThanOrEqual(GROUP_TOLERANCE.throttles);
  else expect(throttles).toBeUndefined();
});

test("the tolerances are tight enough to tell the book's CFS from the kernel's", () => {
  const [, recording] = readKernelTraces().find(([name]) => name === 'interactive.linux-cfs');
  const { segments, delay } = errorAgainst({ ...recording, policy: 'cfs' });
  expect(segments.error).toBeGreaterThan(TOLERANCE.segments);
  expect(delay).toBeGreaterThan(TOLERANCE.delay);
});
