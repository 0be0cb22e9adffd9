import fc from 'fast-check';
import { expect, test } from 'vitest';
import { truncateName } from '../../source/text/names.ts';
import { displayWidth } from '../../source/text/width.ts';
import { seeded } from '../support/arbitraries.ts';

const shortened = (columns, ...names) => names.map((name) => truncateName(name, columns, names));

test.each([
  [10, ['checkout-7d9f8b6c5-x2k4p', 'checkout-7d9f8b6c5-q8w7z'], ['chec…x2k4p', 'chec…q8w7z']],
  [15, ['nginx-worker-alpha', 'nginx-worker-beta'], ['nginx-wor…alpha', 'nginx-work…beta']],
  [12, ['frontend-west-production', 'frontend-east-production'], ['fro…west-pr…', 'fro…east-pr…']],
  [8, ['requesthandlerA', 'requesthandlerB'], ['reques…A', 'reques…B']],
  [6, ['worker12'], ['wor…12']],
  [6, ['compiler', 'editor'], ['compi…', 'editor']],
])('in %i columns, %j keep the part that differs', (columns, names, expected) => {
  expect(shortened(columns, ...names)).toEqual(expected);
});

test('the pods of a deployment stay apart', () => {
  const word = (length) => fc.stringMatching(new RegExp(`^[b-z2-9]{${length}}$`));
  fc.assert(
    fc.property(
      word(9),
      fc.uniqueArray(word(5), { minLength: 2, maxLength: 6 }),
      fc.integer({ min: 8, max: 30 }),
      (hash, ids, columns) => {
        const labels = shortened(columns, ...ids.map((id) => `checkout-${hash}-${id}`));
        expect(labels.map((label) => label.slice(-5))).toEqual(ids);
      },
    ),
    seeded(),
  );
});

test('no name is wider than its columns, whatever it is made of', () => {
  const name = fc.string({ unit: fc.constantFrom('a', '-', '1', '容', '😀', 'é'), minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(fc.array(name, { maxLength: 5 }), name, fc.integer({ min: 1, max: 16 }), (ends, start, columns) => {
      for (const label of shortened(columns, ...ends.map((end) => start + end)))
        expect([displayWidth(label) <= columns, label.isWellFormed()], label).toEqual([true, true]);
    }),
    seeded(),
  );
});
