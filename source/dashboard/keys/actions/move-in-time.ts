// The keys that play, step and jump through a run. Most of them only tell the experiment where to go, and the
// controller then runs the simulation that far.
import { previousStepTime, stepAll } from '../../../replay/lockstep.ts';
import { MAX_SPEED, MAX_TIME } from '../../../scenario/limits.ts';
import { readWholeMs } from '../../../scenario/read-values.ts';
import { withCommas } from '../../../text/numbers.ts';
import {
  clockSpeed,
  currentNotes,
  isAtEnd,
  isAtLastInstant,
  isClockRunning,
  noteAwaitingKey,
} from '../../state/playback.ts';
import type { Session } from '../../state/session.ts';
import { Form } from '../dialogs/form.ts';
import { adjacentValue } from '../direction.ts';

/** In simulated ms a second. */
const SPEEDS = [0.5, 1, 2, 4, 8, 16, 32, 64, 125, 250, 500, 1000, 2000, 4000, 8000, 15_000, 30_000, 60_000, MAX_SPEED];

/** The next instant that the clock must not pass: a note, the end of the scenario or measurement, or the time limit. */
function nextPauseTime({ now, notes, experiment, screen }: Session): number {
  if (screen.kind === 'measurement') return screen.result.measurement.end;
  const { duration = 0 } = experiment.scenario;
  return Math.min(notes.timeAfter(now), duration > now ? duration : MAX_TIME);
}

export function advanceClock(session: Session, ms: number): void {
  seekWithinRun(session, Math.min(session.now + ms, nextPauseTime(session)));
}

/** Goes to `time`, or to the end if that comes first. */
function seekWithinRun({ experiment, screen }: Session, time: number): void {
  // Real jobs may outlast the simulated jobs, so a measurement has an end of its own.
  if (screen.kind === 'measurement') experiment.seekTo(Math.min(time, screen.result.measurement.end));
  else experiment.seekTo(time, true);
}

export function pauseAtNote(session: Session): void {
  if (currentNotes(session).length > 0) session.playback.isPaused = true;
}

/** Goes to an instant, and plays on from there unless a note is to be read. */
export function resumeAt({ experiment, playback, notes }: Session, time: number): void {
  experiment.seekTo(time);
  playback.isPaused = notes.at(time).length > 0;
}

/** If a user's policy has failed at this instant, says so and returns true. */
export function refuseIfPolicyFailed(session: Session): boolean {
  const { fault } = session.experiment;
  if (fault) session.refuse('The run cannot go past this error. Mend the policy and save it.');
  return fault !== undefined;
}

/** If time cannot move on, says why and returns true. */
function refuseIfCannotAdvance(session: Session): boolean {
  if (refuseIfPolicyFailed(session)) return true;
  const awaitedKey = noteAwaitingKey(session)?.press;
  if (awaitedKey) session.refuse(`Press ${awaitedKey} to go on, or Esc to skip this note.`);
  else if (session.now === MAX_TIME)
    session.refuse(`A run cannot go past ${withCommas(MAX_TIME)} ms. Press 0 to start over.`);
  else if (!isAtLastInstant(session)) return false;
  else if (session.screen.kind === 'measurement')
    session.refuse('The measurement ends here. Press 0 to start over, or Esc to close it.');
  else session.refuse('No job is left to run. Press a to add one, or 0 to start over.');
  return true;
}

export function playOrPause(session: Session): void {
  if (isClockRunning(session)) session.playback.isPaused = true;
  else if (!refuseIfCannotAdvance(session)) {
    session.playback.isPaused = false;
    // The clock stands at the scenario's duration until it has been moved past it.
    if (isAtEnd(session)) advanceClock(session, 1);
  }
}

export function stepForward(session: Session): void {
  const { screen, now, experiment } = session;
  session.playback.isPaused = true;
  if (refuseIfCannotAdvance(session)) return;
  const next = screen.kind === 'measurement' ? screen.result.stepTimes.find((time) => time > now) : undefined;
  if (next) seekWithinRun(session, next);
  else stepAll(experiment.histories, nextPauseTime(session));
}

export function stepBack(session: Session): void {
  session.playback.isPaused = true;
  if (session.now === 0) session.refuse('This is the start of the run.');
  else session.experiment.seekTo(stepBackTarget(session));
}

/** The last decision before now, unless a note or the scenario's duration came later. Now must be after 0. */
function stepBackTarget({ screen, now, notes, experiment }: Session): number {
  if (screen.kind === 'measurement') return screen.result.stepTimes.findLast((time) => time < now) ?? 0;
  const { duration = 0 } = experiment.scenario;
  return Math.max(previousStepTime(experiment.histories), notes.timeBefore(now), duration < now ? duration : 0);
}

export function rewind(session: Session): void {
  session.playback.isPaused = true;
  if (session.now === 0) session.refuse('This is the start of the run.');
  else session.experiment.seekTo(0);
}

export function jumpToTime(session: Session): void {
  session.dialog = new Form('Jump', [{ key: 'time', hint: 'in ms, or with a unit: 80, 1.5s' }], ({ time = '' }) => {
    seekWithinRun(session, readWholeMs(time, { min: 0, max: MAX_TIME }));
    session.playback.isPaused = true;
  });
}

export function speedUp(session: Session): void {
  const speed = adjacentValue(SPEEDS, clockSpeed(session), 1);
  if (speed) session.preferences.speed = speed;
  else session.refuse('This is the top speed.');
}

export function slowDown(session: Session): void {
  const speed = adjacentValue(SPEEDS, clockSpeed(session), -1);
  if (speed) session.preferences.speed = speed;
  else session.refuse('This is the lowest speed. Press l to step.');
}
