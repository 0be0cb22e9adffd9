// Parts of a whole track, for drawing.

import type { EntityChange } from '../engine/entity-change.ts';
import { firstWhere } from '../timeline/binary-search.ts';
import { type LaneCell, Lanes, type Ruler } from '../timeline/lanes.ts';
import type { Interval } from '../timeline/segment.ts';
import type { Track, TrackJob } from '../timeline/track.ts';
import type { Side } from './measurement.ts';

/** The stretch of a run that a ruler covers. */
export function windowOf({ track, lives }: Side, { start, scale, columns }: Ruler): Track {
  const edge = start + scale * columns;
  const from = Math.min(start, track.to);
  const to = Math.min(edge, track.to);
  const clip = <Part extends Interval>(segments: readonly Part[] = []): Part[] =>
    segments
      .slice(
        firstWhere(segments, ({ end }) => end > from),
        firstWhere(segments, (segment) => segment.start >= to),
      )
      .map((part) => ({ ...part, start: Math.max(from, part.start), end: Math.min(to, part.end) }));
  const firstAt = (marks: readonly EntityChange[], time: number): number => firstWhere(marks, ({ at }) => at >= time);
  const jobs = track.jobs.map(({ kind, id, name, parent, state, weight }): TrackJob => {
    const next = lives[id].marks.at(firstAt(lives[id].marks, edge));
    return { kind, id, name, parent, state: next?.oldState ?? state, weight: next?.oldWeight ?? weight };
  });
  const marks = track.changes.slice(firstAt(track.changes, from), firstAt(track.changes, edge));
  return { ...track, from, to, jobs, segments: clip(track.segments), stolen: clip(track.stolen), changes: marks };
}

/** The time that others took, as if they were one more job. */
export function stolenCells(track: Track, ruler: Ruler): LaneCell[] {
  const others = { kind: 'job', id: 0, name: 'others', state: 'pending', weight: 0, parent: undefined } as const;
  const segments = (track.stolen ?? []).map((segment) => ({ ...segment, job: others.id }));
  return new Lanes([others.id], ruler).add({ ...track, jobs: [others], segments, changes: [] }).cells(others.id);
}
