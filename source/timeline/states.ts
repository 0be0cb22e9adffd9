import { isGroup, type JobState } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, entityById } from '../engine/ids.ts';
import { nextChange, type Track, type TrackGroup } from './track.ts';

/** A throttled job is runnable, but for a quota. A group is empty while no job below it is runnable. */
export type LaneState = JobState | 'throttled' | 'empty';

/** What a job or a group was doing, at each of a rising series of times. */
export function stateOverTime(track: Track, id: EntityId): (time: number) => LaneState {
  const member = entityById(track, id);
  const after = nextChange(track.changes.filter((mark) => mark.id === id));
  const path = pathOf(member);
  const isHeld = anyThrottled(track, (group) => path.includes(group));
  const holdsBelow = anyThrottled(track, (group) => isGroup(member) && pathOf(group).includes(member));
  return (time) => {
    const state = after(time)?.oldState ?? member.state;
    if (state === 'runnable') return isHeld(time) ? 'throttled' : state;
    if (!isGroup(member)) return state;
    return holdsBelow(time) ? 'throttled' : 'empty';
  };
}

/** Whether any of some groups was throttled, at each of a rising series of times. */
function anyThrottled(track: Track, counts: (group: TrackGroup) => boolean): (time: number) => boolean {
  const groups = track.groups.filter(counts);
  const ids = new Set<EntityId>(groups.map(({ id }) => id));
  const marks =
    ids.size > 0
      ? track.changes.filter(({ id: job, kind }) => ids.has(job) && (kind === 'throttle' || kind === 'release'))
      : [];
  const change = (index: number): number => (marks[index].kind === 'throttle' ? 1 : -1);
  // Worked back from the end, as that is where the track knows how things stand.
  let throttled = marks.reduce(
    (count, _, index) => count - change(index),
    groups.filter(({ quota }) => quota.isThrottled).length,
  );
  let next = 0;
  return (time) => {
    while (next < marks.length && marks[next].at <= time) throttled += change(next++);
    return throttled > 0;
  };
}
