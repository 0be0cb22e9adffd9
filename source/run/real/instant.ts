import type { JobState } from '../../engine/job.ts';
import { virtual } from '../../policies/shared/counter.ts';
import type { Measurement } from './measurement.ts';

/** How a real job stood at an instant. */
export interface Standing {
  readonly state: JobState;
  readonly weight: number;
  readonly isRunning: boolean;
  /** The kernel's own, if the job was runnable and that could be read. */
  readonly vruntime: number | undefined;
}

/**
 * By job id, for the ms that starts at `now`. A thread reads its vruntime as it gets the CPU. That is the value that it
 * had while it waited, and it grows from there by the job's weight.
 */
export function standingsAt({ recording: { timeline, duration }, real }: Measurement, now: number): Standing[] {
  // Real switches fall just beside whole ms, so it is the middle of the ms that counts.
  const middle = Math.min(now + 0.5, duration);
  const next = timeline.findIndex(({ end }) => end > middle);
  const [past, coming] = next < 0 ? [timeline, []] : [timeline.slice(0, next), timeline.slice(next)];
  const later = real.track.marks.filter(({ at }) => at > middle);
  return real.track.jobs.map((job) => {
    const mark = later.find((each) => each.job === job.id);
    const [state, weight] = mark ? [mark.oldState, mark.oldWeight] : [job.state, job.weight];
    const turn = coming.find((segment) => segment.job === job.id);
    // After a change, the kernel may have placed it anew.
    const holds = turn && turn.start < (mark?.at ?? Infinity);
    const last = holds ? turn : past.findLast((segment) => segment.job === job.id);
    const changedAt = real.track.marks.findLast((each) => each.job === job.id && each.at <= middle)?.at ?? 0;
    const isKnown = state === 'runnable' && last?.vruntime !== undefined && last.end > changedAt;
    const ran = last ? Math.max(0, Math.min(now, last.end) - last.start) : 0;
    const vruntime = isKnown ? Number(last.vruntime) + virtual(ran, weight) : undefined;
    return { state, weight, isRunning: turn !== undefined && turn.start <= middle, vruntime };
  });
}
