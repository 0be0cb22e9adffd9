// The report that `schedtui run` prints by default: tables of metrics, and then a timeline of each run.
import type { Entity } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { Means } from '../engine/metrics/results.ts';
import type { Chunks } from '../headless/play.ts';
import type { RunConfig } from '../headless/run-config.ts';
import { type Column, cellOf, footerOf } from '../text/column.ts';
import { THROTTLED_GLYPH } from '../text/glyphs.ts';
import { namesIn } from '../text/names.ts';
import { fixedPoint } from '../text/numbers.ts';
import { alignedTable } from '../text/table.ts';
import { timeAxis } from '../text/time-axis.ts';
import { padEnd, spaces, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';
import { laneGlyph } from '../timeline/lanes.ts';
import { entityLabel } from '../timeline/outline.ts';
import { type ResultRow, resultColumns, THROTTLED_COLUMN } from '../timeline/result-columns.ts';
import { kernelColumn } from './kernel-column.ts';
import { chartRuns, type RunChart } from './run-chart.ts';

/** With its label and a gap, a lane of this many columns fits in a terminal of 80. */
const COLUMNS = 68;
const LABEL_WIDTH = 10;
const MAX_INDENT = 4;
const MAX_LANES = 10;
export const LANE_KEY = '▇ running  ▄ part of the time  · waiting  z asleep';

export function* textReport(config: RunConfig): Chunks {
  const runs = yield* chartRuns(config, COLUMNS, MAX_LANES);
  const { title } = config.scenario;
  const isLimited =
    config.scenario.groups.some(({ quota }) => quota) || config.scenario.events.some(({ quota }) => quota);
  const key = [
    'Times are in ms. x marks a killed job, and - what has not happened yet.',
    `${LANE_KEY}${isLimited ? `  ${THROTTLED_GLYPH} throttled` : ''}`,
  ];
  // These two are the same under every policy, so a comparison leaves them out.
  const isShown = ({ title }: Column<ResultRow>): boolean =>
    runs.length === 1 || (title !== 'weight' && title !== 'arrive');
  // The columns that have a mean as their footer go in a second table, so that each table fits in 80 columns.
  const shares = jobTable(
    runs,
    (means) => resultColumns(means).filter((column) => !column.footer && isShown(column)),
    config.workload.groups.length > 0,
  );
  const times = jobTable(runs, (means) => [
    ...resultColumns(means).filter(({ footer }) => footer),
    ...(isLimited ? [THROTTLED_COLUMN] : []),
  ]);
  const blocks = [
    title ? [title] : [],
    totalsTable(runs),
    groupTable(runs, isLimited),
    shares,
    times,
    ...runs.map(timeline),
    key,
  ];
  yield joinBlocks(blocks);
}

/** Joins blocks of lines with a blank line between them. An empty block is left out. */
export function joinBlocks(blocks: readonly (readonly string[])[]): string {
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function totalsTable(runs: readonly RunChart[]): string[] {
  const kernelCell = kernelColumn(runs.map(({ track }) => track));
  const rows = runs.map(({ track }) => {
    const { duration, switches, idle, worstUnfairness } = track.totals();
    return [track.label, duration, switches, idle, fixedPoint(worstUnfairness), ...kernelCell(track.kernel ?? '-')];
  });
  return alignedTable([
    ['policy', 'duration', 'switches', 'idle', 'worst unfairness', ...kernelCell('Linux')],
    ...rows,
  ]);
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

function groupTable(runs: readonly RunChart[], isLimited: boolean): string[] {
  const { groups } = runs[0].track;
  const isNested = groups.some(({ parent }) => parent);
  const leading = leadingCells(runs, isNested);
  const rows = groups.flatMap(({ id }) =>
    runs.map(({ track }) => {
      const { name, group, weight, cpu, fair, quota, period, throttles, throttled } = track.groupMetrics(id);
      const limit = [quota === null ? 'none' : `${quota}/${period}`, throttles, throttled];
      return [...leading(name, group ?? '', track.label), weight, cpu, fixedPoint(fair), ...(isLimited ? limit : [])];
    }),
  );
  const titles = leading('group', 'in', 'policy');
  const header = [...titles, 'weight', 'cpu', 'fair', ...(isLimited ? ['quota', 'throttles', 'throttled'] : [])];
  return rows.length > 0 ? alignedTable([header, ...rows], titles.length) : [];
}

function timeline({ track, scale, lanes, hiddenJobs }: RunChart): string[] {
  const labels = lanes.map(({ entity }) => laneLabel(entity, namesIn(track)));
  const gutter = widest(labels) + 2;
  const leftOut = hiddenJobs > 0 ? `, ${plural(hiddenJobs, 'job')} not drawn` : '';
  return [
    `${track.label}, ${scale} ms a column${leftOut}`,
    ...lanes.map(({ cells }, lane) => padEnd(labels[lane], gutter) + cells.map(laneGlyph).join('')),
    spaces(gutter) + timeAxis(0, scale, Math.ceil(track.to / scale)),
  ].map((line) => line.trimEnd());
}

/** A name is indented by its depth among the groups, and is cut so that the label has at most `LABEL_WIDTH` columns. */
function laneLabel(entity: Entity, names: readonly string[]): string {
  const indent = Math.min(MAX_INDENT, pathOf(entity).length - 1);
  return spaces(indent) + entityLabel(entity, LABEL_WIDTH - indent, names);
}
