import { expect, test } from 'vitest';
import { compare } from '../../source/engine/compare.ts';

test.each([
  [0.1 + 0.2, 0.3, 0],
  [1e9 + 0.001, 1e9, 1],
  [Infinity, 5, 1],
  [5, Infinity, -1],
  [-Infinity, 5, -1],
  [Infinity, -Infinity, 1],
  [Infinity, Infinity, 0],
])('%d against %d is %i', (a, b, sign) => {
  expect(Math.sign(compare(a, b))).toBe(sign);
});
