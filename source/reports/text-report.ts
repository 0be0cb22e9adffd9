import { isGroup } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { entityById } from '../engine/ids.ts';
import type { Means } from '../engine/metrics/results.ts';
import { chartRuns, type RunChart } from '../headless/play-track.ts';
import type { Chunks, RunConfig } from '../headless/run-config.ts';
import { type Column, cellOf, footerOf } from '../text/column.ts';
import { THROTTLED } from '../text/glyphs.ts';
import { fixed } from '../text/numbers.ts';
import { table } from '../text/table.ts';
import { timeAxis } from '../text/time-axis.ts';
import { cut, padEnd, spaces, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';
import { laneGlyph } from '../timeline/lanes.ts';
import { groupLabel } from '../timeline/outline.ts';
import { type ResultRow, resultColumns, THROTTLED_COLUMN } from '../timeline/result-columns.ts';

const COLUMNS = 68;
const MAX_LANES = 10;
export const LANE_KEY = '▇ running  ▄ part of the time  · waiting  z asleep';

export function* textReport(study: RunConfig): Chunks {
  const runs = yield* chartRuns(study, COLUMNS, MAX_LANES);
  const { title } = study.scenario;
  const isLimited =
    study.scenario.groups.some(({ quota }) => quota) || study.scenario.events.some(({ quota }) => quota);
  const key = [
    'Times are in ms. x marks a killed job, and - what has not happened yet.',
    `${LANE_KEY}${isLimited ? `  ${THROTTLED} throttled` : ''}`,
  ];
  const isShown = ({ title }: Column<ResultRow>): boolean =>
    runs.length === 1 || (title !== 'weight' && title !== 'arrive');
  const shares = jobTable(
    runs,
    (means) => resultColumns(means).filter((column) => !column.footer && isShown(column)),
    study.workload.groups.length > 0,
  );
  const times = jobTable(runs, (means) => [
    ...resultColumns(means).filter(({ footer }) => footer),
    ...(isLimited ? [THROTTLED_COLUMN] : []),
  ]);
  const blocks = [
    title ? [title] : [],
    totals(runs),
    groupTable(runs, isLimited),
    shares,
    times,
    ...runs.map(timeline),
    key,
  ];
  yield joinBlocks(blocks);
}

export function joinBlocks(blocks: readonly (readonly string[])[]): string {
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function totals(runs: readonly RunChart[]): string[] {
  const rows = runs.map(({ track }) => {
    const { duration, switches, idle, worstUnfairness } = track.totals();
    return [track.label, duration, switches, idle, fixed(worstUnfairness)];
  });
  return table([['policy', 'duration', 'switches', 'idle', 'worst unfairness'], ...rows]);
}

/** The cells that start a row: its name, and then its group and its policy, if the table has those. */
function leadOf(
  runs: readonly RunChart[],
  namesGroups: boolean,
): (name: string, group: string, policy: string) => string[] {
  return (name, group, policy) => [name, ...(namesGroups ? [group] : []), ...(runs.length > 1 ? [policy] : [])];
}

/** With several policies, a job's rows stand together, since that is what is being compared. */
function jobTable(
  runs: readonly RunChart[],
  columnsFor: (means: Means) => Column<ResultRow>[],
  namesGroups = false,
): string[] {
  const columnsByRun = runs.map(({ track }) => columnsFor(track.totals()));
  const [columns] = columnsByRun;
  const lead = leadOf(runs, namesGroups);
  const jobs = runs[0].track.jobs.flatMap(({ id, name, parent: group }) =>
    runs.map(({ track }) => {
      const measures = track.jobMetrics(id);
      return [...lead(name, group?.name ?? '', track.label), ...columns.map((column) => cellOf(column, measures))];
    }),
  );
  const means = runs.flatMap(({ track }, index) => {
    const cells = columnsByRun[index].flatMap((column) => footerOf(column) ?? []);
    return cells.length > 0 ? [[...lead('mean', '', track.label), ...cells]] : [];
  });
  const titles = lead('job', 'group', 'policy');
  return table([[...titles, ...columns.map(({ title }) => title)], ...jobs, ...means], titles.length);
}

function groupTable(runs: readonly RunChart[], isLimited: boolean): string[] {
  const { groups } = runs[0].track;
  const isNested = groups.some(({ parent: group }) => group);
  const lead = leadOf(runs, isNested);
  const rows = groups.flatMap(({ id }) =>
    runs.map(({ track }) => {
      const { name, group, weight, cpu, fair, quota, period, throttles, throttled } = track.groupMetrics(id);
      const limit = [quota === null ? 'none' : `${quota}/${period}`, throttles, throttled];
      return [...lead(name, group ?? '', track.label), weight, cpu, fixed(fair), ...(isLimited ? limit : [])];
    }),
  );
  const titles = lead('group', 'in', 'policy');
  const header = [...titles, 'weight', 'cpu', 'fair', ...(isLimited ? ['quota', 'throttles', 'throttled'] : [])];
  return rows.length > 0 ? table([header, ...rows], titles.length) : [];
}

function timeline({ track, lanes, hidden }: RunChart): string[] {
  const { ids, scale } = lanes;
  const labels = ids.map((id) => {
    const member = entityById(track, id);
    const indent = spaces(Math.min(4, pathOf(member).length - 1));
    return (
      indent +
      (isGroup(member) ? groupLabel(cut(member.name, 9 - indent.length)) : cut(member.name, 10 - indent.length))
    );
  });
  const gutter = widest(labels) + 2;
  return [
    `${track.label}, ${scale} ms a column${hidden > 0 ? `, ${plural(hidden, 'job')} not drawn` : ''}`,
    ...ids.map((id, lane) => padEnd(labels[lane], gutter) + lanes.cells(id).map(laneGlyph).join('')),
    spaces(gutter) + timeAxis(0, scale, Math.ceil(track.to / scale)),
  ].map((line) => line.trimEnd());
}
