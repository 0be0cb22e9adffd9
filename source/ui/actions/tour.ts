import { BUNDLED, loadBundled } from '../../scenario/bundled.ts';
import type { Session } from '../session.ts';
import { leaveRun } from './files.ts';
import { playOrPause } from './time.ts';

export const TOUR_LENGTH = BUNDLED.length;

function visit(session: Session, leg: number): void {
  const open = (): void => {
    session.open({ scenario: loadBundled(BUNDLED[leg], session.catalog) });
    session.tour = leg;
  };
  // An edit that the tour itself asked for is not worth a question.
  if (session.tour !== undefined && session.script.describes(session.experiment.scenario)) open();
  else leaveRun(session, open);
}

export function startTour(session: Session): void {
  visit(session, 0);
}

export function tourOn(session: Session): void {
  const next = (session.tour ?? -1) + 1;
  if (next < TOUR_LENGTH) visit(session, next);
  else {
    session.tour = undefined;
    session.playing = false;
    session.say('That was the tour. Press o to revisit a stop, or g to test yourself.');
  }
}

export function tourBack(session: Session): void {
  if (session.tour === undefined) session.refuse('You are not on the tour. Press t to start it.');
  else visit(session, Math.max(0, session.tour - 1));
}

/** Space: on the tour, going on from a scenario's last note leads to the next scenario. */
export function goOn(session: Session): void {
  const isLast = session.script.after(session.now) === Infinity && session.notes.length > 0 && !session.request;
  if (session.tour !== undefined && !session.isRunning && (isLast || session.isAtEnd)) tourOn(session);
  else playOrPause(session);
}

/** Esc, with no dialog open. */
export function dismiss(session: Session): void {
  const { request } = session;
  if (request) session.script.skip(request);
  else if (session.tour !== undefined) {
    session.tour = undefined;
    session.say('You have left the tour. Press t to start it again.');
  } else if (session.showsPlot) session.showsPlot = false;
  else session.refuse('There is nothing to close. Press q to quit.');
}
