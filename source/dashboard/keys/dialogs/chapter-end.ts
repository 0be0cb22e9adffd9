import type { Key } from '../../../terminal/key-names.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';

/** The keys that lead through the rest of the tour, so that a presenter's remote needs no other here. */
const ONWARD_KEYS: readonly Key[] = ['space', 'enter', 'pagedown', 't'];

/** The tour's offer to stop where the book's chapter ends, before it goes on to Linux. */
export class ChapterEnd implements Dialog {
  readonly kind = 'chapter end';
  readonly hints: Hint[] = [
    [['space'], 'go on to Linux'],
    [['escape'], 'stop here'],
    [['pageup'], 'go back'],
    [['q'], 'quit'],
  ];

  constructor(
    private readonly onGoOn: () => void,
    private readonly onStop: () => void,
  ) {}

  press(key: Key, session: Session): boolean {
    session.dialog = undefined;
    if (ONWARD_KEYS.includes(key)) this.onGoOn();
    else if (key === 'escape') this.onStop();
    // PgUp only takes the offer away, which uncovers the note before it. Any other key also acts as usual.
    else return key === 'pageup';
    return true;
  }
}
