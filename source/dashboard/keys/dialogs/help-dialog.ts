import type { Key } from '../../../terminal/key-names.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';

export function showHelp(session: Session): void {
  session.dialog = new HelpDialog();
}

/** The keys of the help screen, which screens/dialogs/help-screen.ts draws. */
export class HelpDialog implements Dialog {
  readonly kind = 'help';
  /** The footer adds the keys that turn the page, if the screen is so small that there are pages. */
  readonly hints: Hint[] = [[['q', 'escape'], 'close']];
  /** The pages wrap around, so this may be any integer. */
  page = 0;

  press(key: Key, session: Session): boolean {
    if (key === 'down' || key === 'pagedown') this.page++;
    else if (key === 'up' || key === 'pageup') this.page--;
    else {
      session.dialog = undefined;
      // These keys only close the help. Any other goes on to do what the help has just said that it does.
      return ['escape', 'q', '?', 'space', 'enter'].includes(key);
    }
    return true;
  }
}
