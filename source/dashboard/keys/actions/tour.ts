import { FIRST_LINUX_STOP, loadBundled, TOUR } from '../../../input/bundled.ts';
import type { Session } from '../../state/session.ts';
import { ChapterEnd } from '../dialogs/chapter-end.ts';
import { resumeAt } from './move-in-time.ts';
import { confirmLeavingRun } from './open.ts';

const CLOSING_MESSAGE =
  'That was the tour, and the dashboard is yours. Press a to add a job, g to test yourself, ' +
  'or o for its scenarios, and for more on groups and CPU limits.';

const CHAPTER_CLOSING_MESSAGE = 'That was the chapter. Press a to add a job, or t to go on to Linux.';

export function startTour(session: Session): void {
  openTourStop(session, 0);
}

/** Opens a stop at its start, or at the last of its notes up to the time `at` that can be reached without a key. */
export function openTourStop(session: Session, stop: number, at = 0): void {
  confirmLeavingRun(session, () => {
    session.open({ scenario: loadBundled(TOUR[stop], session.catalog) });
    session.tour.stop = stop;
    if (at > 0) resumeAt(session, session.notes.timeBefore(at + 1));
  });
}

/** Off the tour, this starts the tour or takes it up where it was left. */
export function nextTourStop(session: Session): void {
  const { stop } = session.tour;
  if (stop === undefined) resumeTour(session);
  else if (stop + 1 === FIRST_LINUX_STOP) offerToStop(session);
  else if (stop + 1 < TOUR.length) openTourStop(session, stop + 1);
  else finishTour(session, CLOSING_MESSAGE);
}

function offerToStop(session: Session): void {
  session.dialog = new ChapterEnd(
    () => openTourStop(session, FIRST_LINUX_STOP),
    () => finishTour(session, CHAPTER_CLOSING_MESSAGE, FIRST_LINUX_STOP),
  );
}

export function previousTourStop(session: Session): void {
  const { stop } = session.tour;
  if (stop === undefined) session.refuse('You are not on the tour. Press t to start it.');
  else openTourStop(session, Math.max(0, stop - 1));
}

export function leaveTour(session: Session): void {
  session.tour.leave(session.now, session.notes);
  session.say('You have left the tour. Press t to take it up here again.');
}

function resumeTour(session: Session): void {
  const { tour, notes } = session;
  const { resumePoint } = tour;
  if (resumePoint.notes === notes && notes.isAsWritten) {
    // The stop's scenario is still open, and the user has not changed it.
    tour.stop = resumePoint.stop;
    resumeAt(session, resumePoint.at);
  } else openTourStop(session, resumePoint.stop, resumePoint.at);
}

function finishTour(session: Session, message: string, nextStop = 0): void {
  session.tour.finish(nextStop);
  session.playback.isPaused = true;
  session.notes.skip(session.now);
  session.say(message);
}
