import { laneGlyph } from '../run/lanes.ts';
import { MEASURE_COLUMNS, type MeasureColumn } from '../run/measure-columns.ts';
import type { Pieces, Study } from '../run/study.ts';
import type { Chart } from '../run/tracking.ts';
import { chartRuns } from '../run/tracking.ts';
import { fixed } from '../text/numbers.ts';
import { table } from '../text/table.ts';
import { timeAxis } from '../text/time-axis.ts';
import { cut, padEnd, spaces, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';

const COLUMNS = 68;
const MAX_LANES = 10;

export function* textReport(study: Study): Pieces {
  const runs = yield* chartRuns(study, COLUMNS, MAX_LANES);
  const { title } = study.scenario;
  const key = [
    'Times are in ms. x marks a killed job, and - what has not happened yet.',
    '▇ running  ▄ part of the time  · waiting  z asleep',
  ];
  const isShown = ({ title }: MeasureColumn): boolean =>
    runs.length === 1 || (title !== 'weight' && title !== 'arrive');
  const shares = jobTable(
    runs,
    MEASURE_COLUMNS.filter((column) => !column.mean && isShown(column)),
  );
  const times = jobTable(
    runs,
    MEASURE_COLUMNS.filter(({ mean }) => mean),
  );
  const blocks = [title ? [title] : [], totals(runs), shares, times, ...runs.map(timeline), key];
  yield `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function totals(runs: readonly Chart[]): string[] {
  const rows = runs.map(({ track }) => {
    const { duration, switches, idle, worstUnfairness } = track.totals();
    return [track.label, duration, switches, idle, fixed(worstUnfairness)];
  });
  return table([['policy', 'duration', 'switches', 'idle', 'worst unfairness'], ...rows]);
}

/** With several policies, a job's rows stand together, since that is what is being compared. */
function jobTable(runs: readonly Chart[], columns: readonly MeasureColumn[]): string[] {
  const compares = runs.length > 1;
  const row = (name: string, policy: string, cells: string[]): string[] => [
    name,
    ...(compares ? [policy] : []),
    ...cells,
  ];
  const jobs = runs[0].track.jobs.flatMap(({ id, name }) =>
    runs.map(({ track }) => {
      const measures = track.measure(id);
      return row(
        name,
        track.label,
        columns.map(({ cell }) => cell(measures)),
      );
    }),
  );
  const means = runs.flatMap(({ track }) => {
    const totals = track.totals();
    const cells = columns.flatMap(({ mean }) => mean?.(totals) ?? []);
    return cells.length > 0 ? [row('mean', track.label, cells)] : [];
  });
  return table(
    [
      row(
        'job',
        'policy',
        columns.map(({ title }) => title),
      ),
      ...jobs,
      ...means,
    ],
    compares ? 2 : 1,
  );
}

function timeline({ track, lanes }: Chart): string[] {
  const { ids, scale } = lanes;
  const labels = ids.map((id) => cut(track.jobs[id].name, 10));
  const gutter = widest(labels) + 2;
  const hidden = track.jobs.length - ids.length;
  return [
    `${track.label}, ${scale} ms a column${hidden > 0 ? `, ${plural(hidden, 'job')} not drawn` : ''}`,
    ...ids.map((id, lane) => padEnd(labels[lane], gutter) + lanes.cells(id).map(laneGlyph).join('')),
    spaces(gutter) + timeAxis(0, scale, Math.ceil(track.to / scale)),
  ].map((line) => line.trimEnd());
}
