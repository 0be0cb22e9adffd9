import type { Entity } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import { barColumnOf, hasCounter } from '../../policies/policy-columns.ts';
import { allDigits, withCommas } from '../../text/numbers.ts';
import type { PlotKind } from '../state/view.ts';
import type { FrameContext } from './frame-context.ts';
import { jobName, joined, muted, plain, strong, widthOf } from './lines.ts';
import { comparisonRuler, gutterOf, latestEvent, policyLabels, timelineRuler } from './rulers.ts';
import type { ChartRange, Line, LineChart, Panel } from './scene.ts';
import { plottedJobs, plottedQueue, rangeOf, seriesOf } from './series.ts';
import { AXIS_ROWS, flagsOf } from './timeline.ts';

const OWED = { title: 'CPU owed', about: 'fair share minus CPU time, in ms' };
/** A plot with fewer rows than this leans on the axis of the timeline above it. */
const ROWS_FOR_AXIS = 8;
const GUTTER = 6;
const NARROWEST_CHART = 23;

/** The names of the lines. The selected job is among them, as this may be the only place that shows it. */
function legend(look: FrameContext, jobs: readonly Entity[]): Line {
  const { session, width } = look;
  const { owner: group, entities: all } = plottedQueue(look);
  const path = pathOf(session.selection.entity);
  const selection: Line = [strong('['), jobName(session.selection.entity, 6), strong(']')];
  // If it has no line, its group does: "api/[A]".
  const names = jobs.map(
    (job): Line => [
      ...(job === session.selection.entity ? [] : [jobName(job, 6)]),
      ...(path.includes(job) ? selection : []),
    ],
  );
  const selected = jobs.findIndex((job) => path.includes(job));
  // The end may be cut off.
  if (widthOf(joined(names.slice(0, selected + 1), ' ')) > width / 2) names.unshift(...names.splice(selected, 1));
  const rest = all.length - jobs.length;
  return joined(
    [...names, rest > 0 ? [muted(`of ${withCommas(all.length)}`)] : [], group ? [muted('in '), jobName(group, 8)] : []],
    ' ',
  );
}

/** How to read labels that have been shortened. */
function scaleNote({ base, factor }: ChartRange): string {
  return [factor !== 1 && `× ${factor}`, base !== 0 && `above ${allDigits(base)}`].filter(Boolean).join(' ');
}

/** A plot on the timeline's axis. Where it stands in for the timeline, it has the marks too. */
export function plot(look: FrameContext, kind: PlotKind, rows: number, standsAlone: boolean): Panel {
  const { session, run } = look;
  const ruler = timelineRuler(session);
  const jobs = plottedJobs(look);
  const series = seriesOf(kind, session.policyChoice.history, ruler, jobs);
  const range = rangeOf(kind, series);
  const hasAxis = standsAlone || rows >= ROWS_FOR_AXIS;
  const flags = standsAlone ? flagsOf(session.policyChoice.history.track(ruler.start)) : undefined;
  const chart = {
    gutter: gutterOf(session),
    ruler,
    rows: rows - (flags ? AXIS_ROWS : Number(hasAxis)),
    range,
    series,
    hasAxis,
    markers: flags,
  };
  const { title: name, unit } = barColumnOf(run);
  const notes = [unit && `in ${unit}`, scaleNote(range), 'striped where lines coincide'];
  return {
    title: kind === 'owed' ? OWED.title : `${name} over time`,
    subtitle: (kind === 'owed' ? [OWED.about, scaleNote(range)] : notes).filter(Boolean).join(', '),
    caption: legend(look, jobs),
    rows,
    body: { kind: 'plots', across: 1, charts: [chart] },
  };
}

/** A chart to each policy, all with one time axis. Those that measure the same thing have one scale too. */
export function comparePlots(look: FrameContext, kind: PlotKind, rows: number): Panel {
  const { session, width } = look;
  const { histories, runs } = session.experiment;
  const across = width / runs.length >= NARROWEST_CHART || rows < 12 ? runs.length : 2;
  const height = Math.floor(rows / Math.ceil(runs.length / across));
  // Where all have one scale, it is labelled once to a row.
  const between = kind === 'owed' ? 2 : GUTTER;
  const ruler = comparisonRuler(session, Math.floor((width - GUTTER + between) / across) - between);
  const event = latestEvent(session);
  const jobs = plottedJobs(look);
  const all = histories.map((history) => seriesOf(kind, history, ruler, jobs));
  const measured = runs.map((run) => (kind === 'owed' ? '' : hasCounter(run) ? barColumnOf(run).title : 'no counter'));

  const charts = policyLabels(session).map((name, index): LineChart => {
    const range = rangeOf(kind, all.filter((_, other) => measured[other] === measured[index]).flat());
    const note = [measured[index], scaleNote(range)].filter(Boolean).join(' ');
    const title = [(index === session.policyChoice.focus ? strong : plain)(name), muted(note && ` ${note}`)];
    return {
      title,
      gutter: index % across > 0 ? between : GUTTER,
      ruler,
      rows: height - 2,
      range,
      series: all[index],
      hasAxis: true,
      event,
    };
  });
  return {
    title: kind === 'owed' ? OWED.title : 'Counters',
    subtitle: kind === 'owed' ? 'in ms, all on one scale' : 'over time',
    caption: legend(look, jobs),
    rows,
    body: { kind: 'plots', across, charts },
  };
}
