import type { Key } from '../../../terminal/key-names.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';

/** A question that only `y` answers with yes, so that a stray Enter destroys nothing. */
export class Confirm implements Dialog {
  readonly kind = 'confirm';
  readonly hints: Hint[] = [
    [['y'], 'yes'],
    [['n'], 'no'],
  ];

  constructor(
    readonly question: string,
    private readonly onYes: () => void,
    /** The dialog to go back to if the answer is no. Default: none. */
    private readonly parent?: Dialog,
  ) {}

  press(key: Key, session: Session): boolean {
    if (key === 'q') return false;
    if (key.toLowerCase() === 'y') {
      session.dialog = undefined;
      this.onYes();
    } else if (key.toLowerCase() === 'n' || key === 'escape') session.dialog = this.parent;
    else session.refuse('Press y for yes, or n for no.');
    return true;
  }
}
