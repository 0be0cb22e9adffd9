// The plots over time: of the policy's counters, of the CPU time that is owed, and of the work and quota left.

import type { Entity } from '../../../engine/entity.ts';
import { barColumnOf, hasCounter } from '../../../policies/policy-columns.ts';
import type { History } from '../../../replay/history.ts';
import { truncateName } from '../../../text/names.ts';
import { withCommas } from '../../../text/numbers.ts';
import type { Ruler } from '../../../timeline/ruler.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { FrameContext } from '../frame-context.ts';
import type { ChartSeries, Line, LineChart, Panel, PlotKind } from '../scene.ts';
import { joinLines, muted, plain, strong } from '../spans.ts';
import { axisRemark } from './chart-range.ts';
import {
  plottableEntities,
  plottedEntities,
  plottedQueue,
  plottedQuotas,
  rangeOf,
  valuesOverTime,
} from './plot-series.ts';
import { quotaHeading, throttledTimes } from './quota-panel.ts';
import { AXIS_ROWS, markersOf } from './timeline-panel.ts';
import { comparisonRuler, gutterOf, latestEventTime, timelineRuler } from './visible-time.ts';

type Heading = Pick<Panel, 'title' | 'subtitle' | 'caption'>;

const HEADINGS: Record<PlotKind, Heading> = {
  counters: { title: 'Counters over time', subtitle: 'jobs that keep level share a line' },
  quota: { title: 'Quota left', subtitle: 'in ms' },
  owed: { title: 'CPU owed', subtitle: 'in ms: above 0 it has had too little, below 0 too much' },
  work: { title: 'Work left', subtitle: 'in ms: it falls while a job runs, and at 0 the job is done' },
};
/** A plot with fewer rows has no time axis, and is read against the axis of the timeline above it. */
const ROWS_FOR_AXIS = 8;
/** The width of a vertical axis with its labels, in a comparison. */
const AXIS_WIDTH = 6;
/** A comparison's charts stand two to a row if they would be narrower than this, and the panel is tall enough. */
const MIN_CHART_WIDTH = 23;
const ROWS_FOR_STACKED_CHARTS = 20;

/** A plot on the timeline's ruler. A plot that replaces the timeline shows the timeline's markers too. */
export function plotPanel(frame: FrameContext, kind: PlotKind, rows: number, { replacesTimeline = false } = {}): Panel {
  const { session } = frame;
  const { history } = session.policyChoice;
  const ruler = timelineRuler(session);
  const entities = entitiesOf(frame, kind);
  const series = seriesOf(frame, kind, history, ruler, entities);
  const range = rangeOf(kind, series, entities);
  let chart: LineChart = {
    kind,
    gutter: gutterOf(session),
    ruler,
    rows,
    range,
    series,
    throttled: kind === 'quota' ? throttledTimes(history, ruler, entities) : undefined,
    hasAxis: false,
  };
  if (replacesTimeline)
    chart = { ...chart, rows: rows - AXIS_ROWS, hasAxis: true, markers: markersOf(history.track(ruler.start)) };
  else if (rows >= ROWS_FOR_AXIS) chart = { ...chart, rows: rows - 1, hasAxis: true };

  const heading = headingOf(frame, kind);
  const subtitle = [axisRemark(range), heading.subtitle].filter(Boolean).join(', ');
  return { ...heading, subtitle, rows, body: { kind: 'plots', across: 1, charts: [chart] } };
}

/** The plot of one run can be more exact than `HEADINGS` about its quota or its counter. */
function headingOf(frame: FrameContext, kind: PlotKind): Heading {
  if (kind === 'quota') return quotaHeading(frame, plottedQuotas(frame));
  const heading = { ...HEADINGS[kind], caption: orNone(whichLines(frame, kind)) };
  if (kind !== 'counters') return heading;
  const { title, unit } = barColumnOf(frame.run);
  return { ...heading, title: `${title} over time`, subtitle: `${unit ? `in ${unit}: ` : ''}${heading.subtitle}` };
}

/**
 * A chart for each policy, all on one ruler. The charts that show the same quantity have one vertical scale too. A
 * lottery has no counter, and so no chart of one.
 */
export function comparisonPlotPanel(frame: FrameContext, kind: PlotKind, rows: number): Panel {
  const { session, width } = frame;
  const labels = policyLabels(session);
  const policies = session.experiment.histories
    .map((history, index) => ({
      history,
      index,
      counter: kind === 'counters' ? barColumnOf(history.simulation).title : '',
    }))
    .filter(({ history }) => kind !== 'counters' || hasCounter(history.simulation));
  const count = policies.length;
  const across = width / count >= MIN_CHART_WIDTH || rows < ROWS_FOR_STACKED_CHARTS ? count : 2;
  const rowsPerChart = Math.floor(rows / Math.ceil(count / across));
  // Where all the charts have one scale, only the first chart in a row has labels.
  const innerGutter = policies.every(({ counter }) => counter === policies[0].counter) ? 2 : AXIS_WIDTH;
  const ruler = comparisonRuler(session, Math.floor((width - AXIS_WIDTH + innerGutter) / across) - innerGutter);
  const event = latestEventTime(session);
  const entities = entitiesOf(frame, kind);
  const plotted = policies.map((policy) => ({
    ...policy,
    series: seriesOf(frame, kind, policy.history, ruler, entities),
  }));

  const charts = plotted.map(({ history, index, counter, series }, place): LineChart => {
    const onSameScale = plotted.filter((other) => other.counter === counter).flatMap((other) => other.series);
    const range = rangeOf(kind, onSameScale, entities);
    const remark = [counter, axisRemark(range)].filter(Boolean).join(' ');
    const tone = index === session.policyChoice.focus ? strong : plain;
    return {
      kind,
      title: [tone(truncateName(labels[index], ruler.columns, labels)), muted(remark ? ` ${remark}` : '')],
      gutter: place % across > 0 ? innerGutter : AXIS_WIDTH,
      ruler,
      // The title, the time axis and the event's marker take a row each.
      rows: rowsPerChart - (event === undefined ? 2 : 3),
      range,
      series,
      throttled: kind === 'quota' ? throttledTimes(history, ruler, entities) : undefined,
      hasAxis: true,
      event,
      markers: event === undefined ? undefined : markersOf(history.track(ruler.start)).filter(({ at }) => at === event),
    };
  });
  // An enlarged plot replaces the table, which is what shows the selection.
  const selected = frame.colouredName(session.selection.entity);
  const selection = session.view.enlargedPlot ? [strong('['), selected, strong(']')] : [];
  const caption = orNone(joinLines([selection, kind === 'quota' ? [] : whichLines(frame, kind)], ' '));
  return { ...HEADINGS[kind], caption, rows, body: { kind: 'plots', across, charts } };
}

function entitiesOf(frame: FrameContext, kind: PlotKind): readonly Entity[] {
  return kind === 'quota' ? plottedQuotas(frame) : plottedEntities(frame, kind);
}

function seriesOf(
  frame: FrameContext,
  kind: PlotKind,
  history: History,
  ruler: Ruler,
  entities: readonly Entity[],
): ChartSeries[] {
  return entities.map((entity) => ({
    id: entity.id,
    name: frame.nameOf(entity, Infinity),
    values: valuesOverTime(kind, history, ruler, entity.id),
  }));
}

/** Says so if the lines are only some of a queue's, or those of one group or CPU: "6 of 20 in api/ on CPU 1". */
function whichLines(frame: FrameContext, kind: PlotKind): Line {
  const { run, cpu } = frame;
  const { owner } = plottedQueue(frame);
  const count = plottedEntities(frame, kind).length;
  const total = plottableEntities(frame, kind).length;
  const part = count < total ? [muted(`${count} of ${withCommas(total)}`)] : [];
  const isOfOneCpu = run.cpus.length > 1 && kind === 'counters';
  const inGroup = owner ? [muted('in '), frame.colouredName(owner)] : [];
  return joinLines([part, inGroup, isOfOneCpu ? [muted(`on CPU ${cpu.id}`)] : []], ' ');
}

function orNone(caption: Line): Line | undefined {
  return caption.length > 0 ? caption : undefined;
}
