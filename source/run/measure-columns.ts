import type { JobMeasures } from '../engine/results.ts';
import { fixed } from '../text/numbers.ts';

const orDash = (value: number | null): string => String(value ?? '-');

/** The measures as people read them, in the text report and the dashboard's summary. */
export const MEASURE_COLUMNS: readonly { readonly title: string; cell(job: JobMeasures): string }[] = [
  { title: 'weight', cell: (job) => String(job.weight) },
  { title: 'arrive', cell: (job) => String(job.arrive) },
  { title: 'finish', cell: (job) => orDash(job.finish) + (job.killed ? 'x' : '') },
  { title: 'cpu', cell: (job) => String(job.cpu) },
  { title: 'fair', cell: (job) => fixed(job.fair) },
  { title: 'resp.', cell: (job) => orDash(job.response) },
  { title: 'turnar.', cell: (job) => orDash(job.turnaround) },
  { title: 'max run', cell: (job) => String(job.longestRun) },
  { title: 'max wait', cell: (job) => String(job.longestWait) },
];
