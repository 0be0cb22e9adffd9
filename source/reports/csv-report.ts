// `schedtui run --format csv`: a row for each job and group under each policy, which repeats the totals of its run.

import type { LatencyMetrics } from '../engine/metrics/results.ts';
import type { Chunks } from '../headless/play.ts';
import { playForMetrics } from '../headless/play-track.ts';
import type { RunConfig } from '../headless/run-config.ts';
import { type ReportRow, tableWriter } from '../text/table.ts';
import type { ResultRow } from '../timeline/result-columns.ts';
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

/** Only a run on several CPUs has these columns. */
const CPU_FIELDS = ['cpus', 'migrations'] as const;

/** Each holds one of the metrics of `latency`. A run has them if a job has bursts, and a recording never does. */
const LATENCY_FIELDS: Readonly<Record<string, keyof LatencyMetrics>> = {
  requests: 'count',
  meanLatency: 'mean',
  p50Latency: 'p50',
  p99Latency: 'p99',
  maxLatency: 'max',
  unfinished: 'unfinished',
};

export function* csvReport(config: RunConfig): Chunks {
  yield* csvOf(yield* playForMetrics(config));
}

export function* csvOf(tracks: readonly Track[]): Chunks {
  const write = tableWriter('csv');
  const metrics = tracks.map((track) => ({
    jobs: track.jobs.map(({ id }) => track.jobMetrics(id)),
    groups: track.groups.map(({ id }) => track.groupMetrics(id)),
  }));
  const columns = [
    'policy',
    'name',
    ...JOB_FIELDS,
    ...TOTALS,
    ...FURTHER_FIELDS,
    ...(tracks[0].groups.length > 0 ? GROUP_FIELDS : []),
    ...kernelColumn(tracks)('kernel'),
    ...(tracks[0].cpus > 1 ? CPU_FIELDS : []),
    ...(metrics.every(({ jobs }) => jobs.some(({ latency }) => latency)) ? Object.keys(LATENCY_FIELDS) : []),
    ...(metrics.some(({ groups }) => groups.some(({ quota, periods }) => quota || periods)) ? ['periods'] : []),
  ];
  yield write(columns);
  for (const [index, track] of tracks.entries()) {
    const runFields: Fields = { policy: track.label, kernel: track.kernel, cpus: track.cpus, ...track.totals() };
    const row = (own: Fields): string => write(columns.map((column) => own[column] ?? runFields[column] ?? null));
    const jobs = metrics[index].jobs.map((job) => row({ kind: 'job', ...fieldsOf(job) }));
    const groups = metrics[index].groups.map((group) => row({ kind: 'group', ...fieldsOf(group) }));
    yield [...jobs, ...groups].join('');
  }
}

function fieldsOf({ latency, ...others }: ResultRow): Fields {
  const ofLatency = Object.entries(LATENCY_FIELDS).map(([column, metric]) => [column, latency?.[metric]]);
  return { ...others, ...Object.fromEntries(ofLatency) };
}
