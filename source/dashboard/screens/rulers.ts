// Which stretch of a run the timeline and the plots show.

import { isKernelModel, type Measurement } from '../../measure/measurement.ts';
import { jobNamesOf } from '../../scenario/to-workload.ts';
import { withCommas } from '../../text/numbers.ts';
import { truncate, widest } from '../../text/width.ts';
import type { Ruler } from '../../timeline/lanes.ts';
import { groupLabel } from '../../timeline/outline.ts';
import { TAPE_TICKS } from '../../timeline/tape.ts';
import { policyLabel } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import { timelineZoom } from '../state/zoom.ts';

/** The columns kept clear ahead of the present, for the names at the heads of the lines. */
const MARGIN = 6;
const STRETCHES = [1, 2, 3, 4, 5, 10, 15, 20, 30, 50, 100, 200];

/** The columns beside the timeline. The plots leave the same, so that they share one time axis. */
export function gutterOf(session: Session): number {
  const { screen } = session;
  const { columns } = session.display;
  if (screen.kind === 'comparison') return widest(policyLabels(session)) + 3;
  const { jobs, groups } = session.experiment.scenario;
  const longest = widest([
    ...jobs.slice(0, 64).map(({ name, count }) => name + (count ?? '')),
    ...groups.slice(0, 64).map(({ name }) => groupLabel(name)),
    `+${withCommas(session.run.jobs.length)}`,
  ]);
  const usual = Math.max(5, Math.min(longest + 1, Math.max(8, Math.floor(columns / 9)))) + 1;
  if (screen.kind !== 'measurement') return usual;
  const labels = policyLabels(session);
  const named = Math.min(usual - 1, widest(jobs.flatMap(jobNamesOf))) + ' model'.length;
  const beside = besideMeasurement(session, screen.result.measurement);
  return Math.max(named, widest(beside.map((index) => labels[index]))) + 1;
}

/** Which of the policies on screen have a strip above the model's. One that is the model in all but its settings has none. */
export function besideMeasurement({ policies }: Session, measurement: Measurement): number[] {
  const [model] = measurement.recording.scenario.policies;
  return policies.flatMap((spec, index) => (isKernelModel(spec, model) ? [] : index));
}

export function policyLabels({ catalog, policies, display }: Session): string[] {
  return policies.map((spec) => truncate(policyLabel(catalog, spec, policies), Math.floor(display.columns / 4)));
}

export function timelineRuler(session: Session): Ruler {
  const { now, display, screen } = session;
  const zoom = timelineZoom(session);
  const columns = display.columns - 4 - gutterOf(session);
  if (screen.kind !== 'measurement') return pagedRuler(now, columns, zoom);
  // A measurement's future is known, so the present stays near the middle.
  return pagedRuler(Math.min(screen.result.measurement.end, now + Math.floor(columns / 4) * zoom), columns, zoom);
}

function pagedRuler(now: number, columns: number, zoom: number): Ruler {
  const scale = Math.min(zoom, Math.floor(TAPE_TICKS / columns));
  // It turns a page at a time: sliding would change every cell in every frame, which is costly over SSH.
  const page = Math.max(2, 10 * Math.floor(columns / 30) || 2 * Math.floor(columns / 6));
  const overrun = Math.floor(now / scale) + 1 + MARGIN - columns;
  return { start: Math.max(0, Math.ceil(overrun / page)) * page * scale, scale, columns };
}

/** How many ms back the plots of a comparison may go. */
export function comparisonReach(session: Session): number {
  return Math.min(TAPE_TICKS, 2000 * Math.max(1, timelineZoom(session)));
}

/** The latest arrival or event, if it is near enough to be plotted with the present. */
export function latestEvent(session: Session): number | undefined {
  const { now, experiment } = session;
  const { jobs, events } = experiment.scenario;
  const later = (latest: number, at = 0): number => (at <= now ? Math.max(latest, at) : latest);
  const arrival = jobs.reduce((latest, { arrive }) => later(latest, arrive), 0);
  const latest = events.reduce((time, { at }) => later(time, at), arrival);
  return latest > 0 && now - latest <= comparisonReach(session) / 2 ? latest : undefined;
}

/** One ruler for all the plots of a comparison. It zooms out as far as it must to keep the latest event in view. */
export function comparisonRuler(session: Session, columns: number): Ruler {
  const { now } = session;
  const zoom = timelineZoom(session);
  const event = latestEvent(session);
  const scales = STRETCHES.map((stretch) => stretch * Math.max(1, zoom)).filter(
    (scale) => scale * columns <= comparisonReach(session),
  );
  const least = (fits: (scale: number) => boolean): number => scales.find(fits) ?? scales.at(-1) ?? 1;
  if (event === undefined)
    return pagedRuler(
      now,
      columns,
      least((scale) => scale * columns >= 60 * zoom),
    );
  const startFor = (scale: number): number => Math.max(0, Math.floor(event / scale) - Math.ceil(columns / 6)) * scale;
  const scale = least((each) => now < startFor(each) + each * (columns - MARGIN / 2));
  return now < startFor(scale) + scale * columns
    ? { start: startFor(scale), scale, columns }
    : pagedRuler(now, columns, scale);
}
