import type { HistoryNeeds } from '../../replay/counter-samples.ts';
import { isLargeEnough } from '../state/view.ts';
import { timelineZoom } from '../state/zoom.ts';
import { EVENTS_REACH } from './events.ts';
import type { FrameContext } from './frame-context.ts';
import { canForesee, hasTurnToCome } from './inspection.ts';
import { comparisonReach, timelineRuler } from './rulers.ts';
import { plottedJobs } from './series.ts';

/**
 * Drawing never runs the simulation, so what a scene needs of the past and the future is fetched first. Says whether
 * the experiment has set off for some of it.
 */
export function prepare(look: FrameContext): boolean {
  const { session } = look;
  const { experiment, selection, policyChoice } = session;
  if (!isLargeEnough(session.display)) return false;
  if (experiment.ensureRecorded(watchOf(look))) return true;
  const isInspecting = session.view.isInspecting && !session.dialog && !experiment.fault;
  return (
    isInspecting &&
    hasTurnToCome(session) &&
    canForesee(session) &&
    experiment.ensureForecast(policyChoice.focus, selection.entity.id)
  );
}

function watchOf(look: FrameContext): HistoryNeeds {
  const { session } = look;
  const { columns, scale } = timelineRuler(session);
  const isComparisonShown = session.screen.kind === 'comparison';
  const span = isComparisonShown ? comparisonReach(session) : columns * scale;
  const plotted = isComparisonShown && session.view.enlargedPlot !== 'counters' ? [] : plottedJobs(look);
  return {
    trackMs: Math.max(span, columns * scale, EVENTS_REACH),
    plottedIds: plotted.map(({ id }) => id),
    plotMs: span,
    sampleIntervalMs: Math.max(1, isComparisonShown ? timelineZoom(session) : scale),
  };
}
