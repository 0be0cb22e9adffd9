import type { Key } from '../../../terminal/keys.ts';
import type { Dialog, Session } from '../../state/session.ts';
import type { Hint } from './dialog.ts';

/** A question that only `y` answers with yes, so that a stray Enter destroys nothing. */
export class Confirm {
  readonly kind = 'confirm';
  readonly hints: Hint[] = [
    [['y'], 'yes'],
    [['n'], 'no'],
  ];

  constructor(
    readonly question: string,
    private readonly proceed: () => void,
    private readonly previous?: Dialog,
  ) {}

  press(key: Key, session: Session): boolean {
    if (key === 'q') return false;
    if (key.toLowerCase() === 'y') {
      session.dialog = undefined;
      this.proceed();
    } else if (key.toLowerCase() === 'n' || key === 'escape') session.dialog = this.previous;
    else session.refuse('Press y for yes, or n for no.');
    return true;
  }
}
