import type { RunResult } from '../engine/results.ts';
import { tidy } from '../text/numbers.ts';
import type { Track } from './track.ts';

export function resultOf(track: Track): RunResult {
  const totals = track.totals();
  return {
    policy: track.label,
    ...totals,
    worstUnfairness: tidy(totals.worstUnfairness),
    jobs: track.jobs.map(({ id }) => track.measure(id)).map((job) => ({ ...job, fair: tidy(job.fair) })),
    timeline: track.segments.map(({ start, end, job }) => ({ start, end, job: track.jobs[job].name })),
  };
}
