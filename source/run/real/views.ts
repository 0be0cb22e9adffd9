// Parts of a whole track, for drawing.
import { type LaneCell, Lanes, type Ruler } from '../lanes.ts';
import type { Segment, Track } from '../track.ts';

/** The stretch of a whole track that a ruler covers. */
export function windowOf(track: Track, { start, scale, columns }: Ruler): Track {
  const from = Math.min(start, track.to);
  const to = Math.min(start + scale * columns, track.to);
  const clip = (segments: readonly Segment[] = []): Segment[] =>
    segments
      .filter((segment) => segment.end > from && segment.start < to)
      .map(({ start, end, job }) => ({ start: Math.max(from, start), end: Math.min(to, end), job }));
  // Later marks stay, as they tell how things stood before them.
  const marks = track.marks.filter(({ at }) => at >= from);
  return { ...track, from, to, segments: clip(track.segments), stolen: clip(track.stolen), marks };
}

/** The time that others took, as if they were one more job. */
export function stolenCells(track: Track, ruler: Ruler): LaneCell[] {
  const others = { id: 0, name: 'others', state: 'pending', weight: 0, group: undefined } as const;
  const segments = (track.stolen ?? []).map((segment) => ({ ...segment, job: others.id }));
  return new Lanes([others.id], ruler).add({ ...track, jobs: [others], segments, marks: [] }).cells(others.id);
}
