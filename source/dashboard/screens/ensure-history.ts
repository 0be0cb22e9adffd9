// Building a scene never runs the simulation, so whatever the scene shows of the past or the future is fetched first.

import type { EntityId } from '../../engine/ids.ts';
import type { HistoryNeeds } from '../../replay/counter-samples.ts';
import { isLargeEnough } from '../state/view.ts';
import { ZOOMS } from '../state/zoom.ts';
import { mainPlotKind, plottedEntities, plottedQuotas } from './charts/plot-series.ts';
import { maxComparisonPlotMs, timelineRuler, timelineZoom } from './charts/visible-time.ts';
import type { FrameContext } from './frame-context.ts';
import { RECENT_EVENTS_MS } from './prose/events-and-log.ts';
import { canLookAhead, selectionAwaitsTurn } from './prose/inspection-panel.ts';
import type { PlotKind } from './scene.ts';

const SAMPLES_PER_FITTED_COLUMN = 10;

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
  const timelineMs = Math.ceil(columns * scale);
  const isComparison = session.screen.kind === 'comparison';
  const plotMs = isComparison ? maxComparisonPlotMs(session) : timelineMs;
  const plotsCounters = !isComparison || session.view.enlargedPlot === 'counters';
  const idsIn = (kind: PlotKind): EntityId[] => plottedEntities(frame, kind).map(({ id }) => id);
  const zoom = isComparison ? timelineZoom(session) : scale;
  return {
    trackMs: Math.max(plotMs, timelineMs, RECENT_EVENTS_MS),
    plottedIds: {
      counters: plotsCounters ? idsIn('counters') : [],
      owed: idsIn('owed'),
      work: mainPlotKind(frame) === 'work' ? idsIn('work') : [],
      quota: plottedQuotas(frame).map(({ id }) => id),
    },
    plottedCpu: frame.cpu.id,
    plotMs,
    // At a round zoom, each column starts at a sample. At a fitted zoom, there must be a sample close by.
    sampleIntervalMs: Math.ceil(ZOOMS.includes(zoom) ? zoom : zoom / SAMPLES_PER_FITTED_COLUMN),
  };
}
