import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Link } from '../../source/terminal/link.ts';

let sent = [];
let link;
const offer = (letter, isUrgent = false) => link.offer(() => letter.repeat(1500), isUrgent);

beforeEach(() => {
  vi.useFakeTimers();
  sent = [];
  link = new Link((text) => sent.push(text[0]));
});
afterEach(() => vi.useRealTimers());

test('while a frame is on its way, only the newest of those after it is kept', () => {
  offer('a');
  link.acknowledge();
  for (const letter of 'bcde') offer(letter);
  expect(sent).toEqual(['a', 'b']);
  link.acknowledge();
  expect([sent, vi.getTimerCount()]).toEqual([['a', 'b', 'e'], 0]);
});

test('a lost answer does not freeze the screen for good', () => {
  offer('a');
  link.acknowledge();
  for (const letter of 'bc') offer(letter);
  vi.runAllTimers();
  expect(sent).toEqual(['a', 'b', 'c']);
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
