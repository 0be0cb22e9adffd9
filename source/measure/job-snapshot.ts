import { firstWhere } from '../engine/binary-search.ts';
import type { JobState } from '../engine/entity.ts';
import { toVruntime } from '../policies/common/counter.ts';
import type { ComparedRun } from './measurement.ts';

/** A measured job at one instant. */
export interface JobSnapshot {
  readonly state: JobState;
  readonly weight: number;
  readonly isRunning: boolean;
  /** The kernel's own vruntime, if the job was runnable and its thread could read the value. */
  readonly vruntime: number | undefined;
}

/**
 * Each job, by id, in the ms that starts at `now`. A thread reads its vruntime each time that it gets the CPU. The
 * reading is the value that it had while it waited, and while it runs the value grows at a rate set by its weight.
 */
export function jobSnapshotsAt({ track, jobTracks }: ComparedRun, now: number): JobSnapshot[] {
  // A real switch falls just before or after a whole ms, so the middle of the ms is what counts.
  const middle = Math.min(now + 0.5, track.to);
  return jobTracks.map(({ segments, changes }, id) => {
    const changeIndex = firstWhere(changes, ({ at }) => at > middle);
    const nextChange = changes.at(changeIndex);
    const state = nextChange?.oldState ?? track.jobs[id].state;
    const weight = nextChange?.oldWeight ?? track.jobs[id].weight;

    const segmentIndex = firstWhere(segments, ({ end }) => end > middle);
    const currentOrNext = segments.at(segmentIndex);
    const isRunning = currentOrNext !== undefined && currentOrNext.start <= middle;

    // The kernel may place a job anew at each change, so a reading counts only if no change lies between it and now.
    const runsBeforeChange = currentOrNext !== undefined && currentOrNext.start < (nextChange?.at ?? Infinity);
    const segment = runsBeforeChange ? currentOrNext : segments[segmentIndex - 1];
    if (state !== 'runnable' || segment?.vruntime === undefined || segment.end <= changes[changeIndex - 1].at)
      return { state, weight, isRunning, vruntime: undefined };
    const ranSinceReading = Math.max(0, Math.min(now, segment.end) - segment.start);
    return { state, weight, isRunning, vruntime: segment.vruntime + toVruntime(ranSinceReading, weight) };
  });
}
