// Which stretch of a run the timeline and the plots show. A ruler says which time each column stands for, and the
// gutter is the space for labels to the left of the first column.

import { hasLimit } from '../../../engine/groups/hierarchy.ts';
import { isKernelModel, type Measurement } from '../../../measure/measurement.ts';
import { jobNamesOf } from '../../../scenario/to-workload.ts';
import { widest } from '../../../text/width.ts';
import { groupLabel } from '../../../timeline/outline.ts';
import { type Ruler, scaleToFit } from '../../../timeline/ruler.ts';
import { tapeLength } from '../../../timeline/tape.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import { fittedZoom, knownEnd, roundZoom } from '../../state/zoom.ts';
import { maxNameWidth, panelWidth } from '../frame-context.ts';
import { hiddenCountLabel } from '../tables/table-cells.ts';

/** The columns that stay clear after the end of a run, for the marker and the time of its last instant. */
const END_COLUMNS = 2;
/** The plots of a comparison zoom out from the timeline's zoom by one of these factors. */
const ZOOM_FACTORS = [1, 2, 3, 4, 5, 10, 15, 20, 30, 50, 100, 200];
/** The gutter is fitted to this many names, as finding the widest of all in a huge scenario would slow each frame. */
const MAX_NAMES_SAMPLED = 64;

/** The timeline and the plot under it have the same gutter, so that they share one time axis. */
export function gutterOf(session: Session): number {
  const { screen, display } = session;
  const { jobs, groups } = session.experiment.scenario;
  const cpuCount = session.run.cpus.length;
  if (screen.kind === 'comparison') {
    // A policy's label has "▶ " before it. Under the policies' strips stand the rows of the quotas.
    const limited = session.run.groupEntities.filter(hasLimit).slice(0, MAX_NAMES_SAMPLED);
    const quotaWidth = Math.min(widest(limited.map(({ name }) => groupLabel(name))), maxNameWidth(display));
    return (
      Math.max(widest(policyLabels(session)) + 2 + (cpuCount > 1 ? 1 + cpuLabelWidth(cpuCount) : 0), quotaWidth) + 1
    );
  }
  const longestName = widest([
    ...jobs.slice(0, MAX_NAMES_SAMPLED).map(({ name, count }) => name + (count ?? '')),
    ...groups.slice(0, MAX_NAMES_SAMPLED).map(({ name }) => groupLabel(name)),
    hiddenCountLabel(session.run.jobs),
  ]);
  const nameWidth = Math.max(5, Math.min(longestName + 1, maxNameWidth(display)));
  if (screen.kind !== 'measurement') return Math.max(nameWidth, 'cpu '.length + cpuLabelWidth(cpuCount)) + 1;

  const labels = policyLabels(session);
  const stripLabels = policiesBesideModel(session, screen.result.measurement).map((index) => labels[index]);
  const laneLabelWidth = Math.min(nameWidth, widest(jobs.flatMap(jobNamesOf))) + ' model'.length;
  return Math.max(laneLabelWidth, widest(stripLabels)) + 1;
}

/** The width of "3", or on a machine whose CPUs may share a strip, of "10-63". */
export function cpuLabelWidth(cpuCount: number): number {
  const digits = String(cpuCount - 1).length;
  return cpuCount > 2 ? 2 * digits + 1 : digits;
}

/**
 * The indexes of the policies that get a strip in a measurement's timeline. A policy that differs from the kernel's
 * model only in its settings gets none.
 */
export function policiesBesideModel({ policies }: Session, measurement: Measurement): number[] {
  const [model] = measurement.recording.scenario.policies;
  return [...policies.keys()].filter((index) => !isKernelModel(policies[index], model));
}

function timelineColumns(session: Session): number {
  return panelWidth(session.display) - gutterOf(session);
}

/** The zoom that the timeline has unless the user chooses another. */
export function defaultZoom(session: Session): number {
  return fittedZoom(session, timelineColumns(session) - END_COLUMNS) ?? roundZoom(session);
}

/** The ms that a column of the timeline stands for. */
export function timelineZoom(session: Session): number {
  return session.view.chosenZoom ?? defaultZoom(session);
}

export function timelineRuler(session: Session): Ruler {
  const zoom = timelineZoom(session);
  const columns = timelineColumns(session);
  // A measurement's future is known, so the timeline looks ahead, and the present stays near the middle.
  const msAhead = session.screen.kind === 'measurement' ? Math.floor(columns / 4) * zoom : 0;
  return rulerShowing(session, session.now + msAhead, columns, zoom, knownEnd(session));
}

/** The end of the run, if the timeline shows all of the run at once. */
export function endInView(session: Session): number | undefined {
  const end = knownEnd(session);
  return end && end <= timelineZoom(session) * (timelineColumns(session) - END_COLUMNS) ? end : undefined;
}

export function wholeRunRuler(end: number, columns: number): Ruler {
  return { start: 0, scale: scaleToFit(end, columns - END_COLUMNS), columns };
}

/**
 * The ruler moves on a page at a time, but no further than it must to show the run's `end`. Sliding would change every
 * cell in every frame, which is slow over SSH.
 */
function rulerShowing({ run }: Session, time: number, columns: number, zoom: number, end = Infinity): Ruler {
  const scale = Math.min(zoom, Math.floor(tapeLength(run.cpus.length) / columns));
  // A page is about a third of the width, rounded down to a multiple of 10, or of 2 in a narrow chart.
  const multiple = columns >= 30 ? 10 : 2;
  const pageColumns = Math.max(2, multiple * Math.floor(columns / (3 * multiple)));
  const excessColumns = Math.floor(time / scale) + 1 + labelColumns(columns) - columns;
  const pageStart = Math.ceil(excessColumns / pageColumns) * pageColumns;
  const lastStart = Math.ceil(end / scale + END_COLUMNS - columns);
  return { start: Math.ceil(Math.max(0, Math.min(pageStart, lastStart)) * scale), scale, columns };
}

/** The columns that stay clear ahead of the present, for the names at the ends of a plot's lines. */
function labelColumns(columns: number): number {
  return Math.min(6, Math.floor(columns / 5));
}

/** How far back the plots of a comparison may go. */
export function maxComparisonPlotMs(session: Session): number {
  return Math.min(tapeLength(session.run.cpus.length), Math.ceil(2000 * Math.max(1, timelineZoom(session))));
}

/** The time of the latest arrival or event, if it is recent enough to be plotted together with the present. */
export function latestEventTime(session: Session): number | undefined {
  const { now, experiment } = session;
  const { jobs, events } = experiment.scenario;
  let latest = 0;
  for (const { arrive = 0 } of jobs) if (arrive <= now) latest = Math.max(latest, arrive);
  for (const { at } of events) if (at <= now) latest = Math.max(latest, at);
  return latest > 0 && now - latest <= maxComparisonPlotMs(session) / 2 ? latest : undefined;
}

/** One ruler for all the plots of a comparison. It zooms out as far as it must to keep the latest event in view. */
export function comparisonRuler(session: Session, columns: number): Ruler {
  // With no event to look at closely, the plots have all of a short run, even if the timeline has a page of it.
  const eventTime = latestEventTime(session);
  const end = eventTime === undefined && session.view.chosenZoom === undefined ? knownEnd(session) : endInView(session);
  if (end && end <= maxComparisonPlotMs(session)) return wholeRunRuler(end, columns);
  const { now } = session;
  const zoom = timelineZoom(session);
  const scales = ZOOM_FACTORS.map((factor) => factor * Math.max(1, zoom)).filter(
    (scale) => scale * columns <= maxComparisonPlotMs(session),
  );
  const finestScale = (fits: (scale: number) => boolean): number => scales.find(fits) ?? scales.at(-1) ?? 1;
  if (eventTime === undefined) {
    // However narrow a plot is, it shows as much time as 60 columns of the timeline.
    const scale = finestScale((each) => each * (columns - labelColumns(columns)) >= 60 * zoom);
    return rulerShowing(session, now, columns, scale);
  }
  // The event stands a sixth of the way in from the left.
  const startFor = (scale: number): number =>
    Math.max(0, Math.floor(eventTime / scale) - Math.ceil(columns / 6)) * scale;
  const scale = finestScale((each) => now < startFor(each) + each * (columns - labelColumns(columns)));
  const start = startFor(scale);
  return now < start + scale * columns ? { start, scale, columns } : rulerShowing(session, now, columns, scale);
}
