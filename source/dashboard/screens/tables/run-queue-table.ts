// The table of a run queue: a row for each job and group, with the columns of run-queue-columns.ts and the bars of
// run-queue-gauges.ts. The policy's bars take the width that the columns leave.

import { type Entity, isGroup, isRunnable } from '../../../engine/entity.ts';
import { canRun, hasLimit, throttledBy } from '../../../engine/groups/hierarchy.ts';
import { VIRTUAL_MS } from '../../../policies/common/declarations.ts';
import { untilRelease } from '../../../policies/explain-run.ts';
import { barsOf, columnsOf, hasCounter } from '../../../policies/policy-columns.ts';
import { IMPORTANCE } from '../../../text/column.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import type { FrameContext } from '../frame-context.ts';
import { topContestedQueue } from '../rivals.ts';
import type { Gauge, GaugeRow, TableBody, TableColumn, TableRow } from '../scene.ts';
import { LATENCY_METRICS, orderColumn, policyAndMetricColumns, runQueueMetrics } from './run-queue-columns.ts';
import { policyGauge, shareGauge, whyNoBar } from './run-queue-gauges.ts';
import {
  entityRows,
  fillColumn,
  nameColumn,
  rowLabels,
  signOf,
  type TableEntities,
  tableWidth,
  widthLeftForBars,
  withWiderNames,
} from './table-cells.ts';

/** From this width on, each entity's CPU time is drawn as a bar too. */
const WIDTH_FOR_SHARE_BARS = 116;
/** The widths that the policy's bars should have, can do with, and must have. */
const BARS_WIDTH = { good: 20, tight: 16, min: 8 };
const LIMITED_JOB_COLUMNS = ['cpu', 'got', 'throttled'];
/** The titles, and the units under them. */
export const HEADER_ROWS = 2;

export function runQueueTable(frame: FrameContext, entities: TableEntities): TableBody {
  const rows = rowsWithSigns(frame, entities);
  if (!topContestedQueue(frame.run))
    return { kind: 'table', gap: 2, columns: columnsWithoutBars(frame, entities), rows };
  const { columns, gap, barValues } = chooseColumns(frame, entities);
  const width = Math.max(1, widthLeftForBars(frame, columns, gap));
  const bars = { title: '', cells: [], width, gauge: policyGauge(frame, entities, width) };
  return { kind: 'table', gap, columns: columns.toSpliced(columns.indexOf(barValues) + 1, 0, bars), rows };
}

/** What the table's signs and units mean, for its caption. */
export function unitRemarks({ columns }: TableBody): string[] {
  const hasBreak = (gauge: Gauge): boolean =>
    (gauge.kind === 'counter' && gauge.low > 0) || gauge.rows.some((row) => 'isTop' in row && hasBreak(row.inner));
  return [
    ...(columns.some(({ gauge }) => gauge && hasBreak(gauge)) ? ['≈ scale break'] : []),
    ...(columns.some(({ unit }) => unit === VIRTUAL_MS) ? [`${VIRTUAL_MS} = virtual ms`] : []),
  ];
}

/** A job with no rival has no bars. If its group has a limit, that is all that decides when it runs, not the policy. */
function columnsWithoutBars(frame: FrameContext, entities: TableEntities): TableColumn[] {
  const { run, citations, width, hasRequests } = frame;
  const titles = hasRequests ? ['cpu', 'throttled', ...LATENCY_METRICS] : LIMITED_JOB_COLUMNS;
  const described =
    hasRequests || run.groupEntities.some(hasLimit)
      ? [...columnsOf(run), ...runQueueMetrics(run)].filter(
          ({ title }) => titles.includes(title) || citations.hasColumn(title),
        )
      : policyAndMetricColumns(frame);
  const stateOf = (entity: Entity): string => {
    // A group that has no row leaves it to its jobs to say that it is throttled.
    const speaksForGroup = isGroup(entity) ? entity.quota.isThrottled : isRunnable(entity) && entities.onCpus;
    const throttled = speaksForGroup && (isGroup(entity) ? entity : throttledBy(entity));
    return throttled ? `throttled${untilRelease(throttled, run)}` : whyNoBar(run, entity);
  };
  const columns = [
    nameColumn(frame, entities),
    { ...fillColumn(frame, entities, { ...orderColumn(frame, entities.shown), title: '' }), isOrder: true },
    ...described.map((column) => fillColumn(frame, entities, column)),
    fillColumn(frame, entities, { title: '', value: stateOf }),
  ];
  // A table that is too wide loses the last of its numbers that no note cites, but keeps its latencies.
  const isKept = ({ title, citedRows = [] }: TableColumn): boolean =>
    citedRows.length > 0 || LATENCY_METRICS.includes(title);
  while (tableWidth(columns, 2) > width) {
    const spare = columns.slice(0, -1).findLastIndex((column) => !isKept(column));
    columns.splice(spare > 1 ? spare : -2, 1);
  }
  return withWiderNames(frame, entities, columns, width - tableWidth(columns, 2));
}

/** Fills the columns, and drops some until the bars fit. `barValues` is the column whose numbers the bars show. */
function chooseColumns(
  frame: FrameContext,
  entities: TableEntities,
): { columns: TableColumn[]; gap: number; barValues: TableColumn } {
  const { run, width } = frame;
  const names = nameColumn(frame, entities, hasCounter(run) || entities.onCpus ? [] : ['all']);
  const order = { ...fillColumn(frame, entities, orderColumn(frame, entities.shown)), isOrder: true };
  const described = policyAndMetricColumns(frame);
  const filled = described.map((column) => fillColumn(frame, entities, column));
  const barValues = filled[described.findIndex(({ bars }) => bars)];
  const importances = new Map(filled.map((column, index) => [column, described[index].importance]));
  if (width >= WIDTH_FOR_SHARE_BARS && frame.sharesByWeight) {
    const shareBars = { title: '', cells: [], width: Math.floor(width / 7), gauge: shareGauge(run, entities.shown) };
    filled.push(shareBars);
    importances.set(shareBars, IMPORTANCE.decorative);
  }

  let columns = [names, order, ...filled];
  const barsWidth = (gap: number): number => widthLeftForBars(frame, columns, gap);
  const drop = (column: TableColumn): void => {
    columns = columns.filter((other) => other !== column);
  };
  const isCited = ({ citedRows = [] }: TableColumn): boolean => citedRows.length > 0;
  const hasCitations = columns.some(isCited);
  const droppable = filled.filter((column) => column !== barValues && !isCited(column));

  // 1. The columns that have an importance are dropped, the lowest first. Bars that reach to a deadline have two ends
  // to show, so they ask for more width. A major column is kept even if the gaps must narrow for it.
  const bars = barsOf(run.firstQueue);
  const wantedWidth = Math.max(BARS_WIDTH.good, bars.kind === 'counter' && bars.deadline ? width / 3 : width / 5);
  for (const importance of Object.values(IMPORTANCE)) {
    for (const column of droppable.filter((each) => importances.get(each) === importance))
      if (importance === IMPORTANCE.major ? barsWidth(1) < BARS_WIDTH.good : barsWidth(2) < wantedWidth) drop(column);
  }

  // With a gap of 1, titles of two words would run together.
  const needsWideGap = columns.some(({ title }) => title.includes(' '));
  // 2. A note adds the columns that it cites on the right, so the uncited columns are dropped from the left.
  if (hasCitations)
    for (const column of droppable) if (barsWidth(needsWideGap ? 2 : 1) < BARS_WIDTH.tight) drop(column);

  // 3. If huge numbers still leave the bars too narrow, any other columns are dropped from the right.
  for (const column of columns.slice(1).reverse())
    if (column !== barValues && barsWidth(1) < BARS_WIDTH.min) drop(column);

  const gap = barsWidth(2) < (needsWideGap ? BARS_WIDTH.tight : BARS_WIDTH.good) ? 1 : 2;
  return { columns: withWiderNames(frame, entities, columns, barsWidth(gap) - BARS_WIDTH.good), gap, barValues };
}

function rowsWithSigns(frame: FrameContext, entities: TableEntities): TableRow[] {
  const { shown, hidden } = entities;
  const labels = rowLabels(frame, entities);
  return entityRows(frame, entities).map((row, index) => {
    const entity = shown.at(index);
    if (!entity) {
      const running = hidden.find((each) => frame.isShownRunning(each));
      if (running) return { ...row, id: running.id, sign: '▶', isRunning: true };
      return { ...row, sign: hidden.every((each) => signOf(each) === THROTTLED_GLYPH) ? THROTTLED_GLYPH : ' ' };
    }
    if (!frame.isShownRunning(entity)) return { ...row, sign: signOf(entity), isFaded: !canRun(entity) };
    // An unfolded group has the sign, but leaves the highlight to its running member.
    return { ...row, sign: '▶', isRunning: !isGroup(entity) || labels[index].jobsAfter.length > 0 };
  });
}

/** Inserts a row above the row at `index`. The new row has only the number line of that row's queue. */
export function withNumberLine(table: TableBody, index: number): TableBody {
  const { treeLines, margin } = table.rows[index];
  const row = { treeLines: treeLines?.replace(/.$/, '│'), margin: margin?.replace(/./g, ' ') };
  return withRow(table, index, row, (below) => ('inner' in below ? { ...below, row: undefined } : { words: '' }));
}

/** Inserts a row that has no cells. `gaugeRowOf` makes its part of a gauge from the part of the row that it displaces. */
export function withRow(
  table: TableBody,
  index: number,
  row: TableRow,
  gaugeRowOf: (below: GaugeRow) => GaugeRow = () => ({ words: '' }),
): TableBody {
  const columns = table.columns.map(({ cells, citedRows, gauge, ...column }) => ({
    ...column,
    cells: gauge ? cells : cells.toSpliced(index, 0, ''),
    citedRows: citedRows?.map((cited) => (cited < index ? cited : cited + 1)),
    gauge: gauge && { ...gauge, rows: gauge.rows.toSpliced(index, 0, gaugeRowOf(gauge.rows[index])) },
  }));
  return { ...table, columns, rows: table.rows.toSpliced(index, 0, row) };
}
