import { expect, test } from 'vitest';
import { fitParagraphs } from '../../source/dashboard/screens/paragraphs.ts';

const linesOf = (text, width) => fitParagraphs([{ text }], width, 5).map((entry) => entry.text[0].text);

test.each([
  ['moves to the next line whole', 24, ['Its pass becomes', '2000 + 100 = 2100 next.']],
  ['is split when keeping it whole would cost a line', 21, ['Its pass becomes 2000', '+ 100 = 2100 next.']],
  ['wider than a line is split at spaces', 16, ['Its pass becomes', '2000 + 100 =', '2100 next.']],
])('a sum %s', (_, width, lines) => {
  expect(linesOf('Its pass becomes 2000 + 100 = 2100 next.', width)).toEqual(lines);
});

test('sentences get a line each when that costs no more lines', () => {
  expect(linesOf('A runs. B waits its turn.', 20)).toEqual(['A runs.', 'B waits its turn.']);
});

test('a subtraction stays whole too', () => {
  expect(linesOf('It woke with 59 - 12 = 47 ms.', 18)).toEqual(['It woke with', '59 - 12 = 47 ms.']);
});

test.each([
  ['C keeps the CPU: it has reached its deadline 2, but the timer is late.', 40, 'C keeps the CPU: the timer is late.'],
  ['C keeps the CPU: it has reached its deadline 2, but the timer is late.', 30, 'C keeps the CPU.'],
  ['B runs: its pass 10 is the lowest (next is A, 200).', 40, 'B runs: its pass 10 is the lowest.'],
  ['A keeps the CPU: 1 ms is used, and each adds 13.653 to it.', 48, 'A keeps the CPU: 1 ms is used.'],
  ['A keeps the CPU: it has not reached its deadline 1.4.', 51, 'A keeps the CPU.'],
])('"%s" in one row of %i is shortened without changing its sense', (text, width, expected) => {
  expect(fitParagraphs([{ text }], width, 1).map((entry) => entry.text[0].text)).toEqual([expected]);
});
