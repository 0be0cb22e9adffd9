import { memberOf, pathOf } from '../engine/group.ts';
import type { Ruler } from './lanes.ts';
import { columnOf, Lanes } from './lanes.ts';
import type { LaneState } from './states.ts';
import type { Track, TrackJob } from './track.ts';
import { nextMark, usageOf } from './track.ts';

const isThere = (state: LaneState): boolean => state !== 'pending' && state !== 'finished' && state !== 'killed';

/** A member's w / W in its own queue, at each of a rising series of times. */
function partOverTime(track: Track, member: TrackJob): (time: number) => number {
  const ownAfter = nextMark(track.marks.filter(({ job }) => job === member.id));
  const queueAfter = nextMark(track.marks.filter(({ job }) => memberOf(track, job).group === member.group));
  return (time) => {
    const own = ownAfter(time);
    if ((own?.oldState ?? member.state) !== 'runnable') return 0;
    return (own?.oldWeight ?? member.weight) / (queueAfter(time)?.oldLoad ?? track.loadIn(member.group));
  };
}

/** What a member was owed as each column began, and in the last column now, where it was there to be owed anything. */
export function owedOverTime(track: Track, ruler: Ruler, id: number): (number | undefined)[] {
  const member = memberOf(track, id);
  const anyAfter = nextMark(track.marks);
  const parts = pathOf<TrackJob>(member).map((each) => partOverTime(track, each));
  let gain = 0;
  const gains = new Lanes([id], ruler)
    .add(track)
    .cells(id)
    .map(({ start, end, share, state: initial }) => {
      const before = gain;
      // Between one mark and the next, its due grows at a steady rate.
      for (let time = start; time < end; ) {
        const stop = Math.min(end, anyAfter(time)?.at ?? end);
        gain += parts.reduce((ms, part) => ms * part(time), stop - time);
        time = stop;
      }
      gain -= share * (end - start);
      return isThere(initial) ? before : undefined;
    });
  const { fair, cpu } = usageOf(track, id);
  const atStart = fair - cpu - gain;
  const past = gains
    .slice(0, columnOf(ruler, track.to))
    .map((value) => (value === undefined ? undefined : atStart + value));
  return [...past, isThere(member.state) ? fair - cpu : undefined];
}
