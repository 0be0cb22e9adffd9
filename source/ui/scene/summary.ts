import { measure } from '../../engine/measures.ts';
import { MEASURE_COLUMNS } from '../../run/measure-columns.ts';
import type { Look } from './look.ts';
import { jobColumn, jobRows, nameColumn, tableWidth } from './table.ts';
import type { Panel } from './types.ts';

/** The titles and the units. */
export const SUMMARY_CHROME = 2;

export function summary(look: Look, rows: number): Panel {
  const { run } = look;
  const jobs = look.rowsFor(run.jobs, rows - SUMMARY_CHROME);
  const columns = [
    nameColumn(look, jobs),
    ...MEASURE_COLUMNS.map(({ title, cell }) =>
      jobColumn(look, jobs, {
        title,
        unit: title === 'weight' ? undefined : 'ms',
        cell: (job) => cell(measure(run, job)),
      }),
    ),
  ];
  while (tableWidth(columns, 2) > look.width) columns.splice(1, 1);
  return {
    title: 'Summary',
    subtitle: run.allExited ? `all jobs are done at ${run.now} ms` : `after ${run.now} ms`,
    rows,
    body: { kind: 'table', gap: 2, columns, rows: jobRows(look, jobs) },
  };
}
