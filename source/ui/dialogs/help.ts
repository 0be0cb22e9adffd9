import type { Key } from '../../terminal/keys.ts';
import type { Session } from '../session.ts';
import type { Hint } from './dialog.ts';

/** A short screen shows the first of them. */
export const GLOSSARY: readonly (readonly [term: string, meaning: string])[] = [
  ['tickets', "A job's weight. Its fair share is its part of all the tickets."],
  ['stride', 'The fixed step, 10000 / tickets. Some courses call this "pass".'],
  ['pass', 'The running total of strides. Some courses call this "stride".'],
  ['vruntime', 'CPU time scaled by 1024 / weight: a heavy job ages slowly.'],
  ['nice', 'A weight from -20 (heavy) to 19 (light); each step is about 1.25x.'],
  ['owed', 'Fair share minus CPU time so far: + is behind, - is ahead.'],
  ['V', "The mean vruntime of EEVDF's queue, by weight."],
  ['lag', 'V minus vruntime: what a job is owed, in virtual time.'],
  ['eligible', 'Not ahead of its share: its lag is 0 or more.'],
  ['deadline', 'The vruntime at which its slice will be used up.'],
  ['delayed', 'Asleep, but kept in the queue until its negative lag is gone.'],
];

export class Help {
  readonly kind = 'help';
  readonly hints: Hint[] = [
    [['escape'], 'close'],
    [['q'], 'quit'],
  ];

  press(key: Key, session: Session): boolean {
    session.dialog = undefined;
    // Any other key does what the screen just said that it would.
    return ['escape', '?', 'space', 'enter'].includes(key);
  }
}
