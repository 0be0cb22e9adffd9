import { groupId } from '../engine/group.ts';
import type { Job } from '../engine/job.ts';
import type { Mark } from '../engine/mark.ts';
import { measure, measureGroup, totalsOf } from '../engine/measures.ts';
import type { GroupMeasures, JobMeasures, Totals } from '../engine/results.ts';
import type { Segment } from '../engine/segment.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Contender } from '../policies/catalog.ts';

/** The shortest gap, in ms, that a measurement tells from running. Anything finer is left out of a picture. */
export const RESOLUTION = 0.1;

export interface TrackJob extends Pick<Job, 'id' | 'name' | 'state' | 'weight'> {
  readonly group: TrackGroup | undefined;
}

export interface TrackGroup extends TrackJob {
  readonly quota: { readonly isThrottled: boolean };
}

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
  readonly stolen?: readonly Segment[];
  readonly marks: readonly Mark[];
  /** The measures are of the whole run up to `to`. */
  measure(job: number): JobMeasures;
  measureGroup(group: number): GroupMeasures;
  totals(): Totals;
}

/** A simulated run's track. Its jobs and measures are the run's own, so it holds only until the run moves on. */
export function trackOf(
  { label, newcomerRule }: Contender,
  run: Simulation,
  from: number,
  segments: readonly Segment[],
  marks: readonly Mark[],
): Track {
  const { now: to, jobs, groups, tree } = run;
  return {
    label,
    caption: newcomerRule,
    from,
    to,
    jobs,
    groups,
    loadIn: (group) => (group ? tree.inside(groups[groupId(group.id)]) : tree.root).load,
    segments,
    marks,
    measure: (job) => measure(run, jobs[job]),
    measureGroup: (group) => measureGroup(run, groups[groupId(group)]),
    totals: () => totalsOf(run),
  };
}

/** The measures that jobs and groups have alike. */
export function usageOf(track: Track, id: number): { readonly cpu: number; readonly fair: number } {
  return id < 0 ? track.measureGroup(id) : track.measure(id);
}

/** The first of the marks after each of a rising series of times. What it changed is how things stood at that time. */
export function nextMark(marks: readonly Mark[]): (time: number) => Mark | undefined {
  let next = 0;
  return (time) => {
    while (next < marks.length && marks[next].at <= time) next++;
    return marks[next];
  };
}
