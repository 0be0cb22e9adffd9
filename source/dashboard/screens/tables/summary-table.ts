// The results of a run that has ended, which take the place of the run queue.

import { isGroup } from '../../../engine/entity.ts';
import { wasEverThrottled } from '../../../engine/groups/hierarchy.ts';
import { groupMetrics, jobMetrics, meansOf } from '../../../engine/metrics/metrics.ts';
import { resultColumns, THROTTLED_COLUMN } from '../../../timeline/result-columns.ts';
import { visibleEntities } from '../../state/entity-lists.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Panel } from '../scene.ts';
import { entityRows, fillColumn, nameColumn, tableWidth, withWiderNames } from './table-cells.ts';

/** The titles, the units and the means. */
export const SUMMARY_FIXED_ROWS = 3;
/** From this width on, titles are written out and every column is tried. */
const WIDE_SUMMARY = 96;
const GAP = 2;

export function summaryTable(frame: FrameContext, rows: number): Panel {
  const { session, run, width } = frame;
  const listed = visibleEntities(session);
  const entities = frame.fitRows(listed, rows - SUMMARY_FIXED_ROWS);
  const isWide = width >= WIDE_SUMMARY;
  let results = resultColumns(meansOf(run));
  if (!frame.sharesByWeight) results = results.filter(({ title }) => title !== 'weight' && title !== 'fair');
  if (run.groupEntities.some(wasEverThrottled)) {
    // The throttled time says more about such a run than the longest run and the longest wait do.
    if (!isWide) results = results.filter(({ title }) => !title.startsWith('max '));
    results.push(THROTTLED_COLUMN);
  }
  const columns = [
    nameColumn(frame, entities, ['mean']),
    ...results.map(({ title, shortTitle = title, unit, value, footer }) =>
      fillColumn(frame, entities, {
        title: isWide ? title : shortTitle,
        unit,
        value: (entity) => value(isGroup(entity) ? groupMetrics(run, entity) : jobMetrics(run, entity)),
        footer,
      }),
    ),
  ];
  // A table that is too wide loses columns from the left, after the names.
  while (tableWidth(columns, GAP) > width) columns.splice(1, 1);
  const meansRow = {};
  // An undo can leave the clock past the end of the run.
  const lastExit = run.jobs.reduce((time, { leftAt }) => Math.max(time, leftAt), 0);
  return {
    title: 'Summary',
    subtitle: run.allExited ? `all jobs are done at ${lastExit} ms` : `after ${run.now} ms`,
    rows,
    wantedRows: SUMMARY_FIXED_ROWS + listed.length,
    body: {
      kind: 'table',
      gap: GAP,
      columns: withWiderNames(frame, entities, columns, width - tableWidth(columns, GAP)),
      rows: [...entityRows(frame, entities), meansRow],
    },
  };
}
