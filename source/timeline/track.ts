import type { Entity, GroupEntity, Job } from '../engine/entity.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import { type EntityId, type GroupId, groupIndex, isGroupId, type JobId } from '../engine/ids.ts';
import { groupMetrics, jobMetrics, totalsOf } from '../engine/metrics/metrics.ts';
import type { GroupMetrics, JobMetrics, Totals } from '../engine/metrics/results.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import type { Interval, Segment } from './segment.ts';

/** The shortest gap, in ms, that a measurement tells from running. Anything finer is left out of a picture. */
export const RESOLUTION = 0.1;

interface TrackEntityBase extends Pick<Entity, 'name' | 'state' | 'weight'> {
  readonly parent: TrackGroup | undefined;
}

export interface TrackJob extends TrackEntityBase, Pick<Job, 'kind' | 'id'> {}

export interface TrackGroup extends TrackEntityBase, Pick<GroupEntity, 'kind' | 'id'> {
  readonly quota: { readonly isThrottled: boolean };
}

/** As much of an entity as a timeline needs. A recording of a real kernel has no more than this. */
export type TrackEntity = TrackJob | TrackGroup;

/**
 * What happened on a CPU between two times, which need not be whole ms. Everything that draws or exports a timeline
 * reads one of these, and so need not know whether it was simulated.
 */
export interface Track {
  readonly label: string;
  /** A few words on what ran it. */
  readonly caption?: string;
  readonly from: number;
  readonly to: number;
  /** By id, as they stand at `to`. */
  readonly jobs: readonly TrackJob[];
  readonly groups: readonly TrackGroup[];
  /** The total weight that is runnable then in a group's queue, or in the root's. */
  loadIn(group: TrackGroup | undefined): number;
  readonly segments: readonly Segment[];
  /** When one of the jobs was runnable but a real CPU ran something else. */
  readonly stolen?: readonly Interval[];
  readonly changes: readonly EntityChange[];
  /** The measures are of the whole run up to `to`. */
  jobMetrics(id: JobId): JobMetrics;
  groupMetrics(id: GroupId): GroupMetrics;
  totals(): Totals;
}

/** A simulated run's track. Its jobs and measures are the run's own, so it holds only until the run moves on. */
export function trackOf(
  { label, newcomerRule }: PreparedPolicy,
  run: Simulation,
  from: number,
  segments: readonly Segment[],
  marks: readonly EntityChange[],
): Track {
  const { now: to, jobs, cpu } = run;
  const groups = cpu.groupEntities;
  return {
    label,
    caption: newcomerRule,
    from,
    to,
    jobs,
    groups,
    loadIn: (group) => (group ? cpu.queueOwnedBy(groups[groupIndex(group.id)]) : cpu.root).load,
    segments,
    changes: marks,
    jobMetrics: (job) => jobMetrics(run, jobs[job]),
    groupMetrics: (group) => groupMetrics(run, groups[groupIndex(group)]),
    totals: () => totalsOf(run),
  };
}

/** The measures that jobs and groups have alike. */
export function usageOf(track: Track, id: EntityId): { readonly cpu: number; readonly fair: number } {
  return isGroupId(id) ? track.groupMetrics(id) : track.jobMetrics(id);
}

/** The first of the marks after each of a rising series of times. What it changed is how things stood at that time. */
export function nextChange(marks: readonly EntityChange[]): (time: number) => EntityChange | undefined {
  let next = 0;
  return (time) => {
    while (next < marks.length && marks[next].at <= time) next++;
    return marks[next];
  };
}
