import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, entityById } from '../engine/ids.ts';
import { columnOf, Lanes, type Ruler } from './lanes.ts';
import type { LaneState } from './states.ts';
import { nextChange, type Track, type TrackEntity, usageOf } from './track.ts';

const isThere = (state: LaneState): boolean => state !== 'pending' && state !== 'finished' && state !== 'killed';

/** A member's w / W in its own queue, at each of a rising series of times. */
function partOverTime(track: Track, member: TrackEntity): (time: number) => number {
  const ownAfter = nextChange(track.changes.filter(({ id: job }) => job === member.id));
  const queueAfter = nextChange(track.changes.filter(({ id: job }) => entityById(track, job).parent === member.parent));
  return (time) => {
    const own = ownAfter(time);
    if ((own?.oldState ?? member.state) !== 'runnable') return 0;
    return (own?.oldWeight ?? member.weight) / (queueAfter(time)?.oldLoad ?? track.loadIn(member.parent));
  };
}

/** What a member was owed as each column began, and in the last column now, where it was there to be owed anything. */
export function owedOverTime(track: Track, ruler: Ruler, id: EntityId): (number | undefined)[] {
  const member = entityById(track, id);
  const anyAfter = nextChange(track.changes);
  const parts = pathOf(member).map((each) => partOverTime(track, each));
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
