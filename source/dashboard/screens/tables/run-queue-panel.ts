// The run queue of a run that has one CPU: a row for each job and group. cpu-queues-panel.ts is for several CPUs.

import type { Entity } from '../../../engine/entity.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { explanationOf } from '../../../policies/explanation.ts';
import { barsOf, hasCounter } from '../../../policies/policy-columns.ts';
import { HALF_BLOCK } from '../../../text/glyphs.ts';
import { truncate } from '../../../text/width.ts';
import { listedEntities } from '../../state/entity-lists.ts';
import type { FrameContext } from '../frame-context.ts';
import { hasRivals, topContestedQueue } from '../rivals.ts';
import type { Panel, TableBody } from '../scene.ts';
import { mutedCaption } from '../spans.ts';
import { HEADER_ROWS, runQueueTable, unitRemarks, withNumberLine } from './run-queue-table.ts';
import { missingRows } from './table-cells.ts';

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
    const queue = run.queueOf(entities[row]);
    return queue !== top && queue.owner !== entities[row - 1]?.parent && hasRivals(queue);
  });
}

export function runQueuePanel(frame: FrameContext, rows: number): Panel {
  const { run, session } = frame;
  const listed = listedEntities(session);
  const entities = frame.fitRows(listed, rows - runQueueFixedRows(run));
  let table = runQueueTable(frame, entities);
  if (!topContestedQueue(run)) return { title: 'Run queue', subtitle: 'the job has no rival', rows, body: table };
  const bars = barsOf(run.firstQueue);
  if (bars.kind === 'tickets') table = withTicketTotal(table, bars.total());

  const scaleRows = groupScaleRows(run, entities.shown);
  let remarks = [`${HALF_BLOCK} on its group's scale`];
  if (scaleRows.length === 0 || HEADER_ROWS + table.rows.length + scaleRows.length <= rows) {
    // Inserting from the bottom up keeps the other indexes right.
    for (const row of scaleRows.toReversed()) table = withNumberLine(table, row);
    remarks = unitRemarks(table);
  }
  const subtitle = explanationOf(run.firstQueue).rule;
  const wantedRows = HEADER_ROWS + table.rows.length + missingRows(listed, entities);
  return { title: 'Run queue', subtitle, caption: mutedCaption(remarks), rows, wantedRows, body: table };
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
