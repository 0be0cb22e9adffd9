// The report that `schedtui run` prints by default: tables of metrics, and then a timeline of each run.
import type { Means } from '../engine/metrics/results.ts';
import type { Chunks } from '../headless/play.ts';
import { type RunConfig, withProgressPart } from '../headless/run-config.ts';
import { type Column, cellOf, footerOf } from '../text/column.ts';
import { fixedPoint } from '../text/numbers.ts';
import { alignedTable } from '../text/table.ts';
import { MOVES_COLUMN, type ResultRow, resultColumns, THROTTLED_COLUMN } from '../timeline/result-columns.ts';
import { kernelColumn } from './kernel-column.ts';
import { chartFirstRequests, chartRuns, type RunChart } from './run-chart.ts';
import { adviceParagraphs, latencyTable, limitSummary, pileUps } from './text-requests.ts';
import { TIMELINE_COLUMNS, textTimeline, timelineKey } from './text-timeline.ts';
import { type Topics, topicsOf } from './topics.ts';

const MAX_LANES = 10;

export function* textReport(config: RunConfig): Chunks {
  const topics = topicsOf(config.workload);
  const { hasSeveralCpus, hasLimits, hasBursts, isService, hasFairShares } = topics;
  // To give advice, the runs are played again with other limits or weights.
  const parts = config.workload.groups.length > 0 && hasBursts ? 2 : 1;
  const charted = { ...withProgressPart(config, 0, parts), omitsFairShares: !hasFairShares };
  const runs = yield* chartRuns(charted, TIMELINE_COLUMNS, MAX_LANES);
  const drawn = (yield* chartFirstRequests(config, runs, TIMELINE_COLUMNS, MAX_LANES)) ?? runs;
  const advice = yield* adviceParagraphs(withProgressPart(config, 1, parts), runs);

  const isShown = ({ title }: Column<ResultRow>): boolean => {
    // These two are the same under every policy, so a comparison leaves them out.
    if (title === 'weight' || title === 'arrive') return runs.length === 1;
    return title !== 'fair' || hasFairShares;
  };
  // The columns that have a mean as their footer go in a second table, so that each table fits in 80 columns.
  const shares = jobTable(
    runs,
    (means) => resultColumns(means).filter((column) => !column.footer && isShown(column)),
    config.workload.groups.length > 0,
  );
  const times = jobTable(runs, (means) => [
    ...resultColumns(means).filter(({ footer }) => footer),
    ...(hasLimits ? [THROTTLED_COLUMN] : []),
    ...(hasSeveralCpus ? [MOVES_COLUMN] : []),
  ]);
  const tables = [totalsTable(runs, topics), groupTable(runs, topics), shares, times];
  const requests = [limitSummary(runs), ...pileUps(runs), latencyTable(runs)];
  const key = [
    'Times are in ms. x marks a killed job, and - what has not happened yet.',
    ...(hasSeveralCpus
      ? [`Idle time${hasLimits ? " and a group's throttled time are" : ' is'} added up over the CPUs.`]
      : []),
    ...timelineKey(drawn, hasLimits),
  ];
  const { title } = config.scenario;
  yield joinBlocks([
    title ? [title] : [],
    ...(isService ? [...requests, ...tables] : [...tables, ...requests]),
    ...drawn.map((chart) => textTimeline(chart, drawn !== runs)),
    key,
    ...advice,
  ]);
}

/** Joins blocks of lines with a blank line between them. An empty block is left out. */
export function joinBlocks(blocks: readonly (readonly string[])[]): string {
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function totalsTable(runs: readonly RunChart[], { hasSeveralCpus, hasFairShares }: Topics): string[] {
  const kernelCell = kernelColumn(runs.map(({ track }) => track));
  const rows = runs.map(({ track }) => {
    const { duration, switches, idle, worstUnfairness } = track.totals();
    return [
      track.label,
      ...cellIf(hasSeveralCpus, track.cpus),
      duration,
      switches,
      idle,
      ...cellIf(hasFairShares, fixedPoint(worstUnfairness)),
      ...kernelCell(track.kernel ?? '-'),
    ];
  });
  const header = [
    'policy',
    ...cellIf(hasSeveralCpus, 'CPUs'),
    'duration',
    'switches',
    'idle',
    ...cellIf(hasFairShares, 'worst unfairness'),
    ...kernelCell('Linux'),
  ];
  return alignedTable([header, ...rows]);
}

function cellIf<Cell>(isShown: boolean, cell: Cell): Cell[] {
  return isShown ? [cell] : [];
}

/**
 * Returns the function that gives the first cells of a row: a name, and a group and a policy if the table has those.
 */
function leadingCells(
  runs: readonly RunChart[],
  hasGroupColumn: boolean,
): (name: string, group: string, policy: string) => string[] {
  return (name, group, policy) => [name, ...(hasGroupColumn ? [group] : []), ...(runs.length > 1 ? [policy] : [])];
}

/** With several policies, a job's rows stand together, since that is what is being compared. */
function jobTable(
  runs: readonly RunChart[],
  columnsFor: (means: Means) => Column<ResultRow>[],
  hasGroupColumn = false,
): string[] {
  const columnsByRun = runs.map(({ track }) => columnsFor(track.totals()));
  const [columns] = columnsByRun;
  const leading = leadingCells(runs, hasGroupColumn);
  const jobs = runs[0].track.jobs.flatMap(({ id, name, parent }) =>
    runs.map(({ track }) => {
      const metrics = track.jobMetrics(id);
      return [...leading(name, parent?.name ?? '', track.label), ...columns.map((column) => cellOf(column, metrics))];
    }),
  );
  const means = runs.flatMap(({ track }, index) => {
    const cells = columnsByRun[index].flatMap((column) => footerOf(column) ?? []);
    return cells.length > 0 ? [[...leading('mean', '', track.label), ...cells]] : [];
  });
  const titles = leading('job', 'group', 'policy');
  return alignedTable([[...titles, ...columns.map(({ title }) => title)], ...jobs, ...means], titles.length);
}

function groupTable(runs: readonly RunChart[], { hasLimits, hasFairShares }: Topics): string[] {
  const { groups } = runs[0].track;
  const isNested = groups.some(({ parent }) => parent);
  const leading = leadingCells(runs, isNested);
  const rows = groups.flatMap(({ id }) =>
    runs.map(({ track }) => {
      const { name, group, weight, cpu, fair, quota, period, throttles, throttled } = track.groupMetrics(id);
      const limit = [quota === null ? 'none' : `${quota}/${period}`, throttles, throttled];
      const usage = [weight, cpu, ...cellIf(hasFairShares, fixedPoint(fair))];
      return [...leading(name, group ?? '', track.label), ...usage, ...(hasLimits ? limit : [])];
    }),
  );
  const titles = leading('group', 'in', 'policy');
  const header = [
    ...titles,
    'weight',
    'cpu',
    ...cellIf(hasFairShares, 'fair'),
    ...(hasLimits ? ['quota', 'throttles', 'throttled'] : []),
  ];
  return rows.length > 0 ? alignedTable([header, ...rows], titles.length) : [];
}
