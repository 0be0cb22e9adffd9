/** Keys, and what they do. */
export type Hint = readonly [keys: readonly string[], does: string];

/** The step through a list that a key asks for, or 0. */
export function verticalStep(key: string): number {
  return Number(key === 'down' || key === 'j') - Number(key === 'up' || key === 'k');
}

export function wrapAround(index: number, length: number): number {
  return (index + length) % length;
}
