// Building a scene never runs the simulation, so whatever the scene shows of the past or the future is fetched first.

import type { HistoryNeeds } from '../../replay/counter-samples.ts';
import { isLargeEnough } from '../state/view.ts';
import { timelineZoom } from '../state/zoom.ts';
import { plottedEntities } from './charts/plot-series.ts';
import { maxComparisonPlotMs, timelineRuler } from './charts/visible-time.ts';
import type { FrameContext } from './frame-context.ts';
import { RECENT_EVENTS_MS } from './prose/events-and-log.ts';
import { canLookAhead, selectionAwaitsTurn } from './prose/inspection-panel.ts';

/** Makes sure that the history and the forecast which the screen needs exist. Returns true if a replay was started. */
export function ensureHistory(frame: FrameContext): boolean {
  const { session } = frame;
  const { experiment, selection, policyChoice } = session;
  if (!isLargeEnough(session.display)) return false;
  if (experiment.ensureRecorded(historyNeedsOf(frame))) return true;
  const isInspecting = session.view.isInspecting && !session.dialog && !experiment.fault;
  if (!isInspecting || !selectionAwaitsTurn(session) || !canLookAhead(session)) return false;
  return experiment.ensureForecast(policyChoice.focus, selection.entity.id);
}

function historyNeedsOf(frame: FrameContext): HistoryNeeds {
  const { session } = frame;
  const { columns, scale } = timelineRuler(session);
  const timelineMs = columns * scale;
  const isComparison = session.screen.kind === 'comparison';
  const plotMs = isComparison ? maxComparisonPlotMs(session) : timelineMs;
  const plotsCounters = !isComparison || session.view.enlargedPlot === 'counters';
  return {
    trackMs: Math.max(plotMs, timelineMs, RECENT_EVENTS_MS),
    plottedIds: plotsCounters ? plottedEntities(frame).map(({ id }) => id) : [],
    plotMs,
    sampleIntervalMs: Math.max(1, isComparison ? timelineZoom(session) : scale),
  };
}
