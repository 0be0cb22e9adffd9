// The table of a comparison. Each policy has a section, with a column for each metric. The best number in each row is
// marked, and where there is room each job's part of the CPU is a bar too.

import type { Entity } from '../../../engine/entity.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { BEST_MARK } from '../../../text/glyphs.ts';
import { widest } from '../../../text/width.ts';
import { visibleEntities } from '../../state/entity-lists.ts';
import { isAtEnd } from '../../state/playback.ts';
import { policyLabels } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Gauge, Panel, TableColumn, TableSections } from '../scene.ts';
import { legendEntry, plain, strong } from '../spans.ts';
import { type ComparedMetric, compareMetric, compareTotals, inRun, withUnit } from './comparison-results.ts';
import { metricColumns, msSinceArrival } from './run-queue-columns.ts';
import { entityRows, nameColumn, signOf, tableWidth, withWiderNames } from './table-cells.ts';

/** The policies, and under them the metrics. */
const HEADER_ROWS = 2;
/** The line before a section, and the sign of a job's state. */
const RULE_WIDTH = 2;
const BARS_WIDTH = { min: 7, max: 16 };
const SHORT_TITLES: Record<string, string> = { turnaround: 'turnar.', response: 'resp.' };

/** The rows that belong to no entity: the titles, the totals, and once every job has ended, the means. */
export function comparisonFixedRows({ experiment }: Session): number {
  return HEADER_ROWS + (experiment.allExited ? 4 : 2);
}

export function comparisonTable(frame: FrameContext, rows: number): Panel {
  const { session, citations, width } = frame;
  const { runs, allExited } = session.experiment;
  const listed = visibleEntities(session);
  const entities = frame.fitRows(listed, rows - comparisonFixedRows(session));
  const { shown, hidden } = entities;
  const entitiesByRow = [...shown.map((entity) => [entity]), ...(hidden.length > 0 ? [hidden] : [])];

  const cited = metricColumns(frame.run)
    .map(({ title }) => title)
    .filter((title) => citations.hasColumn(title));
  const usual = allExited ? ['wait', 'turnaround'] : ['got', 'max wait'];
  const metrics = (cited.length > 0 ? cited : usual).map((title) => compareMetric(runs, title, entitiesByRow));

  // The name of a total stands under the jobs' names, and needs no room for a closing bracket.
  const totals = compareTotals(runs);
  const atLeastTotals = (column: TableColumn, margin = 0): TableColumn => ({
    ...column,
    width: Math.max(column.width, widest(totals.map(({ name }) => name)) + 2 + margin),
  });
  const names = atLeastTotals(nameColumn(frame, entities, allExited ? ['mean'] : []));
  const layout = layOutSection(
    metrics,
    Math.floor((width - names.width) / runs.length),
    widest(policyLabels(session, width)),
  );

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

  const columns = [names, ...sections.flat()];
  const spareWidth = width - tableWidth(columns, 0);
  const [widerNames] = withWiderNames(frame, entities, columns, spareWidth);
  const remarks = [
    metrics.some(({ title }) => title === 'got') && 'got: part of the CPU since it arrived',
    !layout.hasUnits && 'in ms',
  ];
  return {
    title: isAtEnd(session) ? 'Summary' : 'Jobs',
    subtitle: remarks.filter(Boolean).join('; '),
    caption: legendEntry(BEST_MARK, 'least, or fairest'),
    rows,
    wantedRows: comparisonFixedRows(session) + listed.length,
    body: {
      kind: 'table',
      gap: 0,
      columns: columns.with(0, atLeastTotals(widerNames, Math.min(1, spareWidth))),
      rows: [...entityRows(frame, entities), ...(allExited ? [{}] : [])],
      sections: titlesAndTotals(session, totals, tableWidth(sections[0], 0)),
    },
  };
}

/** How every section is laid out. */
interface SectionLayout {
  readonly columns: readonly { metric: ComparedMetric; title: string; width: number; textOf(text: string): string }[];
  /** Whether each time has "ms" after it. */
  readonly hasUnits: boolean;
  /** The bars stand before the numbers. Their width is 0 if there are none. */
  readonly barsWidth: number;
}

/** In too little `room`, a section loses its units, then the ends of its titles, and then its last metric. */
function layOutSection(metrics: readonly ComparedMetric[], room: number, titleWidth: number): SectionLayout {
  const layoutWith = (hasUnits: boolean, isShort: boolean): SectionLayout => {
    const columns = metrics.map((metric) => {
      const title = (isShort && SHORT_TITLES[metric.title]) || metric.title;
      const textOf = (text: string): string => (hasUnits && metric.isTime ? withUnit(text) : text);
      const texts = metric.rows.flat().map(({ text }) => textOf(text));
      // "100%" is allowed for, so that the table holds still.
      return { metric, title, textOf, width: widest([title, '100%', ...texts]) + BEST_MARK.length };
    });
    return { columns, hasUnits, barsWidth: 0 };
  };
  const spareIn = ({ columns }: SectionLayout): number => room - RULE_WIDTH - tableWidth(columns, 0);
  const tightest = layoutWith(false, true);
  const layout = [layoutWith(true, false), layoutWith(false, false)].find((each) => spareIn(each) >= 0) ?? tightest;
  const spare = spareIn(layout);
  if (spare < 0) return metrics.length > 1 ? layOutSection(metrics.slice(0, -1), room, titleWidth) : layout;

  // The spare width goes first to a space before each column, then to bars, and then to a title that is wider still.
  const gap = spare >= metrics.length ? 1 : 0;
  const forBars = Math.min(BARS_WIDTH.max, spare - gap * metrics.length);
  const barsWidth = metrics[0].title === 'got' && forBars >= BARS_WIDTH.min ? forBars : 0;
  const unused = spare - gap * metrics.length - barsWidth;
  const indent = Math.max(0, Math.min(unused, RULE_WIDTH + titleWidth + 1 - (room - unused)));
  const columns = layout.columns.map((column, index) => ({
    ...column,
    width: column.width + gap + (index === 0 && barsWidth === 0 ? indent : 0),
  }));
  return { ...layout, columns, barsWidth: barsWidth && barsWidth + indent };
}

/** Once all the jobs have ended, only a job that was killed needs a sign. */
function signsOf(run: Simulation, entitiesByRow: readonly (readonly Entity[])[]): string[] {
  return entitiesByRow.map(([entity, other]) =>
    other || (run.allExited && entity.state !== 'killed') ? '' : signOf(entity),
  );
}

/** Each row's part of the CPU since it arrived, with a mark at the part that would have been fair. */
function shareBars({ accounting, now }: Simulation, entitiesByRow: readonly (readonly Entity[])[]): Gauge {
  const rows = entitiesByRow.map((entities) => {
    const ms = msSinceArrival(entities, now);
    if (entities.length > 1 || ms <= 0) return { words: '' };
    const [entity] = entities;
    return { id: entity.id, from: 0, to: entity.cpuTime / ms, mark: accounting.fair(entity, now) / ms };
  });
  return { kind: 'counter', low: 0, high: 1, heading: '┃ fair', isBare: true, rows };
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
