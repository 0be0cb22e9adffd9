import { hasExited } from '../../engine/job.ts';
import type { Watch } from '../../run/readings.ts';
import type { Session } from '../session.ts';
import { EVENTS_REACH } from './events.ts';
import { Look } from './look.ts';
import { comparisonReach, timelineRuler } from './rulers.ts';
import { MAX_LINES, plottedJobs } from './series.ts';

/**
 * Drawing never runs the simulation, so what a scene needs of the past and the future is fetched first. Says whether
 * the experiment has set off for some of it.
 */
export function prepare(session: Session): boolean {
  const { experiment, run, job, focus } = session;
  if (!session.fitsDisplay) return false;
  if (experiment.recall(watchOf(session))) return true;
  const hasTurnToCome = job !== run.running && !hasExited(job) && !experiment.fault;
  return session.isInspecting && !session.dialog && hasTurnToCome && experiment.foresee(focus, job.id);
}

function watchOf(session: Session): Watch {
  const { columns, scale } = timelineRuler(session);
  const { jobs } = session.run;
  const isCompared = session.isComparing && session.dialog?.kind !== 'guess';
  const span = isCompared ? comparisonReach(session) : columns * scale;
  const plotted =
    isCompared && session.plot !== 'counters' ? [] : jobs.length > MAX_LINES ? plottedJobs(new Look(session)) : jobs;
  return {
    reach: Math.max(span, columns * scale, EVENTS_REACH),
    ids: plotted.map(({ id }) => id),
    span,
    every: Math.max(1, isCompared ? session.zoom : scale),
  };
}
