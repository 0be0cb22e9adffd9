// The results of a run that has ended, which take the place of the run queue.

import { isGroup } from '../../../engine/entity.ts';
import { wasEverThrottled } from '../../../engine/groups/hierarchy.ts';
import { groupMetrics, jobMetrics, meansOf } from '../../../engine/metrics/metrics.ts';
import { throttledPeriods } from '../../../policies/explain-requests.ts';
import type { Column } from '../../../text/column.ts';
import {
  LATENCY_COLUMNS,
  MOVES_COLUMN,
  type ResultRow,
  resultColumns,
  THROTTLED_COLUMN,
} from '../../../timeline/result-columns.ts';
import { plottedQuotas } from '../charts/plot-series.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Line, Panel } from '../scene.ts';
import { plain } from '../spans.ts';
import { entitiesWithResults, entityRows, fillColumn, nameColumn, tableWidth, withWiderNames } from './table-cells.ts';

/** From this width on, titles are written out and every column is tried. */
const WIDE_SUMMARY = 96;
const GAP = 2;
const CAPTION_NAME_WIDTH = 8;

/** The titles, the units, and the means unless the table is about requests. */
export function summaryFixedRows({ hasRequests }: FrameContext): number {
  return hasRequests ? 2 : 3;
}

export function summaryTable(frame: FrameContext, rows: number): Panel {
  const { run, width } = frame;
  const listed = entitiesWithResults(frame);
  const entities = frame.fitRows(listed, rows - summaryFixedRows(frame));
  const isWide = width >= WIDE_SUMMARY;
  const columns = [
    nameColumn(frame, entities, frame.hasRequests ? [] : ['mean']),
    ...summaryColumns(frame, isWide).map(({ title, shortTitle = title, unit, value, footer }) =>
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
  const meansRow = frame.hasRequests ? [] : [{}];
  // An undo can leave the clock past the end of the run.
  const lastExit = run.jobs.reduce((time, { leftAt }) => Math.max(time, leftAt), 0);
  return {
    title: 'Summary',
    subtitle: run.allExited ? `all jobs are done at ${lastExit} ms` : `after ${run.now} ms`,
    caption: throttlingCaption(frame),
    rows,
    wantedRows: summaryFixedRows(frame) + listed.length,
    body: {
      kind: 'table',
      gap: GAP,
      columns: withWiderNames(frame, entities, columns, width - tableWidth(columns, GAP)),
      rows: [...entityRows(frame, entities), ...meansRow],
    },
  };
}

/** The number on an engineer's alert, for the limited group that is nearest to the selection. */
function throttlingCaption(frame: FrameContext): Line | undefined {
  const [group] = plottedQuotas(frame);
  const periods = group && throttledPeriods(groupMetrics(frame.run, group));
  return periods ? [frame.colouredName(group, CAPTION_NAME_WIDTH), plain(` ${periods}`)] : undefined;
}

function summaryColumns({ run, sharesByWeight, hasRequests }: FrameContext, isWide: boolean): Column<ResultRow>[] {
  const isThrottled = run.groupEntities.some(wasEverThrottled);
  const further = [...(run.cpus.length > 1 ? [MOVES_COLUMN] : []), ...(isThrottled ? [THROTTLED_COLUMN] : [])];
  const results = resultColumns(meansOf(run)).filter(({ title }) => {
    // A server never finishes, and is judged by its latencies.
    if (hasRequests) return title === 'cpu' || title === 'wait';
    if (title === 'weight' || title === 'fair') return sharesByWeight;
    // The throttled time says more about such a run than the longest run and the longest wait do.
    return isWide || !isThrottled || !title.startsWith('max ');
  });
  if (!hasRequests) return [...results, ...further];
  const latencies = LATENCY_COLUMNS.map(({ title, unit, value }) => ({
    title,
    unit,
    value: ({ latency }: ResultRow) => (latency ? value(latency) : undefined),
  }));
  return [...results.map((column) => ({ ...column, footer: undefined })), ...further, ...latencies];
}
