import { measure, worstUnfairness } from '../engine/measures.ts';
import type { SampledRun } from '../run/lanes.ts';
import { laneGlyph, sampleRuns } from '../run/lanes.ts';
import { MEASURE_COLUMNS } from '../run/measure-columns.ts';
import type { Pieces, Study } from '../run/study.ts';
import { formatPolicy } from '../scenario/spec.ts';
import { fixed } from '../text/numbers.ts';
import { table } from '../text/table.ts';
import { timeAxis } from '../text/time-axis.ts';
import { cut, padEnd, spaces, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';

const COLUMNS = 68;
const MAX_LANES = 10;

export function* textReport(study: Study): Pieces {
  const runs = yield* sampleRuns(study, COLUMNS, MAX_LANES);
  const { title } = study.scenario;
  const key = [
    'Times are in ms. resp. is response, turnar. turnaround; x marks a killed job.',
    '▇ running  ▄ part of the time  · waiting  z asleep',
  ];
  const blocks = [title ? [title] : [], totals(runs), jobTable(runs), ...runs.map(timeline), key];
  yield `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

function totals(runs: readonly SampledRun[]): string[] {
  const rows = runs.map(({ spec, run }) => {
    const { switches, idle } = run.ledger;
    return [formatPolicy(spec), ...[run.now, switches, idle].map(String), fixed(worstUnfairness(run))];
  });
  return table([['policy', 'duration', 'switches', 'idle', 'worst unfairness'], ...rows]);
}

/** With several policies, a job's rows stand together, since that is what is being compared. */
function jobTable(runs: readonly SampledRun[]): string[] {
  const compares = runs.length > 1;
  const columns = MEASURE_COLUMNS.filter(({ title }) => !compares || (title !== 'weight' && title !== 'arrive'));
  const rows = runs[0].run.jobs.flatMap(({ id, name }) =>
    runs.map(({ spec, run }) => {
      const measures = measure(run, run.jobs[id]);
      return [name, ...(compares ? [formatPolicy(spec)] : []), ...columns.map(({ cell }) => cell(measures))];
    }),
  );
  return table(
    [['job', ...(compares ? ['policy'] : []), ...columns.map(({ title }) => title)], ...rows],
    compares ? 2 : 1,
  );
}

function timeline({ spec, run, scale, lanes }: SampledRun): string[] {
  const labels = lanes.map(({ job }) => cut(job.name, 10));
  const gutter = widest(labels) + 2;
  const hidden = run.jobs.length - lanes.length;
  return [
    `${formatPolicy(spec)}, ${scale} ms a column${hidden > 0 ? `, ${plural(hidden, 'job')} not drawn` : ''}`,
    ...lanes.map(
      ({ cells }, lane) =>
        padEnd(labels[lane], gutter) + cells.map(({ share, state }) => laneGlyph(share, state)).join(''),
    ),
    spaces(gutter) + timeAxis(0, scale, lanes[0].cells.length),
  ].map((line) => line.trimEnd());
}
