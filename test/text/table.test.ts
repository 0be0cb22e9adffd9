import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignedTable } from '../../source/text/table.ts';
import { seeded } from '../support/arbitraries.ts';

test('text stands left and numbers right, by the columns that they take, and no line ends in a space', () => {
  expect(
    alignedTable([
      ['job', 'cpu', 'owed'],
      ['编译', 1000, -0.5],
      ['', 0, null],
    ]),
  ).toEqual(['job    cpu  owed', '编译  1000  -0.5', '         0']);
});

test('any number reads as String has it, in a row of any length', () => {
  const number = fc.oneof(fc.integer(), fc.maxSafeNat(), fc.double(), fc.constantFrom(9, 10, 2 ** 31 - 1, 2 ** 31));
  fc.assert(
    fc.property(fc.array(number, { maxLength: 400, size: 'max' }), (row) => alignedTable([row])[0] === row.join('  ')),
    seeded(),
  );
});
