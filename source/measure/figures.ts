// The figures by which a kernel and its model are compared. Each is worked out from a whole track, in one way for both.

import type { EntityChange } from '../engine/entity-change.ts';
import { asJobId } from '../engine/ids.ts';
import { firstWhere } from '../timeline/binary-search.ts';
import { type Segment, timeIn } from '../timeline/segment.ts';
import { nextChange, type Track } from '../timeline/track.ts';
import { isEntrance } from './recording/spells.ts';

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

/** One job's part of a track. */
export interface Life {
  readonly segments: Segment[];
  readonly marks: EntityChange[];
}

/** By job id. */
export function livesOf({ jobs, segments, changes }: Pick<Track, 'jobs' | 'segments' | 'changes'>): Life[] {
  const lives = jobs.map((): Life => ({ segments: [], marks: [] }));
  for (const segment of segments) lives[segment.job].segments.push(segment);
  for (const mark of changes) lives[asJobId(mark.id)].marks.push(mark);
  return lives;
}

/** A turn lasts until its job sleeps, or another of the jobs runs. Another program that cuts in does not end it. */
export function turnsOf(segments: readonly Segment[], lives: readonly Life[]): Turn[] {
  const wakesAfter = lives.map(({ marks }) => nextChange(marks.filter(isEntrance)));
  const turns: Turn[] = [];
  for (const { start, end, job } of segments) {
    const last = turns.at(-1);
    if (last?.job === job && (wakesAfter[job](last.start)?.at ?? Infinity) > start) last.cpu += end - start;
    else turns.push({ job, start, cpu: end - start });
  }
  return turns;
}

function wakeDelayOf({ segments, marks: all }: Life): number | null {
  const marks = all.filter(({ kind }) => kind !== 'reweigh');
  const delays = marks.flatMap((mark, index) => {
    const { start = Infinity } = segments.at(firstWhere(segments, ({ end }) => end > mark.at)) ?? {};
    // It may have been put to sleep again before it could run.
    const hasRun = start < (marks[index + 1]?.at ?? Infinity);
    return isEntrance(mark) && mark.at > 0 && hasRun ? Math.max(0, start - mark.at) : [];
  });
  return delays.length > 0 ? delays.reduce((sum, delay) => sum + delay) / delays.length : null;
}

/** By job id. */
export function figuresOf(lives: readonly Life[], turns: readonly Turn[]): Figures[] {
  const counts = lives.map(() => 0);
  for (const { job } of turns) counts[job]++;
  const got = turns.reduce((sum, { cpu }) => sum + cpu, 0);
  return lives.map((life, id) => ({
    share: got > 0 ? timeIn(life.segments) / got : 0,
    turns: counts[id],
    wakeDelay: wakeDelayOf(life),
  }));
}
