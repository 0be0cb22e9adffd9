// The table of a comparison. It has a column for each policy, and each cell holds one or more of an entity's metrics.

import { type Entity, isGroup } from '../../../engine/entity.ts';
import { meansOf, worstUnfairness } from '../../../engine/metrics/metrics.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { type Column, footerOf, formatterOf } from '../../../text/column.ts';
import { fixedPoint, withCommas } from '../../../text/numbers.ts';
import { padStart, truncate } from '../../../text/width.ts';
import { type ResultRow, resultColumns } from '../../../timeline/result-columns.ts';
import { visibleEntities } from '../../state/entity-lists.ts';
import { isAtEnd } from '../../state/playback.ts';
import { policyLabel } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Panel, TableColumn } from '../scene.ts';
import { metricColumns } from './run-queue-columns.ts';
import { entityRows, nameColumn, signOf } from './table-cells.ts';

const GAP = 2;
const MAX_COLUMN_WIDTH = 28;
/** The metrics after a cell's first are padded to this width, so that they line up. */
const METRIC_WIDTH = 7;

/** The rows that belong to no entity: the titles and the footers. */
export function comparisonFixedRows(session: Session): number {
  return 1 + footerNames(session).length;
}

export function comparisonTable(frame: FrameContext, rows: number): Panel {
  const { session, citations } = frame;
  const { catalog, policies, experiment } = session;
  const entities = frame.fitRows(visibleEntities(session), rows - comparisonFixedRows(session));
  const { shown, hidden } = entities;
  const footers = footerNames(session);
  const names = nameColumn(frame, entities, footers);
  const width = Math.min(MAX_COLUMN_WIDTH, Math.floor((frame.width - names.width) / policies.length) - GAP);
  const fitCell = (cell: string): string => truncate(cell.length > width ? cell.replace(/ +/g, ' ') : cell, width);

  const citedTitles = metricColumns(frame.run)
    .map(({ title }) => title)
    .filter((title) => citations.hasColumn(title));
  const citedRows = [...shown.keys()].filter((row) =>
    citedTitles.some((title) => citations.hasCell(shown[row].name, title)),
  );
  const defaultTitles = experiment.allExited ? ['wait', 'turnaround'] : ['got', 'max wait'];
  const titles = citedTitles.length > 0 ? citedTitles : defaultTitles;
  const metricsIn = (run: Simulation): Column<Entity>[] =>
    metricColumns(run).filter(({ title }) => titles.includes(title));

  const entitiesByRow = [...shown.map((entity) => [entity]), ...(hidden.length > 0 ? [hidden] : [])];
  const columns = experiment.runs.map((run, index): TableColumn => {
    const metrics = metricsIn(run);
    // Each run has entities of its own, with the same ids.
    const cells = entitiesByRow.map((row) =>
      metricsCell(
        run,
        metrics,
        row.map(({ id }) => run.entity(id)),
      ),
    );
    return {
      title: truncate(policyLabel(catalog, policies[index], policies), width),
      width,
      isFocused: index === session.policyChoice.focus,
      cells: [...cells, ...footerCells(session, run)].map(fitCell),
      citedRows,
    };
  });
  const meanings = metricsIn(frame.run).map(({ title, meaning = title }) => meaning);
  const tableRows = [...entityRows(frame, entities), ...footers.map(() => ({}))];
  return {
    title: isAtEnd(session) ? 'Summary' : 'Jobs',
    subtitle: meanings.join('; '),
    rows,
    body: { kind: 'table', gap: GAP, columns: [names, ...columns], rows: tableRows },
  };
}

/** The cell for one entity, or for all the hidden entities. */
function metricsCell(run: Simulation, metrics: readonly Column<Entity>[], entities: readonly Entity[]): string {
  const entity = entities.length === 1 ? entities[0] : undefined;
  if (entity?.state === 'pending') return isGroup(entity) ? 'no job yet' : `joins at ${entity.arrive}`;
  const values = metrics.map((column, index) => {
    const text = formatterOf(column)(entity ? column.value(entity) : column.valueOfSeveral?.(entities));
    return padStart(column.unit === 'ms' ? `${text} ms` : text, index > 0 ? METRIC_WIDTH : 0);
  });
  // Once all the jobs have ended, only a job that was killed needs a sign.
  const hasSign = entity && metrics.length > 1 && (!run.allExited || entity.state === 'killed');
  return [hasSign ? signOf(entity) : '', ...values].join(' ').trimStart();
}

/** Once every job has ended, the footers start with the means that an exercise asks for. */
function columnsWithMeans({ experiment }: Session, run: Simulation): Column<ResultRow>[] {
  return experiment.allExited ? resultColumns(meansOf(run)).filter(({ footer }) => footer) : [];
}

function footerNames(session: Session): string[] {
  const means = columnsWithMeans(session, session.run).map(({ title, shortTitle = title }) => `mean ${shortTitle}`);
  return [...means, 'switches', 'unfairness'];
}

function footerCells(session: Session, run: Simulation): string[] {
  // A mean that is only a dash gets no unit.
  const means = columnsWithMeans(session, run).map((column) => String(footerOf(column)).replace(/\d$/, '$& ms'));
  return [...means, withCommas(run.accounting.switches), `${fixedPoint(worstUnfairness(run))} ms`];
}
