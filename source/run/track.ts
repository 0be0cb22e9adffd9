import type { Job } from '../engine/job.ts';
import { measure, totalsOf } from '../engine/measures.ts';
import type { JobMeasures, Totals } from '../engine/results.ts';
import type { Mark, Simulation } from '../engine/simulation.ts';
import type { Contender } from '../policies/catalog.ts';

/** One job's unbroken stretch on the CPU. `job` is its id. */
export interface Segment {
  readonly start: number;
  readonly end: number;
  readonly job: number;
}

export type TrackJob = Pick<Job, 'id' | 'name' | 'state' | 'weight'>;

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
  /** The total weight of those that are runnable then. */
  readonly load: number;
  readonly segments: readonly Segment[];
  readonly marks: readonly Mark[];
  /** The measures are of the whole run up to `to`. */
  measure(job: number): JobMeasures;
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
  const { now: to, jobs, load } = run;
  return {
    label,
    caption: newcomerRule,
    from,
    to,
    jobs,
    load,
    segments,
    marks,
    measure: (job) => measure(run, jobs[job]),
    totals: () => totalsOf(run),
  };
}

/** The first of the marks after each of a rising series of times. What it changed is how things stood at that time. */
export function nextMark(marks: readonly Mark[]): (time: number) => Mark | undefined {
  let next = 0;
  return (time) => {
    while (next < marks.length && marks[next].at <= time) next++;
    return marks[next];
  };
}
