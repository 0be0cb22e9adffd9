import { niceOfWeight } from '../../engine/nice.ts';
import { joinBlocks, LANE_KEY } from '../../reports/text-report.ts';
import { cellOf } from '../../text/column.ts';
import { fixed } from '../../text/numbers.ts';
import { table } from '../../text/table.ts';
import { timeAxis } from '../../text/time-axis.ts';
import { cut, cutName, padEnd, spaces, widest } from '../../text/width.ts';
import { plural } from '../../text/words.ts';
import { wrap } from '../../text/wrap.ts';
import { type LaneCell, Lanes, laneGlyph, type Ruler } from '../../timeline/lanes.ts';
import { FIGURE_COLUMNS, finishCell } from '../figure-columns.ts';
import type { Measurement } from '../measurement.ts';
import { stolenCells, windowOf } from '../track-window.ts';
import { verdictOf } from '../verdict.ts';
import { closeUp, drawnJobs, inOrderShown } from './measurement-layout.ts';

const WIDTH = 79;
const COLUMNS = 60;
const MAX_LANES = 10;

export function measurementText(measurement: Measurement): string {
  const { recording, model, end } = measurement;
  const { finding, caveats } = verdictOf(measurement);
  const whole = { start: 0, scale: Math.ceil(end / COLUMNS), columns: COLUMNS };
  const { title } = recording.scenario;
  return joinBlocks([
    title ? [title] : [],
    [`real   Linux ${recording.kernel}`, `model  ${model.track.label}`],
    wrap(finding, WIDTH),
    figureTable(measurement),
    timelines(measurement, 'The whole run', whole),
    whole.scale > 2 ? timelines(measurement, 'Close up', closeUp(measurement, COLUMNS)) : [],
    caveats.flatMap((caveat) => wrap(caveat, WIDTH - 2).map((line, row) => (row === 0 ? '- ' : '  ') + line)),
    ['Times are in ms. x marks a killed job, and - what did not happen.', LANE_KEY],
  ]);
}

function figureTable(measurement: Measurement): string[] {
  const rows = measurement.real.track.jobs.flatMap(({ id, name }) =>
    inOrderShown(measurement).map(({ name: side, track, lives, figures }) => {
      const { weight, cpu, longestWait } = track.jobMetrics(id);
      const first = lives[id].marks.at(0)?.weight ?? weight;
      const nices = [...new Set([first, weight])].map(niceOfWeight).join('→');
      const own = FIGURE_COLUMNS.map((column) => cellOf(column, figures[id]));
      return [name, side, nices, fixed(cpu), ...own, fixed(longestWait), finishCell(track.jobMetrics(id))];
    }),
  );
  const titles = ['job', 'run', 'nice', 'cpu', ...FIGURE_COLUMNS.map(({ title }) => title), 'max wait', 'finish'];
  return table([titles, ...rows], 2);
}

/** The lanes of every side, above one axis. */
function timelines(measurement: Measurement, title: string, ruler: Ruler): string[] {
  const { real, end } = measurement;
  const ids = drawnJobs(measurement, MAX_LANES);
  const sides = inOrderShown(measurement).map((side) => ({
    name: cut(side.name, 8),
    lanes: new Lanes(ids, ruler).add(windowOf(side, ruler)),
  }));
  const row = (job: string, side: string, cells: readonly LaneCell[]): string[] => [
    job,
    side,
    cells.map(laneGlyph).join(''),
  ];
  const rows = ids.flatMap((id) =>
    sides.map(({ name, lanes }, index) =>
      row(index === 0 ? cutName(real.track.jobs[id].name, 9) : '', name, lanes.cells(id)),
    ),
  );
  if (real.track.stolen?.length) rows.push(row('others', real.name, stolenCells(windowOf(real, ruler), ruler)));
  const [first, second] = [0, 1].map((column) => widest(rows.map((row) => row[column])) + 1);
  const hidden = real.track.jobs.length - ids.length;
  const columns = Math.min(ruler.columns, Math.ceil((end - ruler.start) / ruler.scale));
  return [
    `${title}, ${ruler.scale} ms a column${hidden > 0 ? `, ${plural(hidden, 'job')} not drawn` : ''}`,
    ...rows.map(([job, side, lane]) => padEnd(job, first) + padEnd(side, second) + lane),
    spaces(first + second) + timeAxis(ruler.start, ruler.scale, columns),
  ].map((line) => line.trimEnd());
}
