// The plots over time of the policy's counters, and of the CPU time that each entity is owed.

import type { Entity } from '../../../engine/entity.ts';
import { pathOf } from '../../../engine/groups/hierarchy.ts';
import { barColumnOf, hasCounter } from '../../../policies/policy-columns.ts';
import { allDigits, withCommas } from '../../../text/numbers.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { PlotKind } from '../../state/view.ts';
import type { FrameContext } from '../frame-context.ts';
import type { ChartRange, Line, LineChart, Panel } from '../scene.ts';
import { colouredName, joinLines, muted, plain, strong, widthOf } from '../spans.ts';
import { plottedEntities, plottedQueue, rangeOf, seriesOf } from './plot-series.ts';
import { AXIS_ROWS, markersOf } from './timeline-panel.ts';
import { comparisonRuler, gutterOf, latestEventTime, timelineRuler } from './visible-time.ts';

const OWED_TITLE = 'CPU owed';
/** A plot with fewer rows has no time axis, and is read against the axis of the timeline above it. */
const ROWS_FOR_AXIS = 8;
/** The width of a vertical axis with its labels, in a comparison. */
const AXIS_WIDTH = 6;
/** A comparison's charts stand two to a row if they would be narrower than this, and the panel is tall enough. */
const MIN_CHART_WIDTH = 23;
const ROWS_FOR_STACKED_CHARTS = 12;

/** A plot on the timeline's ruler. A plot that replaces the timeline shows the timeline's markers too. */
export function plotPanel(frame: FrameContext, kind: PlotKind, rows: number, { replacesTimeline = false } = {}): Panel {
  const { session, run } = frame;
  const { history } = session.policyChoice;
  const ruler = timelineRuler(session);
  const entities = plottedEntities(frame);
  const series = seriesOf(kind, history, ruler, entities);
  const range = rangeOf(kind, series);
  let chart: LineChart = { gutter: gutterOf(session), ruler, rows, range, series, hasAxis: false };
  if (replacesTimeline)
    chart = { ...chart, rows: rows - AXIS_ROWS, hasAxis: true, markers: markersOf(history.track(ruler.start)) };
  else if (rows >= ROWS_FOR_AXIS) chart = { ...chart, rows: rows - 1, hasAxis: true };

  const counter = barColumnOf(run);
  const remarks =
    kind === 'owed'
      ? ['fair share minus CPU time, in ms', axisRemark(range)]
      : [counter.unit ? `in ${counter.unit}` : '', axisRemark(range), 'striped where lines coincide'];
  return {
    title: kind === 'owed' ? OWED_TITLE : `${counter.title} over time`,
    subtitle: remarks.filter(Boolean).join(', '),
    caption: plotLegend(frame, entities),
    rows,
    body: { kind: 'plots', across: 1, charts: [chart] },
  };
}

/** A chart for each policy, all on one ruler. The charts that show the same quantity have one vertical scale too. */
export function comparisonPlotPanel(frame: FrameContext, kind: PlotKind, rows: number): Panel {
  const { session, width } = frame;
  const { histories, runs } = session.experiment;
  const across = width / runs.length >= MIN_CHART_WIDTH || rows < ROWS_FOR_STACKED_CHARTS ? runs.length : 2;
  const rowsPerChart = Math.floor(rows / Math.ceil(runs.length / across));
  // The charts of what is owed all have one scale, so only the first chart in a row has labels.
  const innerGutter = kind === 'owed' ? 2 : AXIS_WIDTH;
  const ruler = comparisonRuler(session, Math.floor((width - AXIS_WIDTH + innerGutter) / across) - innerGutter);
  const event = latestEventTime(session);
  const entities = plottedEntities(frame);
  const seriesByRun = histories.map((history) => seriesOf(kind, history, ruler, entities));
  const quantities = runs.map((run) => {
    if (kind === 'owed') return '';
    return hasCounter(run) ? barColumnOf(run).title : 'no counter';
  });

  const charts = policyLabels(session).map((name, index): LineChart => {
    const range = rangeOf(kind, seriesByRun.filter((_, other) => quantities[other] === quantities[index]).flat());
    const remark = [quantities[index], axisRemark(range)].filter(Boolean).join(' ');
    return {
      title: [index === session.policyChoice.focus ? strong(name) : plain(name), muted(remark ? ` ${remark}` : '')],
      gutter: index % across > 0 ? innerGutter : AXIS_WIDTH,
      ruler,
      // The title and the time axis take a row each.
      rows: rowsPerChart - 2,
      range,
      series: seriesByRun[index],
      hasAxis: true,
      event,
    };
  });
  return {
    title: kind === 'owed' ? OWED_TITLE : 'Counters',
    subtitle: kind === 'owed' ? 'in ms, all on one scale' : 'over time',
    caption: plotLegend(frame, entities),
    rows,
    body: { kind: 'plots', across, charts },
  };
}

/** The names of the lines. The selection is among them in brackets, because no other panel on screen may show it. */
function plotLegend(frame: FrameContext, entities: readonly Entity[]): Line {
  const selected = frame.session.selection.entity;
  const selectedPath = pathOf(selected);
  const bracketed = [strong('['), colouredName(selected, 6), strong(']')];
  const parts = entities.map((entity): Line => {
    if (entity === selected) return bracketed;
    // A selected job that has no line is named after the group that has one: "api/[A]".
    return selectedPath.includes(entity) ? [colouredName(entity, 6), ...bracketed] : [colouredName(entity, 6)];
  });
  // The end of a long legend may be cut off, so a selection that is far along moves to the front.
  const selectedIndex = entities.findIndex((entity) => selectedPath.includes(entity));
  if (widthOf(joinLines(parts.slice(0, selectedIndex + 1), ' ')) > frame.width / 2)
    parts.unshift(...parts.splice(selectedIndex, 1));

  const queue = plottedQueue(frame);
  if (queue.entities.length > entities.length) parts.push([muted(`of ${withCommas(queue.entities.length)}`)]);
  if (queue.owner) parts.push([muted('in '), colouredName(queue.owner, 8)]);
  return joinLines(parts, ' ');
}

/** Says how to read the labels of the vertical axis, if they have been shortened. */
function axisRemark({ base, factor }: ChartRange): string {
  return [factor === 1 ? '' : `× ${factor}`, base === 0 ? '' : `above ${allDigits(base)}`].filter(Boolean).join(' ');
}
