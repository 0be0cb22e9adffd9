import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { FlowControl } from '../../source/terminal/flow-control.ts';
import { Painter } from '../../source/terminal/painter.ts';
import { open } from '../support/driver.tsx';
import { TRIO } from '../support/simulate.ts';

let sent = [];
let flow;
const offer = (letter, isUrgent = false) => flow.offer(() => letter.repeat(1500), isUrgent);

beforeEach(() => {
  vi.useFakeTimers();
  sent = [];
  flow = new FlowControl((text) => sent.push(text[0]));
});
afterEach(() => vi.useRealTimers());

test('while a frame is on its way, only the newest of those after it is kept', () => {
  offer('a');
  flow.acknowledge();
  for (const letter of 'bcde') offer(letter);
  expect(sent).toEqual(['a', 'b']);
  flow.acknowledge();
  expect([sent, vi.getTimerCount()]).toEqual([['a', 'b', 'e'], 0]);
});

test('a lost answer does not freeze the screen for good', () => {
  offer('a');
  flow.acknowledge();
  for (const letter of 'bc') offer(letter);
  vi.runAllTimers();
  expect(sent).toEqual(['a', 'b', 'c']);
});

test.each([
  ['not at all if nothing is due', () => flow.acknowledge(), 0],
  ['for two seconds from the start if no answer has ever come', () => vi.advanceTimersByTime(500), 1500],
  ['not at all after that', () => vi.advanceTimersByTime(2000), 0],
  [
    'for as long as a slow terminal takes',
    () => {
      offer('b', true);
      flow.acknowledge();
      setTimeout(() => flow.acknowledge(), 6000);
    },
    6000,
  ],
  [
    'also for an answer that was taken as lost',
    () => {
      flow.acknowledge();
      for (const letter of 'bc') offer(letter);
      vi.runAllTimers();
      for (const ms of [100, 200]) setTimeout(() => flow.acknowledge(), ms);
    },
    200,
  ],
])('the end waits %s', async (_, prepare, ms) => {
  offer('a');
  prepare();
  const start = performance.now();
  const waited = flow.drain().then(() => performance.now() - start);
  await vi.runAllTimersAsync();
  expect(await waited).toBe(ms);
});

test('a terminal that never answers gets the clock at 1500 bytes a second, and keys at once', () => {
  for (let frame = 0; frame < 100; frame++) {
    offer('a');
    vi.advanceTimersByTime(99);
  }
  expect(sent).toHaveLength(10);
  offer('k', true);
  expect(sent.at(-1)).toBe('k');
});

test.each([
  ['answers', true],
  ['never answers', false],
])('at 2 KB a second to a terminal that %s, less than two seconds of output is ever queued', async (_, answers) => {
  vi.useRealTimers();
  const app = await open({ policy: 'lottery', jobs: TRIO }, { speed: 120_000 }).press('space');
  const opening = app.styled;
  const frames = [];
  while (frames.length < 20) frames.push((await app.wait(0.25)).styled);
  await app.press('space');

  // The clock is the test's, so a stall of the machine changes nothing.
  vi.useRealTimers();
  vi.useFakeTimers();
  const painter = new Painter({ charset: 'unicode', colours: 'full' });
  let clearAt = 0;
  const backlogs = [];
  const slow = new FlowControl((text) => {
    clearAt = Math.max(clearAt, performance.now()) + Buffer.byteLength(text) / 2.048;
    backlogs.push(clearAt - performance.now());
    if (answers) setTimeout(() => slow.acknowledge(), backlogs.at(-1));
  });
  for (let tick = 0; tick < 300; tick++) {
    slow.offer(
      () => painter.paint(tick === 0 ? opening : frames[tick % frames.length], { columns: 80, rows: 24 }),
      tick === 0,
    );
    vi.advanceTimersByTime(100);
  }
  expect(backlogs.length).toBeGreaterThan(20);
  expect(Math.max(...backlogs)).toBeLessThan(2000);
});
