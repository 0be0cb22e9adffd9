import type { Entity } from '../../../engine/entity.ts';
import { isCharacter, type Key } from '../../../terminal/keys.ts';
import { competing } from '../../../timeline/outline.ts';
import type { Session } from '../../state/session.ts';
import { isHalted } from '../actions/time.ts';
import { type Hint, verticalStep, wrapAround } from './dialog.ts';

/** Moves on to the next decision, and hides it. */
export function startGuessing(session: Session): void {
  if (isHalted(session)) return;
  const contest = session.experiment.nextContestedPick(session.focus);
  session.dialog = contest && new Guess();
  if (!contest) {
    // The look ahead has left the run where it ended.
    if (session.run.fault) session.experiment.seekTo(session.run.now);
    else session.refuse('There is nothing to guess: no two jobs compete soon. Press a to add one.');
    return;
  }
  session.playing = false;
  session.experiment.seekTo(contest.at);
  // The selection starts at the top every time, so that it gives nothing away.
  session.selected = contest.first;
  session.followsSelection = true;
}

export class Guess {
  readonly kind = 'guess';
  answer: Entity | undefined;

  get hints(): Hint[] {
    const stop: Hint = [['escape'], 'stop guessing'];
    return this.answer
      ? [[['enter'], 'next question'], stop]
      : [[['up', 'down'], 'choose'], [['enter'], 'answer'], stop];
  }

  press(key: Key, session: Session): boolean {
    if (key !== 'escape') return this.answer ? this.pressAfterAnswer(key, session) : this.pressToAnswer(key, session);
    session.dialog = undefined;
    return true;
  }

  /** A job's letter comes before whatever else the key does. */
  private pressToAnswer(key: Key, session: Session): boolean {
    const candidates: readonly Entity[] = competing(session.run);
    const named = jobNamed(session, key);
    if (named || key === 'enter' || key === 'space') {
      this.answer = named ?? session.job;
      session.selected = this.answer.id;
      session.followsSelection = false;
      session.score.asked++;
      if (this.answer.id === session.run.cpu.running?.id) session.score.right++;
    } else if (verticalStep(key)) {
      session.selected =
        candidates[wrapAround(candidates.indexOf(session.job) + verticalStep(key), candidates.length)].id;
    } else if (key === 'g') session.dialog = undefined;
    else if (key === 'q') return false;
    else session.refuse('Choose a job and press Enter, or press Esc to stop guessing.');
    return true;
  }

  /** A letter now is most likely a second answer, and must not kill a job or quit. */
  private pressAfterAnswer(key: Key, session: Session): boolean {
    const isName = jobNamed(session, key) !== undefined;
    if (['enter', 'space', 'pagedown', 'g'].includes(key) && !isName) startGuessing(session);
    else if (isName || /^\p{L}$/u.test(key))
      session.refuse('Press Enter for the next question, or Esc to stop guessing.');
    else {
      session.dialog = undefined;
      return false;
    }
    return true;
  }
}

function jobNamed({ run }: Session, key: Key): Entity | undefined {
  const alike = isCharacter(key) ? competing(run).filter(({ name }) => name.toLowerCase() === key.toLowerCase()) : [];
  return alike.find(({ name }) => name === key) ?? alike[0];
}

/** Whether the decision on screen must not be given away. */
export function isHidden({ dialog }: Session): boolean {
  return dialog instanceof Guess && !dialog.answer;
}
