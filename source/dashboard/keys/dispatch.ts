import type { Key } from '../../terminal/keys.ts';
import { oneLine } from '../../text/printable.ts';
import type { Session } from '../state/session.ts';
import { Form } from './dialogs/form.ts';
import { KEYMAP, keyLabel } from './keymap.ts';

const FOREIGN_LETTER = /^(?!\p{Script=Latin})\p{L}$/u;

/** Gives a key to the open dialog, and if that does not want it, to the keymap. */
export function dispatch(session: Session, pressed: Key): void {
  const { dialog, request } = session;
  // Nobody could see what a key had done.
  if (!session.fitsDisplay) {
    session.hasQuit = pressed === 'q';
    return;
  }
  // A presenter's remote has no other keys.
  const key = pressed === 'pagedown' && !dialog ? (request?.press ?? pressed) : pressed;
  session.message = undefined;
  if (FOREIGN_LETTER.test(key) && dialog?.kind !== 'form' && dialog?.kind !== 'guess') {
    session.refuse(`${key} does nothing here. Switch your keyboard to a Latin layout.`);
    return;
  }
  if (dialog?.press(key, session)) return;
  const binding = KEYMAP.find(({ keys }) => keys.includes(key));
  if (!binding) session.refuse(`${keyLabel(key, true)} does nothing here. Press ? for the keys.`);
  else if (binding.actsOnSelection && dialog?.kind === 'help')
    session.refuse(`${session.job.name} is selected. Press ${key} again if that is the job you mean.`);
  else {
    const before = session.experiment.scenario;
    binding.run(session, key);
    if (request?.press === key && !isRefused(session)) {
      session.script.obey(request, before, session.experiment.scenario);
      session.playing = session.script.at(request.at).length === 0;
    }
  }
}

/** Pasted text goes into the field that is open, and nowhere else. */
export function paste(session: Session, text: string): void {
  session.message = undefined;
  if (session.dialog instanceof Form) session.dialog.insert(oneLine(text));
  else session.refuse('Pasted text is ignored, unless a field is open to take it.');
}

function isRefused({ message }: Session): boolean {
  return message?.isRefusal ?? false;
}
