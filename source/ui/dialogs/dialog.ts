import type { Confirm } from './confirm.ts';
import type { Form } from './form.ts';
import type { Guess } from './guess.ts';
import type { Help } from './help.ts';
import type { Picker } from './picker.ts';
import type { Tuner } from './tuner.ts';

/**
 * Something that takes the keys for a while. Each has `press`, which returns false to pass a key on to the keymap,
 * and `hints` for the footer.
 */
export type Dialog = Confirm | Form | Guess | Help | Picker | Tuner;

/** Keys, and what they do. */
export type Hint = readonly [keys: readonly string[], does: string];

/** The step through a list that a key asks for, or 0. */
export function verticalStep(key: string): number {
  return Number(key === 'down' || key === 'j') - Number(key === 'up' || key === 'k');
}

export function wrapAround(index: number, length: number): number {
  return (index + length) % length;
}
