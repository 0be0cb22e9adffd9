import type { RunResult } from '../engine/metrics/results.ts';
import { tidy } from '../text/numbers.ts';
import type { Track } from '../timeline/track.ts';

export function resultOf(track: Track): RunResult {
  const totals = track.totals();
  const groups = track.groups.map(({ id }) => track.groupMetrics(id));
  const tidied = <Measures extends { fair: number }>(each: Measures): Measures => ({ ...each, fair: tidy(each.fair) });
  return {
    policy: track.label,
    ...totals,
    worstUnfairness: tidy(totals.worstUnfairness),
    jobs: track.jobs.map(({ id }) => track.jobMetrics(id)).map(tidied),
    ...(groups.length > 0 && { groups: groups.map(tidied) }),
    timeline: track.segments.map(({ start, end, job }) => ({ start, end, job: track.jobs[job].name })),
  };
}
