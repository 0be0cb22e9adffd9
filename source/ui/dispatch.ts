import type { Key } from '../terminal/keys.ts';
import { KEYMAP, keyLabel } from './keymap.ts';
import type { Session } from './session.ts';

/** Gives a key to the open dialog, and if that does not want it, to the keymap. */
export function dispatch(session: Session, key: Key): void {
  session.message = undefined;
  if (session.dialog?.press(key, session)) return;
  const binding = KEYMAP.find(({ keys }) => keys.includes(key));
  if (!binding) {
    session.refuse(`${keyLabel(key, true)} does nothing here. Press ? for the keys.`);
    return;
  }
  const asking = session.notes.find((note) => note.press === key);
  binding.run(session, key);
  if (asking && !isRefused(session)) {
    session.script.obey(asking, session.experiment.scenario);
    session.playing = true;
  }
}

function isRefused({ message }: Session): boolean {
  return message?.isRefusal ?? false;
}
