import type { Job } from '../../../engine/job.ts';
import { niceOfWeight } from '../../../engine/weights.ts';
import { virtual } from '../../../policies/shared/counter.ts';
import { FIGURE_COLUMNS, type FigureColumn, finishCell } from '../../../run/real/columns.ts';
import type { Figures } from '../../../run/real/figures.ts';
import { hasVruntime, type Standing, standingsAt } from '../../../run/real/instant.ts';
import type { Side } from '../../../run/real/measurement.ts';
import { fixed, grouped } from '../../../text/numbers.ts';
import { type Excerpt, visibleJobs } from '../../job-lists.ts';
import type { Measured } from '../../measured.ts';
import { scaleOf } from '../gauges.ts';
import { alert, muted } from '../lines.ts';
import type { Look } from '../look.ts';
import { jobColumn, jobRows, nameColumn, STATE_SIGNS, tableWidth } from '../table.ts';
import type { Gauge, Panel, TableColumn } from '../types.ts';

/** The titles, and under them the sides. */
export const FIGURES_CHROME = 2;
/** From this width on, titles are written out and the vruntimes are given as numbers too. */
const FULL_FROM = 116;
const HEADING = "kernel's vruntime";
const LEAST_BAR = HEADING.length;
/** The ms of a usual turn, for which the bars' scale leaves room. */
const TURN = 4;

/** Each job's figures for the whole run, and the kernel's vruntime at this instant. */
export function figuresPanel(look: Look, { measurement, verdict }: Measured, rows: number): Panel {
  const { session, width } = look;
  const { model, real, end } = measurement;
  const jobs = look.rowsFor(visibleJobs(session), rows - FIGURES_CHROME);
  const standings = standingsAt(real, session.now);
  const hasBars = hasVruntime(measurement.recording);
  const isFull = width >= FULL_FROM;

  const figure = ({ title, brief, cell }: FigureColumn, { name, figures }: Side): TableColumn =>
    jobColumn(look, jobs, {
      title: isFull ? title : brief,
      unit: name,
      cell: ({ id }) => cell(figures[id]),
      fold: (hidden) => cell(together(hidden.map(({ id }) => figures[id]))),
    });
  const vruntime = ({ id }: Job): string => (standings[id].vruntime === undefined ? '' : fixed(standings[id].vruntime));
  const finish = ({ name, track }: Side): TableColumn =>
    jobColumn(look, jobs, { title: 'finish', unit: name, cell: ({ id }) => finishCell(track.measure(id)) });
  const columnsWith = (shown: readonly FigureColumn[], more: readonly TableColumn[]): TableColumn[] => [
    nameColumn(look, jobs),
    jobColumn(look, jobs, { title: 'nice', cell: ({ id }) => String(niceOfWeight(standings[id].weight) ?? '') }),
    ...shown.flatMap((column) => [figure(column, model), figure(column, real)]),
    ...more,
    ...(isFull && hasBars ? [jobColumn(look, jobs, { title: 'vruntime', unit: 'real', cell: vruntime })] : []),
  ];
  // Finishing times come in where they fit, if need be in place of a figure that no job has.
  const finishes = real.track.jobs.some(({ state }) => state === 'finished') ? [finish(model), finish(real)] : [];
  const telling = FIGURE_COLUMNS.filter(({ cell }) =>
    [...model.figures, ...real.figures].some((each) => cell(each) !== '-'),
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
          return { ...row, sign: jobs.hidden.some(({ id }) => standings[id].isRunning) ? '▶' : ' ' };
        const { state, isRunning } = standings[row.job];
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
  const queued = shown.map(({ id }) => standings[id]).filter(({ vruntime }) => vruntime !== undefined);
  const step = virtual(TURN, Math.max(1, ...queued.map(({ weight }) => weight)));
  const [low, high] = scaleOf(
    undefined,
    queued.map(({ vruntime }) => Number(vruntime)),
    step,
    {},
  );
  const rows = shown.map(({ id }) => {
    const { vruntime, state } = standings[id];
    if (vruntime !== undefined) return { job: id, from: 0, to: vruntime };
    return { words: state === 'pending' ? 'yet to join' : state === 'runnable' ? 'not read' : state };
  });
  return { kind: 'counter', heading: HEADING, low, high, rows };
}
