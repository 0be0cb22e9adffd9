import type { Key } from '../../../terminal/keys.ts';
import type { Session } from '../../state/session.ts';
import type { Hint } from './dialog.ts';

export class Help {
  readonly kind = 'help';
  readonly hints: Hint[] = [
    [['up', 'down'], 'more words'],
    [['q', 'escape'], 'close'],
  ];
  /** The page of words. They go round, so any number will do. */
  page = 0;

  press(key: Key, session: Session): boolean {
    const turns = ['up', 'down', 'pageup', 'pagedown'].includes(key);
    if (turns) this.page += key.endsWith('down') ? 1 : -1;
    else session.dialog = undefined;
    // Any other key does what the screen just said that it would.
    return turns || ['escape', 'q', '?', 'space', 'enter'].includes(key);
  }
}
