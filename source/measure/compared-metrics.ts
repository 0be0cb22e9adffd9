// The numbers by which a kernel and its model are compared. The same code works them out from the track of either.

import { firstWhere } from '../engine/binary-search.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import { isEntrance } from '../engine/entity-change.ts';
import { asJobId, type JobId } from '../engine/ids.ts';
import type { JobMetrics } from '../engine/metrics/results.ts';
import type { Column } from '../text/column.ts';
import { fixedPoint, percent } from '../text/numbers.ts';
import { type Segment, totalLength } from '../timeline/segment.ts';
import { nextChange, type Track } from '../timeline/track.ts';

/** One job's numbers, over a whole run. */
export interface ComparedMetrics {
  /** The job's part of the CPU time that all the jobs got, from 0 to 1. */
  readonly share: number;
  readonly turns: number;
  /** The mean ms from waking, or from arriving after time 0, to running. Null if that never happened. */
  readonly wakeDelay: number | null;
}

/** A turn lasts until its job sleeps, or another of our jobs runs. Another program that cuts in does not end it. */
export interface Turn {
  readonly job: JobId;
  readonly start: number;
  /** The ms that the job ran in this turn. */
  cpuTime: number;
}

/** One job's part of a track. */
export interface JobTrack {
  readonly segments: Segment[];
  readonly changes: EntityChange[];
}

/** The result is indexed by job id. The track must have no groups. */
export function splitByJob({ jobs, segments, changes }: Pick<Track, 'jobs' | 'segments' | 'changes'>): JobTrack[] {
  const jobTracks = jobs.map((): JobTrack => ({ segments: [], changes: [] }));
  for (const segment of segments) jobTracks[segment.job].segments.push(segment);
  for (const change of changes) jobTracks[asJobId(change.id)].changes.push(change);
  return jobTracks;
}

export function turnsOf(segments: readonly Segment[], jobTracks: readonly JobTrack[]): Turn[] {
  const nextWakeUp = jobTracks.map(({ changes }) => nextChange(changes.filter(isEntrance)));
  const turns: Turn[] = [];
  for (const { start, end, job } of segments) {
    const last = turns.at(-1);
    // A job that has woken since its turn began must have slept, which ended the turn.
    const isSameTurn = last?.job === job && (nextWakeUp[job](last.start)?.at ?? Infinity) > start;
    if (isSameTurn) last.cpuTime += end - start;
    else turns.push({ job, start, cpuTime: end - start });
  }
  return turns;
}

/** The result is indexed by job id. */
export function comparedMetricsOf(jobTracks: readonly JobTrack[], turns: readonly Turn[]): ComparedMetrics[] {
  const turnCounts = jobTracks.map(() => 0);
  for (const { job } of turns) turnCounts[job]++;
  const totalCpuTime = turns.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  return jobTracks.map((jobTrack, id) => ({
    share: totalCpuTime > 0 ? totalLength(jobTrack.segments) / totalCpuTime : 0,
    turns: turnCounts[id],
    wakeDelay: meanWakeDelay(jobTrack),
  }));
}

function meanWakeDelay({ segments, changes }: JobTrack): number | null {
  const stateChanges = changes.filter(({ kind }) => kind !== 'reweigh');
  const delays: number[] = [];
  for (const [index, change] of stateChanges.entries()) {
    if (!isEntrance(change) || change.at === 0) continue;
    const nextRun = segments.at(firstWhere(segments, ({ end }) => end > change.at));
    // The job may have been put to sleep again before it could run.
    const leftAt = stateChanges[index + 1]?.at ?? Infinity;
    if (nextRun && nextRun.start < leftAt) delays.push(Math.max(0, nextRun.start - change.at));
  }
  return delays.length > 0 ? delays.reduce((sum, delay) => sum + delay) / delays.length : null;
}

/** How the reports and the dashboard show these numbers. */
export const COMPARED_COLUMNS: readonly Column<ComparedMetrics>[] = [
  { title: 'share', value: ({ share }) => percent(share, 1, 1) },
  { title: 'turns', value: ({ turns }) => String(turns) },
  {
    title: 'wake-up delay',
    shortTitle: 'delay',
    value: ({ wakeDelay }) => (wakeDelay === null ? '-' : fixedPoint(wakeDelay)),
  },
];

/** When a job finished, with an x if it was killed. */
export function finishCell({ finish, killed }: JobMetrics): string {
  if (finish === null) return '-';
  return fixedPoint(finish) + (killed ? 'x' : '');
}
