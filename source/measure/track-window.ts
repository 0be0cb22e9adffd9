// A measurement holds each run whole. These functions pick out what one timeline needs to draw.

import { firstWhere } from '../engine/binary-search.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import { type LaneCell, Lanes } from '../timeline/lanes.ts';
import { type Ruler, startOfColumn } from '../timeline/ruler.ts';
import type { Interval } from '../timeline/segment.ts';
import type { Track, TrackJob } from '../timeline/track.ts';
import type { ComparedRun } from './measurement.ts';

/** The part of a run that a ruler covers. Its jobs have the state and the weight that they had at the ruler's end. */
export function trackWindow({ track, jobTracks }: ComparedRun, ruler: Ruler): Track {
  const rulerEnd = startOfColumn(ruler, ruler.columns);
  const from = Math.min(ruler.start, track.to);
  const to = Math.min(rulerEnd, track.to);
  const jobs = track.jobs.map(({ kind, id, name, parent, state, weight }): TrackJob => {
    const { changes } = jobTracks[id];
    const next = changes.at(firstChangeFrom(changes, rulerEnd));
    return { kind, id, name, parent, cpuId: 0, state: next?.oldState ?? state, weight: next?.oldWeight ?? weight };
  });
  return {
    ...track,
    from,
    to,
    jobs,
    segments: clip(track.segments, from, to),
    stolen: clip(track.stolen ?? [], from, to),
    changes: track.changes.slice(firstChangeFrom(track.changes, from), firstChangeFrom(track.changes, rulerEnd)),
  };
}

/** The index of the first change at or after `time`. */
function firstChangeFrom(changes: readonly EntityChange[], time: number): number {
  return firstWhere(changes, ({ at }) => at >= time);
}

/** The intervals must be in order of time. */
function clip<Item extends Interval>(intervals: readonly Item[], from: number, to: number): Item[] {
  const first = firstWhere(intervals, ({ end }) => end > from);
  const afterLast = firstWhere(intervals, ({ start }) => start >= to);
  return intervals
    .slice(first, afterLast)
    .map((interval) => ({ ...interval, start: Math.max(from, interval.start), end: Math.min(to, interval.end) }));
}

/** A lane for the time that our jobs lost, drawn as if one more job had taken it. */
export function stolenCells(track: Track, ruler: Ruler): LaneCell[] {
  const others = {
    kind: 'job',
    id: 0,
    name: 'others',
    state: 'pending',
    weight: 0,
    cpuId: 0,
    parent: undefined,
  } as const;
  const segments = (track.stolen ?? []).map((interval) => ({ ...interval, job: others.id }));
  return new Lanes({ ...track, jobs: [others], segments, changes: [] }, [others.id], ruler).cells(others.id);
}
