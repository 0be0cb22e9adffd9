import { loadBundled, TOUR } from '../../../input/bundled.ts';
import { MAX_TIME } from '../../../scenario/limits.ts';
import type { Session } from '../../state/session.ts';
import { closeMeasurement, stopMeasuring } from './measure.ts';
import { leaveRun } from './open.ts';
import { playOrPause, step, stepBack } from './time.ts';

/** Opens a stop at its start, or at the last of its notes up to `at` that can be reached without a key. */
function visit(session: Session, leg: number, at = 0): void {
  leaveRun(session, () => {
    session.open({ scenario: loadBundled(TOUR[leg], session.catalog) });
    session.tour = leg;
    if (at > 0) returnTo(session, session.script.before(Math.min(at, session.script.nextRequest) + 1));
  });
}

function returnTo(session: Session, time: number): void {
  session.experiment.seekTo(time);
  session.playing = session.script.at(time).length === 0;
}

export function startTour(session: Session): void {
  visit(session, 0);
}

function resumeTour(session: Session): void {
  const { bookmark, script, experiment } = session;
  if (bookmark?.script !== script || !script.describes(experiment.scenario))
    visit(session, bookmark?.leg ?? 0, bookmark?.at);
  else {
    session.tour = bookmark.leg;
    returnTo(session, bookmark.at);
  }
}

export function tourOn(session: Session): void {
  if (session.tour === undefined) resumeTour(session);
  else if (session.tour + 1 < TOUR.length) visit(session, session.tour + 1);
  else {
    session.tour = undefined;
    session.bookmark = undefined;
    session.playing = false;
    session.script.skip(session.now);
    session.say(
      'That was the tour, and the dashboard is yours. Press a to add a job, g to test yourself, or o for its scenarios, and for more on groups and CPU limits.',
    );
  }
}

export function tourBack(session: Session): void {
  if (session.tour === undefined) session.refuse('You are not on the tour. Press t to start it.');
  else visit(session, Math.max(0, session.tour - 1));
}

/** Space: on the tour, going on from a scenario's last note leads to the next scenario. */
export function goOn(session: Session): void {
  const isLast = session.script.after(session.now) === Infinity && session.notes.length > 0 && !session.request;
  const isDone = !session.measurement && (isLast || session.isAtEnd);
  if (session.tour !== undefined && !session.isRunning && isDone) tourOn(session);
  else playOrPause(session);
}

/** PageDown: plays on to the next note, or skips there if it is on its way. Without notes it steps. */
export function pageOn(session: Session): void {
  const next = session.script.after(session.now);
  if (session.measurement) step(session);
  else if (session.isRunning && next < Infinity) session.experiment.seekTo(next, true);
  else if (next < Infinity || (session.tour !== undefined && !session.isRunning)) goOn(session);
  else step(session);
}

/** PageUp: back to the note before, which on the tour may be in the stop before. Without one it steps back. */
export function pageBack(session: Session): void {
  const { script, now, tour } = session;
  const previous = script.before(now);
  if (session.measurement) stepBack(session);
  else if (previous < now && script.at(previous).length > 0) returnTo(session, previous);
  else if (tour) visit(session, tour - 1, MAX_TIME);
  else stepBack(session);
}

/** Esc, with no dialog open. */
export function dismiss(session: Session): void {
  const { request, tour, now, script, measured } = session;
  if (session.measuring) stopMeasuring(session);
  else if (session.isInspecting) session.isInspecting = false;
  else if (session.plot) session.plot = undefined;
  else if (request) script.skip(now);
  else if (measured && !measured.isClosed) closeMeasurement(session, measured);
  else if (tour !== undefined) {
    session.leaveTour();
    session.say('You have left the tour. Press t to take it up here again.');
  } else session.refuse('There is nothing to close. Press q to quit.');
}
