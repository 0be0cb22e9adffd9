// What a job or a group is shown as doing in its lane of a timeline, when it is not running.
import { isGroup, type JobState } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, entityById } from '../engine/ids.ts';
import { nextChange, type Track, type TrackEntity, type TrackGroup } from './track.ts';

/** A throttled job would be runnable but for a quota. A group is empty while no job below it is runnable. */
export type LaneState = JobState | 'throttled' | 'empty';

/**
 * The groups whose throttling shows in an entity's lane. For a group, `above` and `below` both include the group
 * itself.
 */
export interface AffectingQuotas<Group> {
  readonly above: readonly Group[];
  readonly below: readonly Group[];
}

export function quotasAffecting<Group extends TrackGroup>(
  entity: TrackEntity,
  groups: readonly Group[],
): AffectingQuotas<Group> {
  const path: readonly TrackEntity[] = pathOf(entity);
  return {
    above: groups.filter((group) => path.includes(group)),
    below: isGroup(entity) ? groups.filter((group) => pathOf<TrackGroup, TrackGroup>(group).includes(entity)) : [],
  };
}

/** `state` is the engine's, in which a job stays runnable while it is throttled, and a throttled group is asleep. */
export function laneState(
  entity: TrackEntity,
  state: JobState,
  isThrottledAbove: boolean,
  isThrottledBelow: boolean,
): LaneState {
  if (state === 'runnable') return isThrottledAbove ? 'throttled' : state;
  if (!isGroup(entity)) return state;
  return isThrottledBelow ? 'throttled' : 'empty';
}

/** Returns a function from a time to an entity's state then. It must be called with times that never go down. */
export function stateOverTime(track: Track, id: EntityId): (time: number) => LaneState {
  const entity = entityById(track, id);
  const changeAfter = nextChange(track.changes.filter((change) => change.id === id));
  const { above, below } = quotasAffecting(entity, track.groups);
  const isThrottledAbove = throttledOverTime(track, above);
  const isThrottledBelow = throttledOverTime(track, below);
  return (time) =>
    laneState(entity, changeAfter(time)?.oldState ?? entity.state, isThrottledAbove(time), isThrottledBelow(time));
}

/** Returns a function that says whether any of these groups was throttled at a time. The times must never go down. */
function throttledOverTime(track: Track, groups: readonly TrackGroup[]): (time: number) => boolean {
  if (groups.length === 0) return () => false;
  const ids = new Set<EntityId>(groups.map(({ id }) => id));
  const steps = track.changes
    .filter(({ id, kind }) => ids.has(id) && (kind === 'throttle' || kind === 'release'))
    .map(({ at, kind }) => ({ at, added: kind === 'throttle' ? 1 : -1 }));
  // A track knows how many are throttled only at its end. Taking every step back gives the number at its start.
  const atEnd = groups.filter(({ quota }) => quota.isThrottled).length;
  let throttledCount = steps.reduce((count, { added }) => count - added, atEnd);
  let next = 0;
  return (time) => {
    while (next < steps.length && steps[next].at <= time) throttledCount += steps[next++].added;
    return throttledCount > 0;
  };
}
