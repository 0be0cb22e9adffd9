import { hasLimit } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import type { Session } from './session.ts';

/** The ms that a column of the timeline can stand for. */
export const ZOOMS = [0.5, 1, 2, 5, 10, 20, 50, 100, 200];

/** From this many columns on, the timeline is zoomed in by one step, so that it is drawn larger and not longer. */
const WIDE_DISPLAY = 140;
/** At a readable speed, the run should cross about this many columns a second. */
const COLUMNS_PER_SECOND = 8;
/** A quota's period gets about this many columns, so that several periods are on screen. */
const COLUMNS_PER_PERIOD = 10;

/** The ms that a column of the timeline stands for. */
export function timelineZoom({ view, experiment, run, display }: Session): number {
  if (view.chosenZoom !== undefined) return view.chosenZoom;
  let maxZoom = Math.max(experiment.readableSpeed / COLUMNS_PER_SECOND, zoomForQuotas(run));
  // A column that is longer than a job's burst could hide the burst.
  for (const { run: bursts = maxZoom } of experiment.scenario.jobs)
    maxZoom = typeof bursts === 'number' ? Math.min(maxZoom, bursts) : Math.min(maxZoom, ...bursts);
  const largestAllowed = ZOOMS.findLastIndex((zoom) => zoom <= maxZoom);
  const index = Math.max(1, largestAllowed);
  return ZOOMS[display.columns >= WIDE_DISPLAY ? index - 1 : index];
}

/** The zoom at which every group's quota can be seen to be spent and refilled, or 0 if no group has a limit. */
function zoomForQuotas({ cpu }: Simulation): number {
  const zooms = cpu.groupEntities
    .filter(hasLimit)
    .map(({ quota }) => Math.min(quota.pool.quotaMs, quota.pool.period / COLUMNS_PER_PERIOD));
  return zooms.length > 0 ? Math.min(...zooms) : 0;
}
