// The table of a comparison. Each policy has a section, with a column for each metric. The best number in each row is
// marked, and where there is room each job's part of the CPU is a bar too.

import { type Entity, totalCpuTime } from '../../../engine/entity.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { BEST_MARK } from '../../../text/glyphs.ts';
import { dropFloatNoise } from '../../../text/numbers.ts';
import { widest } from '../../../text/width.ts';
import { isAtEnd } from '../../state/playback.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Gauge, Panel, TableColumn, TableSections } from '../scene.ts';
import { legendEntry, plain, strong } from '../spans.ts';
import { GOOD_SECTION_WIDTH, layOutSection, RULE_WIDTH } from './comparison-layout.ts';
import { compareMetric, compareTotals, inRun } from './comparison-results.ts';
import { LATENCY_METRICS, metricColumns, msSinceArrival } from './run-queue-columns.ts';
import { entitiesWithResults, entityRows, nameColumn, signOf, tableWidth } from './table-cells.ts';

/** The policies, and under them the metrics. */
const HEADER_ROWS = 2;

/** The rows that belong to no entity: the titles, the totals, and once every job has ended, the means. */
export function comparisonFixedRows({ experiment }: Session): number {
  return HEADER_ROWS + (experiment.allExited ? 4 : 2);
}

export function comparisonTable(frame: FrameContext, rows: number): Panel {
  const { session, citations, width } = frame;
  const { runs, allExited } = session.experiment;
  const listed = entitiesWithResults(frame);
  const entities = frame.fitRows(listed, rows - comparisonFixedRows(session));
  const { shown, hidden } = entities;
  const entitiesByRow = [...shown.map((entity) => [entity]), ...(hidden.length > 0 ? [hidden] : [])];

  const cited = metricColumns(frame.run)
    .map(({ title }) => title)
    .filter((title) => citations.hasColumn(title));
  const usual = allExited ? ['wait', 'turnaround'] : ['got', 'max wait'];
  const uncited = frame.hasRequests ? LATENCY_METRICS : usual;
  const metrics = (cited.length > 0 ? cited : uncited).map((title) => compareMetric(runs, title, entitiesByRow));

  const totals = compareTotals(runs);
  const names = nameColumn(frame, entities, allExited ? ['mean'] : [], width - runs.length * GOOD_SECTION_WIDTH);
  // The name of a total stands under the jobs' names, and needs no room for a closing bracket.
  const namesWidth = Math.max(names.width, widest(totals.map(({ name }) => `  ${name}`)));
  const room = Math.floor((width - namesWidth) / runs.length);
  const layout = layOutSection(metrics, room, widest(policyLabels(session, width)));

  const sections = runs.map((run, policy): TableColumn[] => {
    const ownRows = entitiesByRow.map((row) => inRun(run, row));
    const numbers = layout.columns.map(({ metric, title, width, textOf }) => ({
      title,
      width,
      cells: metric.rows.map((results) => textOf(results[policy].text)),
      bestRows: [...metric.rows.keys()].filter((row) => metric.rows[row][policy].isBest),
      citedRows: [...shown.keys()].filter((row) => citations.hasCell(shown[row].name, metric.title)),
    }));
    const bars =
      layout.barsWidth > 0 ? [{ title: '', cells: [], width: layout.barsWidth, gauge: shareBars(run, ownRows) }] : [];
    return [{ title: '', width: RULE_WIDTH, isRule: true, cells: signsOf(run, ownRows) }, ...bars, ...numbers];
  });

  const sectionWidth = tableWidth(sections[0], 0);
  const margin = namesWidth + runs.length * sectionWidth < width ? 1 : 0;
  const remarks = [
    metrics.some(({ title }) => title === 'got') &&
      `got: part of ${frame.run.cpus.length > 1 ? 'a' : 'the'} CPU since it arrived`,
    !layout.hasUnits && 'in ms',
  ];
  return {
    title: isAtEnd(session) ? 'Summary' : 'Jobs',
    subtitle: remarks.filter(Boolean).join('; '),
    caption: legendEntry(BEST_MARK, 'least, or closest to fair'),
    rows,
    wantedRows: comparisonFixedRows(session) + listed.length,
    body: {
      kind: 'table',
      gap: 0,
      columns: [{ ...names, width: namesWidth + margin }, ...sections.flat()],
      rows: [...entityRows(frame, entities), ...(allExited ? [{}] : [])],
      sections: titlesAndTotals(session, totals, sectionWidth),
    },
  };
}

/** Once all the jobs have ended, only a job that was killed needs a sign. */
function signsOf(run: Simulation, entitiesByRow: readonly (readonly Entity[])[]): string[] {
  return entitiesByRow.map(([entity, other]) =>
    other || (run.allExited && entity.state !== 'killed') ? '' : signOf(entity),
  );
}

/** Each row's part of the CPU since it arrived, with a mark at the part that would have been fair. */
function shareBars(run: Simulation, entitiesByRow: readonly (readonly Entity[])[]): Gauge {
  const { accounting, now } = run;
  const rows = entitiesByRow.map((entities) => {
    const ms = msSinceArrival(entities, run);
    if (entities.length > 1 || ms <= 0) return { words: '' };
    const [entity] = entities;
    return { id: entity.id, from: 0, to: totalCpuTime(entity) / ms, mark: accounting.fair(entity, now) / ms };
  });
  // A group can have more than one CPU.
  const high = Math.ceil(Math.max(1, ...rows.map((row) => dropFloatNoise(Math.max(row.to ?? 0, row.mark ?? 0)))));
  return { kind: 'counter', low: 0, high, heading: '┃ fair', isBare: true, rows };
}

function titlesAndTotals(session: Session, totals: ReturnType<typeof compareTotals>, width: number): TableSections {
  return {
    width,
    titles: policyLabels(session, width - RULE_WIDTH).map((label, index) =>
      index === session.policyChoice.focus ? strong(label) : plain(label),
    ),
    footers: totals.map(({ name, results }) => ({
      name,
      values: results.map(({ text, isBest }) => (isBest ? strong(text + BEST_MARK) : plain(text))),
    })),
  };
}
