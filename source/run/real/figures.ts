// The figures by which a kernel and its model are compared. Each is worked out from a whole track, in one way for both.
import { isEntrance } from '../../scenario/recording/spells.ts';
import { nextMark, type Track } from '../track.ts';

export interface Turn {
  readonly job: number;
  readonly start: number;
  /** The ms that it ran. */
  cpu: number;
}

export interface Figures {
  /** Its part of the CPU time that all the jobs got, from 0 to 1. */
  readonly share: number;
  readonly turns: number;
  /** The mean ms from waking, or from arriving after time 0, to running. Null if it never did. */
  readonly wakeDelay: number | null;
}

/** A turn lasts until its job sleeps, or another of the jobs runs. Another program that cuts in does not end it. */
export function turnsOf({ segments, marks }: Pick<Track, 'segments' | 'marks'>): Turn[] {
  const wakes = marks.filter(({ kind }) => kind === 'wake');
  const wakesOf = new Map<number, ReturnType<typeof nextMark>>();
  const turns: Turn[] = [];
  for (const { start, end, job } of segments) {
    const wakeAfter = wakesOf.get(job) ?? nextMark(wakes.filter((mark) => mark.job === job));
    wakesOf.set(job, wakeAfter);
    const last = turns.at(-1);
    if (last?.job === job && (wakeAfter(last.start)?.at ?? Infinity) > start) last.cpu += end - start;
    else turns.push({ job, start, cpu: end - start });
  }
  return turns;
}

function wakeDelayOf(track: Track, id: number): number | null {
  const marks = track.marks.filter(({ job, kind }) => job === id && kind !== 'reweigh');
  const segments = track.segments.filter(({ job }) => job === id);
  let next = 0;
  const delays = marks.flatMap((mark, index) => {
    while (next < segments.length && segments[next].end <= mark.at) next++;
    // It may have been put to sleep again before it could run.
    const hasRun = next < segments.length && segments[next].start < (marks[index + 1]?.at ?? Infinity);
    return isEntrance(mark) && mark.at > 0 && hasRun ? Math.max(0, segments[next].start - mark.at) : [];
  });
  return delays.length > 0 ? delays.reduce((sum, delay) => sum + delay) / delays.length : null;
}

/** By job id. */
export function figuresOf(track: Track, turns: readonly Turn[]): Figures[] {
  const got = turns.reduce((sum, { cpu }) => sum + cpu, 0);
  return track.jobs.map(({ id }) => {
    const own = turns.filter(({ job }) => job === id);
    const cpu = own.reduce((sum, turn) => sum + turn.cpu, 0);
    return { share: got > 0 ? cpu / got : 0, turns: own.length, wakeDelay: wakeDelayOf(track, id) };
  });
}
