import type { Entity, GroupEntity, Job } from '../engine/entity.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import { type EntityId, type GroupId, groupIndex, isGroupId, type JobId } from '../engine/ids.ts';
import { groupMetrics, jobMetrics, totalsOf } from '../engine/metrics/metrics.ts';
import type { GroupMetrics, JobMetrics, Totals } from '../engine/metrics/results.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import type { Interval, Segment } from './segment.ts';

/**
 * A measuring thread takes a gap in its clock of more than this many ms to mean that it lost the CPU. A shorter gap
 * cannot be told from running, so nothing shorter is drawn either.
 */
export const RESOLUTION = 0.1;

interface TrackEntityBase extends Pick<Entity, 'name' | 'state' | 'weight' | 'cpuId'> {
  readonly parent: TrackGroup | undefined;
}

export interface TrackJob extends TrackEntityBase, Pick<Job, 'kind' | 'id'> {}

export interface TrackGroup extends TrackEntityBase, Pick<GroupEntity, 'kind' | 'id'> {
  readonly quota: { readonly isThrottled: boolean };
}

/** As much of an entity as a timeline needs. A recording of a real kernel has no more than this. */
export type TrackEntity = TrackJob | TrackGroup;

/**
 * What happened on the CPUs between two times, which need not be whole ms. Everything that draws or exports a timeline
 * reads a track, and so need not know whether the run was simulated or recorded on a real kernel.
 */
export interface Track {
  /** The policy that ran, as it is written on the command line. */
  readonly label: string;
  /** That policy's rule for newcomers in words, if it has several. */
  readonly newcomerRule?: string;
  /** The version of Linux that the policy models, or the release on which a recording was made. */
  readonly kernel?: string;
  /** The number of CPUs. */
  readonly cpus: number;
  readonly from: number;
  readonly to: number;
  /** The jobs and groups in scenario order, with the states and weights that they have at `to`. */
  readonly jobs: readonly TrackJob[];
  readonly groups: readonly TrackGroup[];
  /** A group has a state on each CPU. `groups` has those of CPU 0, and this gives those of any. */
  groupsOn(cpu: number): readonly TrackGroup[];
  /** In order of their ends. */
  readonly segments: readonly Segment[];
  /** Only in a recording: the times when one of the jobs was runnable, but the CPU ran something else. */
  readonly stolen?: readonly Interval[];
  readonly changes: readonly EntityChange[];
  /** The metrics cover the whole run up to `to`, even if the track starts later than time 0. */
  jobMetrics(id: JobId): JobMetrics;
  groupMetrics(id: GroupId): GroupMetrics;
  totals(): Totals;
}

/**
 * A simulated run's track. It reads the run's own jobs and accounts, so it is valid only until the run is stepped
 * again.
 */
export function trackOf(
  { label, newcomerRule, kernel }: PreparedPolicy,
  run: Simulation,
  from: number,
  segments: readonly Segment[],
  changes: readonly EntityChange[],
): Track {
  const { now: to, jobs, cpus, groupEntities: groups } = run;
  return {
    label,
    newcomerRule,
    kernel,
    cpus: cpus.length,
    from,
    to,
    jobs,
    groups,
    groupsOn: (cpu) => cpus[cpu].groupEntities,
    segments,
    changes,
    jobMetrics: (id) => jobMetrics(run, jobs[id]),
    groupMetrics: (id) => groupMetrics(run, groups[groupIndex(id)]),
    totals: () => totalsOf(run),
  };
}

/** The metrics that both jobs and groups have: the CPU time that an entity got, its fair share, and its latency. */
export function usageOf(track: Track, id: EntityId): Pick<JobMetrics, 'cpu' | 'fair' | 'latency'> {
  return isGroupId(id) ? track.groupMetrics(id) : track.jobMetrics(id);
}

/**
 * Returns a function from a time to the first of these changes after it. The times must never go down. A change records
 * how things stood before it, and so that is also how they stood at the time asked for.
 */
export function nextChange(changes: readonly EntityChange[]): (time: number) => EntityChange | undefined {
  let next = 0;
  return (time) => {
    while (next < changes.length && changes[next].at <= time) next++;
    return changes[next];
  };
}
