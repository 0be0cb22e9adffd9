// Space, PgDn and PgUp, which lead from one note to the next, and on the tour from one scenario to the next. A
// measurement has no notes, so there PgDn and PgUp lead from one event to the next.
import { MAX_TIME } from '../../../scenario/limits.ts';
import type { MeasurementResult } from '../../measure/measurement-state.ts';
import { currentNotes, isAtEnd, isClockRunning, noteAwaitingKey } from '../../state/playback.ts';
import type { Session } from '../../state/session.ts';
import { adjacentValue, type Direction } from '../direction.ts';
import { playOrPause, resumeAt, stepBack, stepForward } from './move-in-time.ts';
import { nextTourStop, openTourStop } from './tour.ts';

/** Plays or pauses. On the tour, continuing from a scenario's last note or from its end opens the next scenario. */
export function pauseOrContinue(session: Session): void {
  if (session.tour.isActive && !isClockRunning(session) && hasSeenWholeScenario(session)) nextTourStop(session);
  else playOrPause(session);
}

function hasSeenWholeScenario(session: Session): boolean {
  const { screen, notes, now } = session;
  if (screen.kind === 'measurement') return false;
  const isAtLastNote = notes.timeAfter(now) === Infinity && currentNotes(session).length > 0;
  return (isAtLastNote && !noteAwaitingKey(session)) || isAtEnd(session);
}

/** Plays on to the next note, or skips to that note if the run is already playing. Where no note is left, steps. */
export function goToNextNote(session: Session): void {
  const noteTime = session.notes.timeAfter(session.now);
  const hasNoteAhead = noteTime < Infinity;
  const isRunning = isClockRunning(session);
  if (session.screen.kind === 'measurement') goToEvent(session, session.screen.result, 1);
  else if (isRunning && hasNoteAhead) session.experiment.seekTo(noteTime, true);
  else if (!isRunning && (hasNoteAhead || session.tour.isActive)) pauseOrContinue(session);
  else stepForward(session);
}

/** Goes back to the note before, which on the tour may be in the stop before. Where there is none, steps back. */
export function goToPreviousNote(session: Session): void {
  const { screen, notes, now, tour } = session;
  const noteTime = notes.timeBefore(now);
  if (screen.kind === 'measurement') goToEvent(session, screen.result, -1);
  else if (noteTime < now && notes.at(noteTime).length > 0) resumeAt(session, noteTime);
  else if (tour.stop !== undefined && tour.stop > 0) openTourStop(session, tour.stop - 1, MAX_TIME);
  else stepBack(session);
}

/** Pauses at a measurement's next event, or at the one before. Where there is none, steps. */
function goToEvent(session: Session, { eventTimes }: MeasurementResult, direction: Direction): void {
  const time = adjacentValue(eventTimes, session.now, direction);
  session.playback.isPaused = true;
  if (time !== undefined) session.experiment.seekTo(time);
  else if (direction > 0) stepForward(session);
  else stepBack(session);
}
