// The CPU time that an entity was owed in the past, for the plots. The engine keeps only the present value, so the past
// is worked out from the track: between two changes, an entity's fair share grows at a steady rate.
import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, entityById } from '../engine/ids.ts';
import type { LaneState } from './lane-state.ts';
import { Lanes } from './lanes.ts';
import { columnOf, type Ruler } from './ruler.ts';
import { nextChange, type Track, type TrackEntity, usageOf } from './track.ts';

/**
 * What an entity was owed as each column began, and in the last column what it is owed now. The value is undefined
 * before the entity has arrived, and after it has exited.
 */
export function owedOverTime(track: Track, ruler: Ruler, id: EntityId): (number | undefined)[] {
  const entity = entityById(track, id);
  const anyChangeAfter = nextChange(track.changes);
  const sharesAlongPath = pathOf(entity).map((level) => shareOverTime(track, level));
  const cells = new Lanes(track, [id], ruler).cells(id);

  // First, how much more it was owed as each column began than at the start of the ruler.
  let gain = 0;
  const gains = cells.map(({ start, end, share, state }) => {
    const gainAtStart = gain;
    for (let time = start; time < end; ) {
      const stop = Math.min(end, anyChangeAfter(time)?.at ?? end);
      gain += sharesAlongPath.reduce((ms, shareAt) => ms * shareAt(time), stop - time);
      time = stop;
    }
    gain -= share * (end - start);
    return isPresent(state) ? gainAtStart : undefined;
  });

  // Then the present value, less the whole gain, gives the value at that start.
  const { fair, cpu } = usageOf(track, id);
  const owedAtStart = fair - cpu - gain;
  const past = gains.slice(0, columnOf(ruler, track.to)).map((ms) => (ms === undefined ? undefined : owedAtStart + ms));
  return [...past, isPresent(entity.state) ? fair - cpu : undefined];
}

function isPresent(state: LaneState): boolean {
  return state !== 'pending' && state !== 'finished' && state !== 'killed';
}

/** Returns a function from a time to the entity's w / W in its own queue then. The times must never go down. */
function shareOverTime(track: Track, entity: TrackEntity): (time: number) => number {
  const ownChangeAfter = nextChange(track.changes.filter(({ id }) => id === entity.id));
  const queueChangeAfter = nextChange(track.changes.filter(({ id }) => entityById(track, id).parent === entity.parent));
  return (time) => {
    const own = ownChangeAfter(time);
    if ((own?.oldState ?? entity.state) !== 'runnable') return 0;
    return (own?.oldWeight ?? entity.weight) / (queueChangeAfter(time)?.oldLoad ?? track.loadIn(entity.parent));
  };
}
