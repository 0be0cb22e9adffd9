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
