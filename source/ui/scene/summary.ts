import { meansOf, measure } from '../../engine/measures.ts';
import { MEASURE_COLUMNS } from '../../run/measure-columns.ts';
import type { Look } from './look.ts';
import { jobColumn, jobRows, nameColumn, tableWidth } from './table.ts';
import type { Panel } from './types.ts';

/** The titles, the units and the means. */
export const SUMMARY_CHROME = 3;

/** From this width on, titles are written out. */
const FULL_FROM = 96;

export function summary(look: Look, rows: number): Panel {
  const { run } = look;
  const jobs = look.rowsFor(run.jobs, rows - SUMMARY_CHROME);
  const means = meansOf(run);
  const columns = [
    nameColumn(look, jobs, 'mean'),
    ...MEASURE_COLUMNS.map(({ title, brief = title, cell, mean }) =>
      jobColumn(look, jobs, {
        title: look.width >= FULL_FROM ? title : brief,
        unit: title === 'weight' ? undefined : 'ms',
        cell: (job) => cell(measure(run, job)),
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
