import { isGroup, wasEverThrottled } from '../../engine/group.ts';
import { meansOf, measure, measureGroup } from '../../engine/measures.ts';
import { MEASURE_COLUMNS, THROTTLED_COLUMN } from '../../run/measure-columns.ts';
import { visibleJobs } from '../job-lists.ts';
import type { Look } from './look.ts';
import { jobColumn, jobRows, nameColumn, tableWidth } from './table.ts';
import type { Panel } from './types.ts';

/** The titles, the units and the means. */
export const SUMMARY_CHROME = 3;

/** From this width on, titles are written out. */
const FULL_FROM = 96;

export function summary(look: Look, rows: number): Panel {
  const { run } = look;
  const jobs = look.rowsFor(visibleJobs(look.session), rows - SUMMARY_CHROME);
  const means = meansOf(run);
  // It says the most of a run that it slowed, so it takes the place of the longest run and wait.
  const wasThrottled = run.groups.some(wasEverThrottled);
  const kept = MEASURE_COLUMNS.filter(
    ({ title }) => !wasThrottled || look.width >= FULL_FROM || !title.startsWith('max '),
  );
  const columns = [
    nameColumn(look, jobs, 'mean'),
    ...[...kept, ...(wasThrottled ? [THROTTLED_COLUMN] : [])].map(({ title, brief = title, cell, ofGroup, mean }) =>
      jobColumn(look, jobs, {
        title: look.width >= FULL_FROM ? title : brief,
        unit: title === 'weight' ? undefined : 'ms',
        cell: (job) => (isGroup(job) ? (ofGroup?.(measureGroup(run, job)) ?? '') : cell(measure(run, job))),
        total: mean?.(means),
      }),
    ),
  ];
  while (tableWidth(columns, 2) > look.width) columns.splice(1, 1);
  return {
    title: 'Summary',
    subtitle: run.allExited ? `all jobs are done at ${run.now} ms` : `after ${run.now} ms`,
    rows,
    body: { kind: 'table', gap: 2, columns, rows: [...jobRows(look, jobs), {}] },
  };
}
