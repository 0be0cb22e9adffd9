import type { History } from '../../run/history.ts';
import type { Ruler } from '../../run/lanes.ts';
import { TAPE_TICKS } from '../../run/tape.ts';
import type { Track } from '../../run/track.ts';

/** The stretch of a run that a timeline shows. */
export interface Window extends Ruler {
  readonly track: Track;
}

export function windowOf(history: History, columns: number, zoom: number): Window {
  const scale = Math.min(zoom, Math.floor(TAPE_TICKS / columns));
  // It turns a page at a time: sliding would change every cell in every frame, which is costly over SSH.
  const page = Math.max(1, 10 * Math.floor(columns / 30) || Math.floor(columns / 3));
  const overrun = Math.floor(history.simulation.now / scale) + 1 - columns;
  const start = Math.max(0, Math.ceil(overrun / page)) * page * scale;
  return { start, scale, columns, track: history.track(start) };
}

export function columnOf({ start, scale }: Ruler, time: number): number {
  return Math.floor((time - start) / scale);
}
