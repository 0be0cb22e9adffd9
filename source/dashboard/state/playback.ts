// Whether the simulated clock is running and how fast, and what holds it up: a pause, a note, or the end of the run.
import { monopolyOf } from '../../policies/explain-run.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import type { Note } from '../../scenario/scenario.ts';
import { FINE_LEADING_DIGITS, roundNumberAtLeast } from '../../text/numbers.ts';
import type { Session } from './session.ts';

/** On the tour, the run from one note to the next takes no longer than this. */
const MAX_SECONDS_BETWEEN_NOTES = 2.5;

/** The clock stands under every dialog but the tuner, whose changes are best watched as the run goes on. */
export function isClockRunning(session: Session): boolean {
  const { playback, experiment, dialog } = session;
  return !playback.isPaused && !isAtEnd(session) && !experiment.fault && (!dialog || dialog.kind === 'tuner');
}

/** Whether the run can go no further. */
export function isAtLastInstant({ screen, now, experiment }: Session): boolean {
  if (screen.kind === 'measurement') return now === screen.result.measurement.end;
  return experiment.allExited || now === MAX_TIME;
}

/** Whether the summary is due: at the last instant, or at the scenario's duration, which the user may run past. */
export function isAtEnd(session: Session): boolean {
  const { now, experiment } = session;
  const isAtDuration = now === experiment.scenario.duration && !experiment.isEditedPastDuration;
  return isAtLastInstant(session) || (isAtDuration && session.screen.kind !== 'measurement');
}

/** Whether there is more of the run, or of the tour, to go on to. */
export function canContinue(session: Session): boolean {
  return !isAtLastInstant(session) || session.tour.isActive;
}

/** The simulated ms that pass in a second while the clock runs. */
export function clockSpeed({ preferences, experiment, tour, notes, now }: Session): number {
  if (preferences.speed !== undefined) return preferences.speed;
  const speed = experiment.scenario.speed ?? experiment.readableSpeed;
  if (!tour.isActive) return speed;
  const msBetweenNotes = notes.timeAfter(now) - notes.timeBefore(now + 1);
  // A job that monopolises the CPU is what the tour is there to show, so the tour does not hurry past it.
  if (msBetweenNotes === Infinity || experiment.runs.some(monopolyOf)) return speed;
  return Math.max(speed, roundNumberAtLeast(msBetweenNotes / MAX_SECONDS_BETWEEN_NOTES, FINE_LEADING_DIGITS));
}

/** The notes of this instant. A measurement has none, as notes are about the simulation. */
export function currentNotes({ screen, notes, now }: Session): Note[] {
  return screen.kind === 'measurement' ? [] : notes.at(now);
}

export function noteAwaitingKey(session: Session): Note | undefined {
  return currentNotes(session).find((note) => note.press);
}
