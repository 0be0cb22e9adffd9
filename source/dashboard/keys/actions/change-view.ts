// The keys that change how the run is shown, and not the run itself.

import { isGroup } from '../../../engine/entity.ts';
import { explanationOf } from '../../../policies/explanation.ts';
import { hasCounter } from '../../../policies/policy-columns.ts';
import { closeMeasurement, stopMeasuring } from '../../measure/measurement-actions.ts';
import { defaultZoom, timelineZoom } from '../../screens/charts/visible-time.ts';
import { listedEntities } from '../../state/entity-lists.ts';
import { noteAwaitingKey } from '../../state/playback.ts';
import type { Session } from '../../state/session.ts';
import { ZOOMS } from '../../state/zoom.ts';
import { adjacentValue, type Direction, wrapAround } from '../direction.ts';
import { leaveTour } from './tour.ts';

export function selectUp(session: Session): void {
  moveSelection(session, -1);
}

export function selectDown(session: Session): void {
  moveSelection(session, 1);
}

/** Moves the selection through the jobs and groups in the order in which the screen lists them. */
function moveSelection(session: Session, direction: Direction): void {
  const { selection } = session;
  const rows = listedEntities(session);
  if (rows.length === 1)
    session.refuse(isGroup(rows[0]) ? 'There is only one row. Press F to unfold it.' : 'There is only one job.');
  selection.scrollTo(rows[wrapAround(rows.indexOf(selection.entity) + direction, rows.length)].id);
}

export function zoomIn(session: Session): void {
  changeZoom(session, -1, 'This is the closest view.');
}

export function zoomOut(session: Session): void {
  changeZoom(session, 1, 'This is the widest view.');
}

/** A zoom that is fitted to the run lies between two round ones. Back at that zoom, the timeline is fitted again. */
function changeZoom(session: Session, direction: Direction, refusal: string): void {
  const fitted = defaultZoom(session);
  const zooms = [...ZOOMS, fitted].sort((a, b) => a - b);
  const zoom = adjacentValue(zooms, timelineZoom(session), direction);
  if (zoom) session.view.chosenZoom = ZOOMS.includes(zoom) ? zoom : undefined;
  else session.refuse(refusal);
}

export function canPlotCounters({ experiment }: Session): boolean {
  return experiment.runs.some(hasCounter);
}

export function toggleCounterPlot(session: Session): void {
  const { view } = session;
  if (view.enlargedPlot === 'counters') view.enlargedPlot = undefined;
  else if (canPlotCounters(session)) view.enlargedPlot = 'counters';
  else session.refuse('A lottery keeps no counter to plot. Press f for the CPU owed.');
}

export function toggleOwedPlot({ view }: Session): void {
  view.enlargedPlot = view.enlargedPlot === 'owed' ? undefined : 'owed';
}

export function toggleInspection({ view }: Session): void {
  view.isInspecting = !view.isInspecting;
}

export function toggleSorting(session: Session): void {
  const { screen, policyChoice, preferences, run } = session;
  if (screen.kind === 'measurement')
    session.refuse('The kernel does not tell its order. Press Esc to see the run queue.');
  else if (policyChoice.isComparing) session.refuse('Each policy has an order of its own. Press c to see just one.');
  else if (preferences.isSorted) {
    preferences.isSorted = false;
    session.say('Rows keep their place.');
  } else if (explanationOf(run.firstQueue).order) {
    preferences.isSorted = true;
    session.say('Rows are in the order of picking. Press S to fix them in place.');
  } else session.refuse('This policy has no order of picking to sort by.');
}

/** Esc, when no dialog is open. Each press stops or closes one thing. */
export function closeTopmost(session: Session): void {
  const { measurements, view, notes, tour, now } = session;
  if (measurements.pending) stopMeasuring(session);
  else if (view.isInspecting) view.isInspecting = false;
  else if (view.enlargedPlot) view.enlargedPlot = undefined;
  else if (noteAwaitingKey(session)) notes.skip(now);
  else if (measurements.result && !measurements.result.isClosed) closeMeasurement(session, measurements.result);
  else if (tour.isActive) leaveTour(session);
  else session.refuse('There is nothing to close. Press q to quit.');
}

export function quit(session: Session): void {
  session.hasQuit = true;
}
