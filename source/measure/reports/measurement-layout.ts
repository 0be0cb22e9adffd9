// What the text and the figure of a measurement choose to show.
import type { Ruler } from '../../timeline/lanes.ts';
import type { Measurement, Side } from '../measurement.ts';

/** What was simulated comes first, and what really happened stands under it. */
export function inOrderShown({ real, model, sides }: Measurement): Side[] {
  return [...sides.slice(2), model, real];
}

/** The first jobs, and the last, which is where a latecomer is listed. */
export function drawnJobs({ real }: Measurement, most: number): number[] {
  const ids = real.track.jobs.map(({ id }) => id);
  return ids.length > most ? [...ids.slice(0, most - 1), ids.length - 1] : ids;
}

/** A ms to each column, around the last arrival or event if there is one. */
export function closeUp({ recording: { scenario }, end }: Measurement, columns: number): Ruler {
  const times = [...scenario.jobs.map(({ arrive = 0 }) => arrive), ...scenario.events.map(({ at }) => at)];
  const latest = times.reduce((last, time) => (time < end ? Math.max(last, time) : last), 0);
  const start = Math.min(latest - columns / 4, end - columns);
  return { start: Math.max(0, 10 * Math.ceil(start / 10 - 0.5)), scale: 1, columns };
}
