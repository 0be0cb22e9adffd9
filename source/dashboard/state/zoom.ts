// How many ms a column of the timeline stands for, until the user zooms.

import { hasLimit } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { scaleToFit } from '../../timeline/ruler.ts';
import type { Session } from './session.ts';

/** The zooms that the keys step through, in ms a column. */
export const ZOOMS = [0.5, 1, 2, 5, 10, 20, 50, 100, 200];

/** From this many columns on, the timeline is zoomed in by one step, so that it is drawn larger and not longer. */
const WIDE_DISPLAY = 140;
/** At a readable speed, the run should cross about this many columns a second. */
const COLUMNS_PER_SECOND = 8;
/** To show a whole run, the timeline zooms out only as far as leaves its usual turn this many columns. */
const COLUMNS_PER_TURN = 4;
/** A quota's period gets about this many columns, so that several periods are on screen. */
const COLUMNS_PER_PERIOD = 10;

/** The time at which the run ends, if that is known and the user has not gone on past it. */
export function knownEnd({ screen, experiment, now }: Session): number | undefined {
  if (screen.kind === 'measurement') return screen.result.measurement.end;
  const end = experiment.preview?.end ?? experiment.scenario.duration;
  return end !== undefined && now <= end && !experiment.isEditedPastDuration ? end : undefined;
}

/** The zoom at which the whole run fills `columns`, if the run's end is known and its turns can then be told apart. */
export function fittedZoom(session: Session, columns: number): number | undefined {
  const end = knownEnd(session);
  if (!end) return undefined;
  const zoom = scaleToFit(end, columns);
  const preview = session.screen.kind === 'measurement' ? undefined : session.experiment.preview;
  const furthestOut = Math.min((preview?.usualTurn ?? 1) / COLUMNS_PER_TURN, shortestBurst(session));
  return zoom <= Math.max(roundZoom(session), 1, furthestOut) ? zoom : undefined;
}

/** The one of `ZOOMS` that suits the run's turns, for a run that is shown a page at a time. */
export function roundZoom(session: Session): number {
  const { experiment, run, display } = session;
  const readable = Math.max(experiment.readableSpeed / COLUMNS_PER_SECOND, zoomForQuotas(run));
  const maxZoom = Math.min(readable, shortestBurst(session));
  const largestAllowed = ZOOMS.findLastIndex((zoom) => zoom <= maxZoom);
  const index = Math.max(1, largestAllowed);
  return ZOOMS[display.columns >= WIDE_DISPLAY ? index - 1 : index];
}

/** A column that is longer than a job's burst, or than all its work, could hide the job. */
function shortestBurst({ experiment }: Session): number {
  let shortest = Infinity;
  for (const { run = Infinity, work = Infinity } of experiment.scenario.jobs)
    shortest = typeof run === 'number' ? Math.min(shortest, run, work) : Math.min(shortest, ...run, work);
  return shortest;
}

/** The zoom at which every group's quota can be seen to be spent and refilled, or 0 if no group has a limit. */
function zoomForQuotas({ groupEntities }: Simulation): number {
  const zooms = groupEntities
    .filter(hasLimit)
    .map(({ quota }) => Math.min(quota.pool.quotaMs, quota.pool.period / COLUMNS_PER_PERIOD));
  return zooms.length > 0 ? Math.min(...zooms) : 0;
}
