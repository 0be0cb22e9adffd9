// A finished run's metrics as people read them, in the text report and in the dashboard's summary.
import type { GroupMetrics, JobMetrics, LatencyMetrics, Means } from '../engine/metrics/results.ts';
import type { CellValue, Column } from '../text/column.ts';
import { fixedPoint } from '../text/numbers.ts';

/** A row of a table of results. A group has only some of a job's metrics. */
export type ResultRow = JobMetrics | GroupMetrics;

/** The titles that a narrow table shortens. */
export const SHORT_TITLES: Readonly<Record<string, string>> = { response: 'resp.', turnaround: 'turnar.' };

/** Makes the value of a metric that only jobs have. */
function ofJob(value: (job: JobMetrics) => CellValue): (row: ResultRow) => CellValue {
  return (row) => ('arrive' in row ? value(row) : undefined);
}

/** The columns of a table of results. Exercises ask for the means, so those are the footers. */
export function resultColumns(means: Means): Column<ResultRow>[] {
  const mean = (ms: number | null) => (): string => (ms === null ? '-' : fixedPoint(ms, 2));
  const unit = 'ms';
  return [
    { title: 'weight', value: ({ weight }) => String(weight) },
    { title: 'arrive', unit, value: ofJob(({ arrive }) => arrive) },
    { title: 'finish', unit, value: ofJob(({ finish, killed }) => `${finish ?? '-'}${killed ? 'x' : ''}`) },
    { title: 'cpu', unit, value: ({ cpu }) => cpu },
    { title: 'fair', unit, value: ({ fair }) => fixedPoint(fair) },
    {
      title: 'response',
      shortTitle: SHORT_TITLES.response,
      unit,
      value: ofJob(({ response }) => response ?? '-'),
      footer: mean(means.meanResponse),
    },
    { title: 'wait', unit, value: ofJob(({ wait }) => wait), footer: mean(means.meanWait) },
    {
      title: 'turnaround',
      shortTitle: SHORT_TITLES.turnaround,
      unit,
      value: ofJob(({ turnaround }) => turnaround ?? '-'),
      footer: mean(means.meanTurnaround),
    },
    { title: 'max run', unit, value: ofJob(({ longestRun }) => longestRun) },
    { title: 'max wait', unit, value: ofJob(({ longestWait }) => longestWait) },
  ];
}

/** The part of a job's wait that a quota caused, or the time for which a group was throttled. */
export const THROTTLED_COLUMN: Column<ResultRow> = {
  title: 'throttled',
  unit: 'ms',
  value: ({ throttled }) => throttled,
};

/** How often a job went from one CPU to another. */
export const MOVES_COLUMN: Column<ResultRow> = { title: 'moves', value: ofJob(({ migrations }) => migrations) };

/** A job's requests, or all those below a group. Only the requests that are done have a latency. */
export const LATENCY_COLUMNS: readonly Column<LatencyMetrics>[] = [
  { title: 'requests', value: ({ count }) => count },
  { title: 'mean', unit: 'ms', value: ({ mean }) => (mean === null ? '-' : fixedPoint(mean)) },
  { title: 'p50', unit: 'ms', value: ({ p50 }) => p50 ?? '-' },
  { title: 'p99', unit: 'ms', value: ({ p99 }) => p99 ?? '-' },
  { title: 'max', unit: 'ms', value: ({ max }) => max ?? '-' },
  { title: 'unfinished', value: ({ unfinished }) => unfinished },
];
