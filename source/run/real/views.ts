// Parts of a whole track, for drawing.

import { firstWhere } from '../../engine/bisect.ts';
import type { Mark } from '../../engine/mark.ts';
import type { Segment } from '../../engine/segment.ts';
import { type LaneCell, Lanes, type Ruler } from '../lanes.ts';
import type { Track } from '../track.ts';
import type { Side } from './measurement.ts';

/** The stretch of a run that a ruler covers. */
export function windowOf({ track, lives }: Side, { start, scale, columns }: Ruler): Track {
  const edge = start + scale * columns;
  const from = Math.min(start, track.to);
  const to = Math.min(edge, track.to);
  const clip = (segments: readonly Segment[] = []): Segment[] =>
    segments
      .slice(
        firstWhere(segments, ({ end }) => end > from),
        firstWhere(segments, (segment) => segment.start >= to),
      )
      .map(({ start, end, job }) => ({ start: Math.max(from, start), end: Math.min(to, end), job }));
  const firstAt = (marks: readonly Mark[], time: number): number => firstWhere(marks, ({ at }) => at >= time);
  const jobs = track.jobs.map(({ id, name, group, state, weight }) => {
    const next = lives[id].marks.at(firstAt(lives[id].marks, edge));
    return { id, name, group, state: next?.oldState ?? state, weight: next?.oldWeight ?? weight };
  });
  const marks = track.marks.slice(firstAt(track.marks, from), firstAt(track.marks, edge));
  return { ...track, from, to, jobs, segments: clip(track.segments), stolen: clip(track.stolen), marks };
}

/** The time that others took, as if they were one more job. */
export function stolenCells(track: Track, ruler: Ruler): LaneCell[] {
  const others = { id: 0, name: 'others', state: 'pending', weight: 0, group: undefined } as const;
  const segments = (track.stolen ?? []).map((segment) => ({ ...segment, job: others.id }));
  return new Lanes([others.id], ruler).add({ ...track, jobs: [others], segments, marks: [] }).cells(others.id);
}
