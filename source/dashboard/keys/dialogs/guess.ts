// A quiz: the run stops at a decision between several jobs, and the user guesses which job the policy picks.
import type { Cpu } from '../../../engine/cpu.ts';
import type { Entity, Job } from '../../../engine/entity.ts';
import { isCharacter, type Key } from '../../../terminal/key-names.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';
import { refuseIfPolicyFailed } from '../actions/move-in-time.ts';
import { verticalStep, wrapAround } from '../direction.ts';

/** Moves on to the next decision between two or more jobs, and hides its outcome. */
export function startGuessing(session: Session): void {
  if (refuseIfPolicyFailed(session)) return;
  const { experiment } = session;
  const pick = experiment.nextContestedPick(session.policyChoice.focus, session.selection.cpu.id);
  if (!pick) {
    session.dialog = undefined;
    // If the search stopped because the policy failed, the user is taken to the failure.
    if (session.run.fault) experiment.seekTo(session.run.now);
    else session.refuse('There is nothing to guess: no two jobs compete soon. Press a to add one.');
    return;
  }
  session.dialog = new Guess();
  session.playback.isPaused = true;
  experiment.seekTo(pick.at);
  // The selection starts at the top every time, so that it gives nothing away. Its CPU is the one asked about.
  session.selection.scrollTo(pick.firstJobId);
}

/** Does nothing if no guess is on screen. */
export function stopGuessing(session: Session): void {
  if (session.screen.kind === 'guess') session.dialog = undefined;
}

export class Guess implements Dialog {
  readonly kind = 'guess';
  /** What the user has guessed. */
  answer: Entity | undefined;

  get hidesDecision(): boolean {
    return !this.answer;
  }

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

  /** A key that is a job's name answers with that job, whatever else the key would do. */
  private pressToAnswer(key: Key, session: Session): boolean {
    const { selection } = session;
    const named = candidateNamed(selection.cpu, key);
    const step = verticalStep(key);
    if (named || key === 'enter' || key === 'space') this.giveAnswer(session, named ?? selection.entity);
    else if (step) {
      const candidates: readonly Entity[] = selection.cpu.root.unthrottledJobs;
      selection.id = candidates[wrapAround(candidates.indexOf(selection.entity) + step, candidates.length)].id;
    } else if (key === 'g') session.dialog = undefined;
    else if (key === 'q') return false;
    else session.refuse('Choose a job and press Enter, or press Esc to stop guessing.');
    return true;
  }

  private giveAnswer({ selection, score }: Session, answer: Entity): void {
    this.answer = answer;
    selection.showAtHead(answer.id);
    score.asked++;
    if (answer.id === selection.cpu.running?.id) score.right++;
  }

  /** A letter after the answer is most likely a second answer, so it must not kill a job or quit. */
  private pressAfterAnswer(key: Key, session: Session): boolean {
    const isJobName = candidateNamed(session.selection.cpu, key) !== undefined;
    const isLetter = /^\p{L}$/u.test(key);
    if (['enter', 'space', 'pagedown', 'g'].includes(key) && !isJobName) startGuessing(session);
    else if (isJobName || isLetter) session.refuse('Press Enter for the next question, or Esc to stop guessing.');
    else {
      session.dialog = undefined;
      return false;
    }
    return true;
  }
}

/** The competing job whose name is the key. Case matters only if two names differ in nothing else. */
function candidateNamed(cpu: Cpu, key: Key): Job | undefined {
  if (!isCharacter(key)) return undefined;
  const matches = cpu.root.unthrottledJobs.filter(({ name }) => name.toLowerCase() === key.toLowerCase());
  return matches.find(({ name }) => name === key) ?? matches[0];
}
