// The table of a measurement: each job's metrics over the whole run, modelled beside real, and the kernel's vruntime
// at this instant. Groups cannot be measured, so every row is a job.
import type { Entity } from '../../engine/entity.ts';
import { asJobId } from '../../engine/ids.ts';
import { niceOfWeight } from '../../engine/nice.ts';
import { COMPARED_COLUMNS, type ComparedMetrics, finishCell } from '../../measure/compared-metrics.ts';
import { type JobSnapshot, jobSnapshotsAt } from '../../measure/job-snapshot.ts';
import type { ComparedRun } from '../../measure/measurement.ts';
import { hasVruntime } from '../../measure/recording/recording.ts';
import { toVruntime } from '../../policies/common/counter.ts';
import { withoutOption } from '../../policies/policy.ts';
import type { Column } from '../../text/column.ts';
import { fixedPoint, withCommas } from '../../text/numbers.ts';
import type { FrameContext } from '../screens/frame-context.ts';
import type { Gauge, Panel, TableColumn, TableRow } from '../screens/scene.ts';
import { alert, muted } from '../screens/spans.ts';
import { counterScale } from '../screens/tables/run-queue-gauges.ts';
import {
  entityRows,
  fillColumn,
  nameColumn,
  STATE_SIGNS,
  tableWidth,
  widthLeftForBars,
  withWiderNames,
} from '../screens/tables/table-cells.ts';
import { type ChosenRows, visibleEntities } from '../state/entity-lists.ts';
import { policyLabel } from '../state/policy-names.ts';
import type { MeasurementResult } from './measurement-state.ts';

/** The titles, and under them "model" or "real". */
export const TABLE_HEADER_ROWS = 2;
/** From this width on, titles are written out and the vruntimes are given as numbers too. */
const WIDE_PANEL = 116;
const BARS_HEADING = "kernel's vruntime";
const MIN_BARS_WIDTH = BARS_HEADING.length;
/** The scale of the bars leaves room for a turn of this length. */
const USUAL_TURN_MS = 4;

export function measurementTable(frame: FrameContext, result: MeasurementResult, rows: number): Panel {
  const { session, width } = frame;
  const { measurement, verdict } = result;
  const { model, real, end } = measurement;
  const jobs = frame.fitRows(visibleEntities(session), rows - TABLE_HEADER_ROWS);
  const snapshots = jobSnapshotsAt(real, session.now);
  const hasBars = hasVruntime(measurement.recording);
  const isWide = width >= WIDE_PANEL;

  const metricColumn = (
    { title, shortTitle = title, value }: Column<ComparedMetrics>,
    { name, metrics }: ComparedRun,
  ): TableColumn =>
    fillColumn(frame, jobs, {
      title: isWide ? title : shortTitle,
      unit: name,
      value: ({ id }) => value(metrics[asJobId(id)]),
      valueOfSeveral: (hidden) => value(combineMetrics(hidden.map(({ id }) => metrics[asJobId(id)]))),
    });
  const finishColumn = ({ name, track }: ComparedRun): TableColumn =>
    fillColumn(frame, jobs, {
      title: 'finish',
      unit: name,
      value: ({ id }) => finishCell(track.jobMetrics(asJobId(id))),
    });
  const niceCell = ({ id }: Entity): string => String(niceOfWeight(snapshots[asJobId(id)].weight) ?? '');
  const vruntimeCell = ({ id }: Entity): string => {
    const { vruntime } = snapshots[asJobId(id)];
    return vruntime === undefined ? '' : fixedPoint(vruntime);
  };
  const columnsWith = (
    metrics: readonly Column<ComparedMetrics>[],
    finishes: readonly TableColumn[],
  ): TableColumn[] => [
    nameColumn(frame, jobs),
    fillColumn(frame, jobs, { title: 'nice', value: niceCell }),
    ...metrics.flatMap((column) => [metricColumn(column, model), metricColumn(column, real)]),
    ...finishes,
    ...(isWide && hasBars ? [fillColumn(frame, jobs, { title: 'vruntime', unit: 'real', value: vruntimeCell })] : []),
  ];
  const spareWidth = (columns: readonly TableColumn[], gap: number): number =>
    width - tableWidth(columns, gap) - (hasBars ? gap + MIN_BARS_WIDTH : 0);
  const fits = (columns: readonly TableColumn[], gap: number): boolean => spareWidth(columns, gap) >= 0;

  // Finishing times are shown if they fit, if need be in place of a metric for which no job has a value.
  const hasFinishedJob = real.track.jobs.some(({ state }) => state === 'finished');
  const finishes = hasFinishedJob ? [finishColumn(model), finishColumn(real)] : [];
  const metricsWithValues = COMPARED_COLUMNS.filter(({ value }) =>
    [...model.metrics, ...real.metrics].some((metrics) => value(metrics) !== '-'),
  );
  const candidates = [columnsWith(COMPARED_COLUMNS, finishes), columnsWith(metricsWithValues, finishes)];
  const chosen = candidates.find((each) => fits(each, 1)) ?? columnsWith(COMPARED_COLUMNS, []);
  const gap = fits(chosen, 2) ? 2 : 1;
  const columns = withWiderNames(frame, jobs, chosen, spareWidth(chosen, gap));

  if (hasBars) {
    // A kernel's vruntime has been growing since it booted, so a narrow scale gives only its last digits.
    const gauge = { ...vruntimeGauge(jobs.shown, snapshots), isElided: !isWide };
    columns.push({ title: '', cells: [], width: widthLeftForBars(frame, columns, gap), gauge });
  }
  const modelLabel = policyLabel(
    session.catalog,
    withoutOption(measurement.recording.scenario.policies[0], 'arrival'),
    [],
  );
  return {
    title: 'Jobs',
    subtitle: `over all ${withCommas(end)} ms`,
    caption: [verdict.isDisturbed ? alert('too disturbed to mean much') : muted(`model: ${modelLabel}`)],
    rows,
    wantedRows: TABLE_HEADER_ROWS + model.metrics.length,
    body: { kind: 'table', gap, columns, rows: rowsWithRealSigns(frame, jobs, snapshots) },
  };
}

/** The rows of the jobs, marked as running or asleep by what the kernel did and not by the simulation. */
function rowsWithRealSigns(frame: FrameContext, jobs: ChosenRows, snapshots: readonly JobSnapshot[]): TableRow[] {
  return entityRows(frame, jobs).map((row) => {
    // The row that has no id stands for all the hidden jobs.
    if (row.id === undefined)
      return { ...row, sign: jobs.hidden.some(({ id }) => snapshots[asJobId(id)].isRunning) ? '▶' : ' ' };
    const { state, isRunning } = snapshots[asJobId(row.id)];
    return { ...row, sign: isRunning ? '▶' : STATE_SIGNS[state], isRunning };
  });
}

/** Jobs that share a row get the sum of their shares and turns, and the longest of their delays. */
function combineMetrics(metrics: readonly ComparedMetrics[]): ComparedMetrics {
  const delays = metrics.map(({ wakeDelay }) => wakeDelay).filter((delay) => delay !== null);
  return {
    share: metrics.reduce((sum, { share }) => sum + share, 0),
    turns: metrics.reduce((sum, { turns }) => sum + turns, 0),
    wakeDelay: delays.length > 0 ? Math.max(...delays) : null,
  };
}

function vruntimeGauge(jobs: readonly Entity[], snapshots: readonly JobSnapshot[]): Gauge {
  const queued = jobs.map(({ id }) => snapshots[asJobId(id)]).filter(({ vruntime }) => vruntime !== undefined);
  const vruntimes = queued.map(({ vruntime }) => Number(vruntime));
  const step = toVruntime(USUAL_TURN_MS, Math.max(1, ...queued.map(({ weight }) => weight)));
  const rows = jobs.map(({ id }) => {
    const { vruntime, state } = snapshots[asJobId(id)];
    if (vruntime !== undefined) return { id, from: 0, to: vruntime };
    if (state === 'pending') return { words: 'yet to join' };
    return { words: state === 'runnable' ? 'not read' : state };
  });
  return { kind: 'counter', heading: BARS_HEADING, ...counterScale(vruntimes, step), rows };
}
