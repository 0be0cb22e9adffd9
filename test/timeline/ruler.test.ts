import fc from 'fast-check';
import { expect, test } from 'vitest';
import { columnOf, columnsBefore, scaleToFit } from '../../source/timeline/ruler.ts';
import { seeded } from '../support/arbitraries.ts';

test('a fitted ruler has all of a run, and no ms is split between two columns that hold others too', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: 10, max: 250 }), (end, width) => {
      const ruler = { start: 0, scale: scaleToFit(end, width), columns: width };
      const columns = columnsBefore(ruler, end);
      expect([columns[0].start, columns.at(-1).end]).toEqual([0, end]);
      expect(columns.length).toBeGreaterThanOrEqual(Math.floor(0.85 * width));
      const starts = new Set(columns.map(({ start }) => start));
      for (let ms = 0; ms < end; ms += 1 + Math.floor(end / 50)) {
        const { start, end: columnEnd } = columns[columnOf(ruler, ms)];
        expect(
          ruler.scale < 1 ? starts.has(ms) && start === ms : Number.isInteger(start) && start <= ms && ms < columnEnd,
        ).toBe(true);
      }
    }),
    seeded(),
  );
});
