// The choices that a measurement's text report and its SVG share: which runs, jobs and times to draw.

import type { JobId } from '../../engine/ids.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import type { ComparedRun, Measurement } from '../measurement.ts';

/** Any other policies come first, then the model, and the real run stands under it. */
export function runsInOrderShown(measurement: Measurement): ComparedRun[] {
  const [real, model, ...others] = measurement.runs;
  return [...others, model, real];
}

/** If there are too many jobs, these are the first ones and the very last, which is where a latecomer is listed. */
export function drawnJobIds({ real }: Measurement, maxJobs: number): JobId[] {
  const ids = real.track.jobs.map(({ id }) => id);
  return ids.length > maxJobs ? [...ids.slice(0, maxJobs - 1), ids.length - 1] : ids;
}

/** A ruler of 1 ms to a column, with the last arrival or event about a quarter of the way along where there is room. */
export function closeUpRuler({ recording: { scenario }, end }: Measurement, columns: number): Ruler {
  const times = [...scenario.jobs.map(({ arrive = 0 }) => arrive), ...scenario.events.map(({ at }) => at)];
  const latest = times.reduce((last, time) => (time < end ? Math.max(last, time) : last), 0);
  const start = Math.min(latest - columns / 4, end - columns);
  // The axis starts at the nearest multiple of 10 ms, and at the earlier of two that are equally near.
  return { start: Math.max(0, 10 * Math.ceil(start / 10 - 0.5)), scale: 1, columns };
}
