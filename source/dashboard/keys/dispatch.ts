import type { Note } from '../../scenario/scenario.ts';
import type { Key } from '../../terminal/key-names.ts';
import { oneLine } from '../../text/printable.ts';
import { noteAwaitingKey } from '../state/playback.ts';
import type { Session } from '../state/session.ts';
import { isLargeEnough } from '../state/view.ts';
import { Form } from './dialogs/form.ts';
import { BINDING_NAMES, type BindingName, KEYMAP, keyLabel } from './keymap.ts';

const NON_LATIN_LETTER = /^(?!\p{Script=Latin})\p{L}$/u;

/** These change the selected job or group, so they must not act while the help screen hides which that is. */
const CHANGE_THE_SELECTED: readonly BindingName[] = ['kill', 'sleep', 'weight', 'limit'];

/** Acts on a key. If the key changes the run while the user expects more notes, says that those will not come. */
export function dispatch(session: Session, pressed: Key): void {
  const { notes, tour } = session;
  const expectsNotes = notes.isAsWritten && (tour.isActive || notes.timeAfter(session.now) < Infinity);
  route(session, pressed);
  if (!expectsNotes || notes !== session.notes || notes.isAsWritten) return;
  const outcome = tour.isActive ? 'Press t to go on with the tour.' : 'The notes no longer apply.';
  session.say(session.message ? `${session.message.text} ${outcome}` : outcome);
}

/** Gives a key to the open dialog, and if the dialog does not want the key, to its action in the keymap. */
function route(session: Session, pressed: Key): void {
  // On a terminal that is too small, nobody could see what a key had done.
  if (!isLargeEnough(session.display)) {
    session.hasQuit = pressed === 'q';
    return;
  }
  const { dialog } = session;
  const note = noteAwaitingKey(session);
  // PgDn stands in for the key that a note asks for, as a presenter's remote has no other keys.
  const key = pressed === 'pagedown' && !dialog ? (note?.press ?? pressed) : pressed;
  session.message = undefined;

  const takesText = dialog?.kind === 'form' || dialog?.kind === 'guess';
  if (NON_LATIN_LETTER.test(key) && !takesText) {
    session.refuse(`${key} does nothing here. Switch your keyboard to a Latin layout.`);
    return;
  }
  if (dialog?.press(key, session)) return;

  const name = BINDING_NAMES.find((each) => KEYMAP[each].actions.has(key));
  if (!name) session.refuse(`${keyLabel(key, true)} does nothing here. Press ? for the keys.`);
  else if (dialog?.kind === 'help' && CHANGE_THE_SELECTED.includes(name))
    session.refuse(`${session.selection.entity.name} is selected. Press ${key} again if that is the job you mean.`);
  else {
    KEYMAP[name].actions.get(key)?.(session);
    if (note?.press === key) continueAfterKey(session, note);
  }
}

/** Unless the key that a note asked for was refused, goes on to the next note of the instant, or else plays. */
function continueAfterKey(session: Session, note: Note): void {
  const { message, notes, playback } = session;
  if (message?.isRefusal) return;
  notes.markKeyPressed(note);
  playback.isPaused = notes.at(note.at).length > 0;
}

/** Pasted text goes into the field that is open, and is never taken for keys. */
export function dispatchPaste(session: Session, text: string): void {
  session.message = undefined;
  if (session.dialog instanceof Form) session.dialog.insert(oneLine(text));
  else session.refuse('Pasted text is ignored, unless a field is open to take it.');
}
