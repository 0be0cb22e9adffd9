import { niceOfWeight } from '../../engine/nice.ts';
import { labelWithKernel } from '../../policies/policy.ts';
import { joinBlocks } from '../../reports/text-report.ts';
import { LANE_KEY } from '../../reports/text-timeline.ts';
import { cellOf } from '../../text/column.ts';
import { namesIn, truncateName } from '../../text/names.ts';
import { fixedPoint } from '../../text/numbers.ts';
import { alignedTable } from '../../text/table.ts';
import { timeAxis } from '../../text/time-axis.ts';
import { padEnd, spaces, widest } from '../../text/width.ts';
import { plural } from '../../text/words.ts';
import { PAGE_WIDTH, wrap } from '../../text/wrap.ts';
import { type LaneCell, Lanes, laneGlyph } from '../../timeline/lanes.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import { COMPARED_COLUMNS, finishCell } from '../compared-metrics.ts';
import type { ComparedRun, Measurement } from '../measurement.ts';
import { stolenCells, trackWindow } from '../track-window.ts';
import { verdictOf } from '../verdict.ts';
import { closeUpRuler, drawnJobIds, runsInOrderShown } from './measurement-layout.ts';

/** A row of a timeline has a job's name, a run's name and a lane. With a space after each name, they fill the page. */
const JOB_NAME_WIDTH = 9;
const RUN_NAME_WIDTH = 8;
const LANE_WIDTH = 60;
const MAX_LANES = 10;

export function measurementText(measurement: Measurement): string {
  const { recording, end } = measurement;
  const { finding, caveats } = verdictOf(measurement);
  const { title } = recording.scenario;
  const wholeRun = { start: 0, scale: Math.ceil(end / LANE_WIDTH), columns: LANE_WIDTH };
  // At more than 2 ms to a column, single turns cannot be made out.
  const needsCloseUp = wholeRun.scale > 2;
  return joinBlocks([
    title ? [title] : [],
    runKey(measurement),
    wrap(finding, PAGE_WIDTH),
    metricsTable(measurement),
    timelines(measurement, 'The whole run', wholeRun),
    needsCloseUp ? timelines(measurement, 'Close up', closeUpRuler(measurement, LANE_WIDTH)) : [],
    caveats.flatMap(bulletPoint),
    ['Times are in ms. x marks a killed job, and - what did not happen.', LANE_KEY],
  ]);
}

/** Says which Linux is behind the real run, the model, and any other policy that models a kernel. */
function runKey(measurement: Measurement): string[] {
  const { recording, runs } = measurement;
  const [real, ...models] = runs.filter(({ track }) => track.kernel);
  const rows = models.map((run) => [nameOf(run, measurement), labelWithKernel(run.track)]);
  return alignedTable([[real.name, `Linux ${recording.kernel}`], ...rows], 2);
}

/** A lane has no room for a SPEC, so another model of Linux goes by its version, if that tells it from the rest. */
function nameOf(run: ComparedRun, { runs: [, , ...others] }: Measurement): string {
  const { kernel } = run.track;
  const alike = others.filter(({ track }) => track.kernel === kernel);
  return kernel && alike.length === 1 && alike[0] === run ? kernel : run.name;
}

function bulletPoint(text: string): string[] {
  return wrap(text, PAGE_WIDTH - 2).map((line, index) => (index === 0 ? '- ' : '  ') + line);
}

/** A row for each job in each run. */
function metricsTable(measurement: Measurement): string[] {
  const rows = measurement.real.track.jobs.flatMap(({ id, name }) =>
    runsInOrderShown(measurement).map((run) => {
      const metrics = run.track.jobMetrics(id);
      const firstWeight = run.jobTracks[id].changes.at(0)?.weight ?? metrics.weight;
      const weights = firstWeight === metrics.weight ? [firstWeight] : [firstWeight, metrics.weight];
      const nice = weights.map(niceOfWeight).join('→');
      const compared = COMPARED_COLUMNS.map((column) => cellOf(column, run.metrics[id]));
      return [
        name,
        nameOf(run, measurement),
        nice,
        fixedPoint(metrics.cpu),
        ...compared,
        fixedPoint(metrics.longestWait),
        finishCell(metrics),
      ];
    }),
  );
  const titles = ['job', 'run', 'nice', 'cpu', ...COMPARED_COLUMNS.map(({ title }) => title), 'max wait', 'finish'];
  return alignedTable([titles, ...rows], 2);
}

/** A lane for each job in each run, above one time axis. */
function timelines(measurement: Measurement, title: string, ruler: Ruler): string[] {
  const { real, end } = measurement;
  const ids = drawnJobIds(measurement, MAX_LANES);
  const runNames = measurement.runs.map((run) => nameOf(run, measurement));
  const runs = runsInOrderShown(measurement).map((run) => ({
    name: truncateName(nameOf(run, measurement), RUN_NAME_WIDTH, runNames),
    lanes: new Lanes(trackWindow(run, ruler), ids, ruler),
  }));
  const rows: { jobName: string; runName: string; cells: readonly LaneCell[] }[] = ids.flatMap((id) =>
    runs.map(({ name, lanes }, index) => ({
      jobName: index === 0 ? truncateName(real.track.jobs[id].name, JOB_NAME_WIDTH, namesIn(real.track)) : '',
      runName: name,
      cells: lanes.cells(id),
    })),
  );
  if (real.track.stolen?.length)
    rows.push({ jobName: 'others', runName: real.name, cells: stolenCells(trackWindow(real, ruler), ruler) });

  const jobWidth = widest(rows.map(({ jobName }) => jobName)) + 1;
  const runWidth = widest(rows.map(({ runName }) => runName)) + 1;
  const hiddenCount = real.track.jobs.length - ids.length;
  const axisWidth = Math.min(ruler.columns, Math.ceil((end - ruler.start) / ruler.scale));
  return [
    `${title}, ${ruler.scale} ms a column${hiddenCount > 0 ? `, ${plural(hiddenCount, 'job')} not drawn` : ''}`,
    ...rows.map(
      ({ jobName, runName, cells }) =>
        padEnd(jobName, jobWidth) + padEnd(runName, runWidth) + cells.map(laneGlyph).join(''),
    ),
    spaces(jobWidth + runWidth) + timeAxis(ruler.start, ruler.scale, axisWidth),
  ].map((line) => line.trimEnd());
}
