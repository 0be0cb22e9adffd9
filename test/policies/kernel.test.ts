import { expect, test } from 'vitest';
import { errorAgainst, recordings, TOLERANCE } from '../../scripts/kernel-errors.ts';

test('all the recordings are there, with the tolerances that they came with', () => {
  expect(recordings()).toHaveLength(36);
  expect(TOLERANCE).toEqual({ cpu: 0.02, segments: 0.1, delay: 1.5 });
});

test.each(recordings())('%s matches the real kernel', (_, recording) => {
  const { cpu, segments, delay } = errorAgainst(recording);
  expect(cpu).toBeLessThanOrEqual(TOLERANCE.cpu);
  expect(segments.error).toBeLessThanOrEqual(TOLERANCE.segments);
  if (recording.scenario.jobs.some((job) => job.sleep)) expect(delay).toBeLessThanOrEqual(TOLERANCE.delay);
});

test("the tolerances are tight enough to tell the book's CFS from the kernel's", () => {
  const [, recording] = recordings().find(([name]) => name === 'interactive.linux-cfs');
  const { segments, delay } = errorAgainst({ ...recording, policy: 'cfs' });
  expect(segments.error).toBeGreaterThan(TOLERANCE.segments);
  expect(delay).toBeGreaterThan(TOLERANCE.delay);
});
