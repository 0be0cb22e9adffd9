// What a job or a group is shown as doing in its lane of a timeline, when it is not running.
import { isGroup, type JobState } from '../engine/entity.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { type EntityId, groupIndex, isGroupId } from '../engine/ids.ts';
import { nextChange, type Track, type TrackEntity, type TrackGroup, type TrackJob } from './track.ts';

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

/** A group does different things on different CPUs, and its lane shows the first of these that applies to any. */
export function stateOnAnyCpu(states: readonly LaneState[]): LaneState {
  return (['runnable', 'throttled'] as const).find((state) => states.includes(state)) ?? 'empty';
}

/** A function from a time to something that held then. It must be called with times that never go down. */
type OverTime<Value> = (time: number) => Value;

export function stateOverTime(track: Track, id: EntityId): OverTime<LaneState> {
  const changesByCpu = Array.from({ length: track.cpus }, (): EntityChange[] => []);
  for (const change of track.changes) if (isGroupId(change.id)) changesByCpu[change.cpu].push(change);
  if (!isGroupId(id)) return jobStateOverTime(track, track.jobs[id], changesByCpu);

  const statesByCpu = changesByCpu.map((changes, cpu): OverTime<LaneState> => {
    const group = track.groupsOn(cpu)[groupIndex(id)];
    const changeAfter = nextChange(changes.filter((change) => change.id === id));
    const { above, below } = quotasAffecting(group, track.groupsOn(cpu));
    const isThrottledAbove = throttledOverTime(above, changes);
    const isThrottledBelow = throttledOverTime(below, changes);
    return (time) =>
      laneState(group, changeAfter(time)?.oldState ?? group.state, isThrottledAbove(time), isThrottledBelow(time));
  });
  return (time) => stateOnAnyCpu(statesByCpu.map((stateAt) => stateAt(time)));
}

/** A job is throttled only by what happens to its groups on the CPU that the job is on at the time. */
function jobStateOverTime(track: Track, job: TrackJob, changesByCpu: readonly EntityChange[][]): OverTime<LaneState> {
  const changeAfter = nextChange(track.changes.filter(({ id }) => id === job.id));
  const indexes = pathOf<TrackJob, TrackGroup>(job)
    .filter(isGroup)
    .map(({ id }) => groupIndex(id));
  const throttledByCpu: OverTime<boolean>[] = [];
  return (time) => {
    const { cpu, oldState } = changeAfter(time) ?? { cpu: job.cpuId, oldState: job.state };
    throttledByCpu[cpu] ??= throttledOverTime(
      indexes.map((index) => track.groupsOn(cpu)[index]),
      changesByCpu[cpu],
    );
    return laneState(job, oldState, throttledByCpu[cpu](time), false);
  };
}

/** Whether any of these groups was throttled. The groups and the changes must all be of one CPU. */
function throttledOverTime(groups: readonly TrackGroup[], changes: readonly EntityChange[]): OverTime<boolean> {
  if (groups.length === 0) return () => false;
  const ids = new Set<EntityId>(groups.map(({ id }) => id));
  const steps = changes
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
