import type { JobState } from '../engine/entity.ts';
import { toVruntime } from '../policies/common/counter.ts';
import { firstWhere } from '../timeline/binary-search.ts';
import type { Side } from './measurement.ts';
import type { Recording } from './recording/recording.ts';

/** How a real job stood at an instant. */
export interface Standing {
  readonly state: JobState;
  readonly weight: number;
  readonly isRunning: boolean;
  /** The kernel's own, if the job was runnable and that could be read. */
  readonly vruntime: number | undefined;
}

export function hasVruntime({ timeline }: Recording): boolean {
  return timeline.some(({ vruntime }) => vruntime !== undefined);
}

/**
 * By job id, for the ms that starts at `now`. A thread reads its vruntime as it gets the CPU. That is the value that it
 * had while it waited, and it grows from there by the job's weight.
 */
export function standingsAt({ track, lives }: Side, now: number): Standing[] {
  // Real switches fall just beside whole ms, so it is the middle of the ms that counts.
  const middle = Math.min(now + 0.5, track.to);
  return lives.map(({ segments, marks }, id) => {
    const changes = firstWhere(marks, ({ at }) => at > middle);
    const coming = marks.at(changes);
    const { state, weight } = coming ? { state: coming.oldState, weight: coming.oldWeight } : track.jobs[id];
    const ended = firstWhere(segments, ({ end }) => end > middle);
    const next = segments.at(ended);
    // A reading does not hold across a change, at which the kernel may place the job anew.
    const read = next && next.start < (coming?.at ?? Infinity) ? next : segments[ended - 1];
    const holds = state === 'runnable' && read?.vruntime !== undefined && read.end > marks[changes - 1].at;
    const vruntime = holds
      ? read.vruntime + toVruntime(Math.max(0, Math.min(now, read.end) - read.start), weight)
      : undefined;
    return { state, weight, isRunning: next !== undefined && next.start <= middle, vruntime };
  });
}
