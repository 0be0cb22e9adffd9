// Stepping up or down through a list, as many keys do.
import type { Key } from '../../terminal/key-names.ts';

export type Direction = -1 | 1;

/** The step through a list of rows that a key asks for, or 0. */
export function verticalStep(key: Key): Direction | 0 {
  if (key === 'up' || key === 'k') return -1;
  return key === 'down' || key === 'j' ? 1 : 0;
}

/** The step through a row of values that a key asks for, or 0. */
export function horizontalStep(key: Key): Direction | 0 {
  if (key === 'left' || key === 'h') return -1;
  return key === 'right' || key === 'l' ? 1 : 0;
}

/** Brings an index that has stepped off one end of a list back in at the other. It must be at least `-length`. */
export function wrapAround(index: number, length: number): number {
  return (index + length) % length;
}

/** The nearest of the `ascending` values above or below `value`, which need not be among them. */
export function adjacentValue(ascending: readonly number[], value: number, direction: Direction): number | undefined {
  return direction > 0 ? ascending.find((each) => each > value) : ascending.findLast((each) => each < value);
}
