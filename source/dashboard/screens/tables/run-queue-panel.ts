// The run queue: a row for each job and group, with the columns of run-queue-columns.ts and the bars of
// run-queue-gauges.ts. The policy's bars take the width that the columns leave.

import { type Entity, isGroup } from '../../../engine/entity.ts';
import { hasLimit } from '../../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { VIRTUAL_MS } from '../../../policies/common/declarations.ts';
import { explanationOf } from '../../../policies/explanation.ts';
import { barsOf, columnsOf, hasCounter } from '../../../policies/policy-columns.ts';
import { IMPORTANCE } from '../../../text/column.ts';
import { HALF_BLOCK, THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { truncate } from '../../../text/width.ts';
import { type ChosenRows, isFolded, listedEntities } from '../../state/entity-lists.ts';
import type { FrameContext } from '../frame-context.ts';
import { hasRivals, topContestedQueue } from '../rivals.ts';
import type { Gauge, Panel, TableBody, TableColumn, TableRow } from '../scene.ts';
import { mutedCaption } from '../spans.ts';
import { canRun, metricColumns, orderColumn, policyAndMetricColumns } from './run-queue-columns.ts';
import { policyGauge, shareGauge, whyNoBar } from './run-queue-gauges.ts';
import {
  entityRows,
  fillColumn,
  missingRows,
  nameColumn,
  signOf,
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
const HEADER_ROWS = 2;

/** The rows that belong to no entity: the header and, under a lottery, the row of all the tickets. */
export function runQueueFixedRows(run: Simulation): number {
  return hasCounter(run) || !topContestedQueue(run) ? HEADER_ROWS : HEADER_ROWS + 1;
}

/**
 * The indexes of the rows that need their group's number line above them: a group's first member, and the first member
 * after a subgroup. A member with no rival needs none, and nor does a lottery, whose tickets are all on one scale.
 */
export function groupScaleRows(run: Simulation, entities: readonly Entity[]): number[] {
  if (run.groups.length === 0 || !hasCounter(run)) return [];
  const top = topContestedQueue(run);
  return [...entities.keys()].filter((row) => {
    const queue = run.cpu.queueOf(entities[row]);
    return queue !== top && queue.owner !== entities[row - 1]?.parent && hasRivals(queue);
  });
}

export function runQueuePanel(frame: FrameContext, rows: number): Panel {
  const { run, session } = frame;
  const listed = listedEntities(session);
  const entities = frame.fitRows(listed, rows - runQueueFixedRows(run));
  const top = topContestedQueue(run);
  if (!top) return loneJobPanel(frame, entities, rows);
  const { columns, gap, barValues } = chooseColumns(frame, entities);
  const width = Math.max(1, widthLeftForBars(frame, columns, gap));
  const gauge = policyGauge(frame, top, entities, width);
  let table: TableBody = {
    kind: 'table',
    gap,
    columns: columns.toSpliced(columns.indexOf(barValues) + 1, 0, { title: '', cells: [], width, gauge }),
    rows: rowsWithSigns(frame, entities),
  };
  const bars = barsOf(run.cpu.root);
  if (bars.kind === 'tickets') table = withTicketTotal(table, bars.total());

  const scaleRows = groupScaleRows(run, entities.shown);
  const remarks: string[] = [];
  if (scaleRows.length > 0 && HEADER_ROWS + table.rows.length + scaleRows.length > rows) {
    remarks.push(`${HALF_BLOCK} on its group's scale`);
  } else {
    // Inserting from the bottom up keeps the other indexes right.
    for (const row of scaleRows.toReversed()) table = withGroupScale(table, row);
    if (gauge.kind === 'counter' && gauge.low > 0) remarks.push('≈ scale break');
    if (columns.some(({ unit }) => unit === VIRTUAL_MS)) remarks.push(`${VIRTUAL_MS} = virtual ms`);
  }
  const subtitle = explanationOf(run.cpu.root).rule;
  const wantedRows = HEADER_ROWS + table.rows.length + missingRows(listed, entities);
  return { title: 'Run queue', subtitle, caption: mutedCaption(remarks), rows, wantedRows, body: table };
}

/** A job with no rival has no bars. If its group has a limit, that is all that decides when it runs, not the policy. */
function loneJobPanel(frame: FrameContext, entities: ChosenRows, rows: number): Panel {
  const { run, citations, width } = frame;
  const isLimited = run.cpu.groupEntities.some(hasLimit);
  const described = isLimited
    ? [...columnsOf(run), ...metricColumns(run)].filter(
        ({ title }) => LIMITED_JOB_COLUMNS.includes(title) || citations.hasColumn(title),
      )
    : policyAndMetricColumns(frame);
  const stateOf = (entity: Entity): string =>
    isGroup(entity) && entity.quota.isThrottled
      ? `throttled until ${entity.quota.releaseAt} ms`
      : whyNoBar(run, entity);
  const columns = [
    nameColumn(frame, entities),
    { ...fillColumn(frame, entities, { ...orderColumn(frame, entities.shown), title: '' }), isOrder: true },
    ...described.map((column) => fillColumn(frame, entities, column)),
    fillColumn(frame, entities, { title: '', value: stateOf }),
  ];
  // A table that is too wide loses the last of its numbers.
  while (tableWidth(columns, 2) > width) columns.splice(-2, 1);
  const widened = withWiderNames(frame, entities, columns, width - tableWidth(columns, 2));
  return {
    title: 'Run queue',
    subtitle: 'the job has no rival',
    rows,
    body: { kind: 'table', gap: 2, columns: widened, rows: rowsWithSigns(frame, entities) },
  };
}

/** Fills the columns, and drops some until the bars fit. `barValues` is the column whose numbers the bars show. */
function chooseColumns(
  frame: FrameContext,
  entities: ChosenRows,
): { columns: TableColumn[]; gap: number; barValues: TableColumn } {
  const { run, width } = frame;
  const names = nameColumn(frame, entities, hasCounter(run) ? [] : ['all']);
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
  const bars = barsOf(run.cpu.root);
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

function rowsWithSigns(frame: FrameContext, entities: ChosenRows): TableRow[] {
  const { shown, hidden } = entities;
  return entityRows(frame, entities).map((row, index) => {
    const entity = shown.at(index);
    if (!entity) {
      const running = hidden.find((each) => frame.isShownRunning(each));
      if (running) return { ...row, id: running.id, sign: '▶', isRunning: true };
      return { ...row, sign: hidden.every((each) => signOf(each) === THROTTLED_GLYPH) ? THROTTLED_GLYPH : ' ' };
    }
    if (!frame.isShownRunning(entity)) return { ...row, sign: signOf(entity), isFaded: !canRun(entity) };
    // An unfolded group has the sign, but leaves the highlight to its running member.
    return { ...row, sign: '▶', isRunning: !isGroup(entity) || isFolded(frame.session, entity) };
  });
}

/** Adds a lottery's last row, in which the gauge shows all the tickets. */
function withTicketTotal(table: TableBody, total: number): TableBody {
  const columns = table.columns.map((column) =>
    column.title === 'tickets'
      ? { ...column, cells: [...column.cells, truncate(String(total), column.width)] }
      : column,
  );
  return { ...table, columns, rows: [...table.rows, { isFaded: true }] };
}

/** Inserts a row above the row at `index`. The new row has only the number line of that row's group. */
function withGroupScale(table: TableBody, index: number): TableBody {
  const withNumberLine = (gauge: Gauge): Gauge => {
    const row = gauge.rows[index];
    return { ...gauge, rows: gauge.rows.toSpliced(index, 0, 'inner' in row ? { inner: row.inner } : { words: '' }) };
  };
  const columns = table.columns.map(({ cells, citedRows, gauge, ...column }) => ({
    ...column,
    cells: gauge ? cells : cells.toSpliced(index, 0, ''),
    citedRows: citedRows?.map((row) => (row < index ? row : row + 1)),
    gauge: gauge && withNumberLine(gauge),
  }));
  const treeLines = table.rows[index].treeLines?.replace(/.$/, '│');
  return { ...table, columns, rows: table.rows.toSpliced(index, 0, { treeLines }) };
}
