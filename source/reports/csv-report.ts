import { measureRuns } from '../headless/play-track.ts';
import type { Chunks, RunConfig } from '../headless/run-config.ts';
import { type Row, tableWriter } from '../text/table.ts';
import type { Track } from '../timeline/track.ts';

type Fields = Partial<Record<string, Row[number]>>;

const FIELDS = [
  'weight',
  'arrive',
  'finish',
  'cpu',
  'fair',
  'response',
  'turnaround',
  'longestRun',
  'longestWait',
  'killed',
] as const;

const TOTALS = ['duration', 'switches', 'idle', 'worstUnfairness'] as const;

/** Later additions come last, so that no column moves. */
const LATER = ['wait', 'meanResponse', 'meanWait', 'meanTurnaround', 'group'] as const;

/** With groups, each has a row too, and `kind` tells those from the jobs'. */
const WITH_GROUPS = ['kind', 'throttled', 'throttles', 'quota', 'period'] as const;

export function* csvReport(study: RunConfig): Chunks {
  yield* csvOf(yield* measureRuns(study));
}

export function* csvOf(tracks: readonly Track[]): Chunks {
  const write = tableWriter('csv');
  const columns = [
    'policy',
    'name',
    ...FIELDS,
    ...TOTALS,
    ...LATER,
    ...(tracks[0].groups.length > 0 ? WITH_GROUPS : []),
  ];
  yield write(columns);
  for (const track of tracks) {
    const ofRun: Fields = { policy: track.label, ...track.totals() };
    const row = (own: Fields): string => write(columns.map((column) => own[column] ?? ofRun[column] ?? null));
    const jobs = track.jobs.map(({ id }) => row({ kind: 'job', ...track.jobMetrics(id) }));
    const groups = track.groups.map(({ id }) => row({ kind: 'group', ...track.groupMetrics(id) }));
    yield [...jobs, ...groups].join('');
  }
}
