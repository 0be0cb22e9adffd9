import type { Key } from '../../terminal/keys.ts';
import type { Session } from '../session.ts';
import type { Hint } from './dialog.ts';

export class Help {
  readonly kind = 'help';
  readonly hints: Hint[] = [
    [['up', 'down'], 'more words'],
    [['q', 'escape'], 'close'],
  ];
  /** Whether it shows the end of the words, where they do not all fit. */
  showsEnd = false;

  press(key: Key, session: Session): boolean {
    const turns = ['up', 'down', 'pageup', 'pagedown'].includes(key);
    if (turns) this.showsEnd = key.endsWith('down');
    else session.dialog = undefined;
    // Any other key does what the screen just said that it would.
    return turns || ['escape', 'q', '?', 'space', 'enter'].includes(key);
  }
}
