import type { Entity } from '../../../engine/entity.ts';
import { asJobId } from '../../../engine/ids.ts';
import { niceOfWeight } from '../../../engine/nice.ts';
import { FIGURE_COLUMNS, finishCell } from '../../../measure/figure-columns.ts';
import type { Figures } from '../../../measure/figures.ts';
import { hasVruntime, type Standing, standingsAt } from '../../../measure/instant.ts';
import type { Side } from '../../../measure/measurement.ts';
import { toVruntime } from '../../../policies/common/counter.ts';
import { type Column, cellOf } from '../../../text/column.ts';
import { fixed, grouped } from '../../../text/numbers.ts';
import { type Excerpt, visibleJobs } from '../../state/job-lists.ts';
import type { Measured } from '../../state/measured.ts';
import type { FrameContext } from '../frame-context.ts';
import { scaleOf } from '../gauges.ts';
import { alert, muted } from '../lines.ts';
import type { Gauge, Panel, TableColumn } from '../scene.ts';
import { jobColumn, jobRows, nameColumn, STATE_SIGNS, tableWidth } from '../table.ts';

/** The titles, and under them the sides. */
export const FIGURES_CHROME = 2;
/** From this width on, titles are written out and the vruntimes are given as numbers too. */
const FULL_FROM = 116;
const HEADING = "kernel's vruntime";
const LEAST_BAR = HEADING.length;
/** The ms of a usual turn, for which the bars' scale leaves room. */
const TURN = 4;

/** Each job's figures for the whole run, and the kernel's vruntime at this instant. */
export function figuresPanel(look: FrameContext, { measurement, verdict }: Measured, rows: number): Panel {
  const { session, width } = look;
  const { model, real, end } = measurement;
  const jobs = look.rowsFor(visibleJobs(session), rows - FIGURES_CHROME);
  const standings = standingsAt(real, session.now);
  const hasBars = hasVruntime(measurement.recording);
  const isFull = width >= FULL_FROM;

  const figure = (column: Column<Figures>, { name, figures }: Side): TableColumn =>
    jobColumn(look, jobs, {
      title: isFull ? column.title : (column.shortTitle ?? column.title),
      unit: name,
      cell: ({ id }) => cellOf(column, figures[asJobId(id)]),
      fold: (hidden) => cellOf(column, together(hidden.map(({ id }) => figures[asJobId(id)]))),
    });
  const vruntime = ({ id }: Entity): string => {
    const value = standings[asJobId(id)].vruntime;
    return value === undefined ? '' : fixed(value);
  };
  const finish = ({ name, track }: Side): TableColumn =>
    jobColumn(look, jobs, { title: 'finish', unit: name, cell: ({ id }) => finishCell(track.jobMetrics(asJobId(id))) });
  const columnsWith = (shown: readonly Column<Figures>[], more: readonly TableColumn[]): TableColumn[] => [
    nameColumn(look, jobs),
    jobColumn(look, jobs, {
      title: 'nice',
      cell: ({ id }) => String(niceOfWeight(standings[asJobId(id)].weight) ?? ''),
    }),
    ...shown.flatMap((column) => [figure(column, model), figure(column, real)]),
    ...more,
    ...(isFull && hasBars ? [jobColumn(look, jobs, { title: 'vruntime', unit: 'real', cell: vruntime })] : []),
  ];
  // Finishing times come in where they fit, if need be in place of a figure that no job has.
  const finishes = real.track.jobs.some(({ state }) => state === 'finished') ? [finish(model), finish(real)] : [];
  const telling = FIGURE_COLUMNS.filter(({ value }) =>
    [...model.figures, ...real.figures].some((each) => value(each) !== '-'),
  );
  const fits = (each: readonly TableColumn[]): boolean => tableWidth(each, 1) + (hasBars ? 1 + LEAST_BAR : 0) <= width;
  const columns =
    [FIGURE_COLUMNS, telling].map((shown) => columnsWith(shown, finishes)).find(fits) ??
    columnsWith(FIGURE_COLUMNS, []);
  const gap = tableWidth(columns, 2) + (hasBars ? 2 + LEAST_BAR : 0) > width ? 1 : 2;
  const room = width - tableWidth(columns, gap) - gap;
  // A kernel's vruntime has been growing since it booted.
  const bars = { title: '', cells: [], width: room, gauge: { ...vruntimeGauge(jobs, standings), isElided: !isFull } };
  return {
    title: 'Jobs',
    subtitle: `over all ${grouped(end)} ms`,
    caption: [verdict.isDisturbed ? alert('too disturbed to mean much') : muted(`model: ${model.track.label}`)],
    rows,
    body: {
      kind: 'table',
      gap,
      columns: hasBars ? [...columns, bars] : columns,
      rows: jobRows(look, jobs).map((row) => {
        if (row.job === undefined)
          return { ...row, sign: jobs.hidden.some(({ id }) => standings[asJobId(id)].isRunning) ? '▶' : ' ' };
        const { state, isRunning } = standings[asJobId(row.job)];
        return { ...row, sign: isRunning ? '▶' : STATE_SIGNS[state], isRunning };
      }),
    },
  };
}

/** Jobs that share a row have their sum, and the longest of their delays. */
function together(figures: readonly Figures[]): Figures {
  const sum = (key: 'share' | 'turns'): number => figures.reduce((total, each) => total + each[key], 0);
  const delays = figures.flatMap(({ wakeDelay }) => wakeDelay ?? []);
  return { share: sum('share'), turns: sum('turns'), wakeDelay: delays.length > 0 ? Math.max(...delays) : null };
}

function vruntimeGauge({ shown }: Excerpt, standings: readonly Standing[]): Gauge {
  const queued = shown.map(({ id }) => standings[asJobId(id)]).filter(({ vruntime }) => vruntime !== undefined);
  const step = toVruntime(TURN, Math.max(1, ...queued.map(({ weight }) => weight)));
  const [low, high] = scaleOf(
    undefined,
    queued.map(({ vruntime }) => Number(vruntime)),
    step,
    {},
  );
  const rows = shown.map(({ id }) => {
    const { vruntime, state } = standings[asJobId(id)];
    if (vruntime !== undefined) return { job: id, from: 0, to: vruntime };
    return { words: state === 'pending' ? 'yet to join' : state === 'runnable' ? 'not read' : state };
  });
  return { kind: 'counter', heading: HEADING, low, high, rows };
}
