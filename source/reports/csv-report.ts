// `schedtui run --format csv`: a row for each job and group under each policy, which repeats the totals of its run.

import type { Chunks } from '../headless/play.ts';
import { playForMetrics } from '../headless/play-track.ts';
import type { RunConfig } from '../headless/run-config.ts';
import { type ReportRow, tableWriter } from '../text/table.ts';
import type { Track } from '../timeline/track.ts';
import { kernelColumn } from './kernel-column.ts';

type Fields = Partial<Record<string, ReportRow[number]>>;

const JOB_FIELDS = [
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

/** People's spreadsheets rely on the position of each column, so any further field goes at the end. */
const FURTHER_FIELDS = ['wait', 'meanResponse', 'meanWait', 'meanTurnaround', 'group'] as const;

/** Only a run with groups has these columns. `kind` says whether a row is that of a job or of a group. */
const GROUP_FIELDS = ['kind', 'throttled', 'throttles', 'quota', 'period'] as const;

export function* csvReport(config: RunConfig): Chunks {
  yield* csvOf(yield* playForMetrics(config));
}

export function* csvOf(tracks: readonly Track[]): Chunks {
  const write = tableWriter('csv');
  const columns = [
    'policy',
    'name',
    ...JOB_FIELDS,
    ...TOTALS,
    ...FURTHER_FIELDS,
    ...(tracks[0].groups.length > 0 ? GROUP_FIELDS : []),
    ...kernelColumn(tracks)('kernel'),
  ];
  yield write(columns);
  for (const track of tracks) {
    const runFields: Fields = { policy: track.label, kernel: track.kernel, ...track.totals() };
    const row = (own: Fields): string => write(columns.map((column) => own[column] ?? runFields[column] ?? null));
    const jobs = track.jobs.map(({ id }) => row({ kind: 'job', ...track.jobMetrics(id), latency: null }));
    const groups = track.groups.map(({ id }) => row({ kind: 'group', ...track.groupMetrics(id), latency: null }));
    yield [...jobs, ...groups].join('');
  }
}
