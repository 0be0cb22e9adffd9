import { isGroup } from '../../engine/entity.ts';
import { wasEverThrottled } from '../../engine/groups/hierarchy.ts';
import { groupMetrics, jobMetrics, meansOf } from '../../engine/metrics/metrics.ts';
import { cellOf, footerOf } from '../../text/column.ts';
import { resultColumns, THROTTLED_COLUMN } from '../../timeline/result-columns.ts';
import { visibleEntities } from '../state/entity-lists.ts';
import type { FrameContext } from './frame-context.ts';
import type { Panel } from './scene.ts';
import { jobColumn, jobRows, nameColumn, tableWidth } from './table.ts';

/** The titles, the units and the means. */
export const SUMMARY_CHROME = 3;

/** From this width on, titles are written out. */
const FULL_FROM = 96;

export function summary(look: FrameContext, rows: number): Panel {
  const { run } = look;
  const jobs = look.rowsFor(visibleEntities(look.session), rows - SUMMARY_CHROME);
  const means = meansOf(run);
  // It says the most of a run that it slowed, so it takes the place of the longest run and wait.
  const wasThrottled = run.cpu.groupEntities.some(wasEverThrottled);
  const kept = resultColumns(means).filter(
    ({ title }) => !wasThrottled || look.width >= FULL_FROM || !title.startsWith('max '),
  );
  const columns = [
    nameColumn(look, jobs, 'mean'),
    ...[...kept, ...(wasThrottled ? [THROTTLED_COLUMN] : [])].map((column) =>
      jobColumn(look, jobs, {
        title: look.width >= FULL_FROM ? column.title : (column.shortTitle ?? column.title),
        unit: column.unit,
        cell: (job) => cellOf(column, isGroup(job) ? groupMetrics(run, job) : jobMetrics(run, job)),
        total: footerOf(column),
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
