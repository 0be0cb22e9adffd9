import type { GroupMeasures, JobMeasures, Means } from '../engine/results.ts';
import { fixed } from '../text/numbers.ts';

export interface MeasureColumn {
  readonly title: string;
  /** Its title where there is little room. */
  readonly brief?: string;
  cell(job: JobMeasures): string;
  /** The cell of a group, if a group has this measure too. */
  ofGroup?(group: GroupMeasures): string;
  mean?(means: Means): string;
}

const orDash = (value: number | null): string => String(value ?? '-');
const alike = (cell: (member: JobMeasures | GroupMeasures) => string) => ({ cell, ofGroup: cell });
const meanOf = (key: keyof Means) => (means: Means) => (means[key] === null ? '-' : fixed(means[key], 2));

/** The measures as people read them, in the text report and the dashboard's summary. Exercises ask for the means. */
export const MEASURE_COLUMNS: readonly MeasureColumn[] = [
  { title: 'weight', ...alike(({ weight }) => String(weight)) },
  { title: 'arrive', cell: (job) => String(job.arrive) },
  { title: 'finish', cell: (job) => orDash(job.finish) + (job.killed ? 'x' : '') },
  { title: 'cpu', ...alike(({ cpu }) => String(cpu)) },
  { title: 'fair', ...alike(({ fair }) => fixed(fair)) },
  { title: 'response', brief: 'resp.', cell: (job) => orDash(job.response), mean: meanOf('meanResponse') },
  { title: 'wait', cell: (job) => String(job.wait), mean: meanOf('meanWait') },
  { title: 'turnaround', brief: 'turnar.', cell: (job) => orDash(job.turnaround), mean: meanOf('meanTurnaround') },
  { title: 'max run', cell: (job) => String(job.longestRun) },
  { title: 'max wait', cell: (job) => String(job.longestWait) },
];

/** The part of a job's wait that a quota caused, or the time for which a group was throttled. */
export const THROTTLED_COLUMN: MeasureColumn = { title: 'throttled', ...alike(({ throttled }) => String(throttled)) };
