import type { Job } from '../../../engine/job.ts';
import { niceOfWeight } from '../../../engine/weights.ts';
import { virtual } from '../../../policies/shared/counter.ts';
import { FIGURE_COLUMNS, type FigureColumn } from '../../../run/real/columns.ts';
import type { Figures } from '../../../run/real/figures.ts';
import { type Standing, standingsAt } from '../../../run/real/instant.ts';
import type { Measurement, Side } from '../../../run/real/measurement.ts';
import { fixed, grouped } from '../../../text/numbers.ts';
import { type Excerpt, visibleJobs } from '../../job-lists.ts';
import { scaleOf } from '../gauges.ts';
import { muted } from '../lines.ts';
import type { Look } from '../look.ts';
import { jobColumn, jobRows, nameColumn, STATE_SIGNS, tableWidth } from '../table.ts';
import type { Gauge, Panel, TableColumn } from '../types.ts';

/** The titles, and under them the sides. */
export const FIGURES_CHROME = 2;
/** From this width on, titles are written out and the vruntimes are given as numbers too. */
const FULL_FROM = 116;
const LEAST_BAR = 16;
/** The ms of a usual turn, for which the bars' scale leaves room. */
const TURN = 4;

/** Each job's figures for the whole run, and the kernel's vruntime at this instant. */
export function figuresPanel(look: Look, measurement: Measurement, rows: number): Panel {
  const { session, width } = look;
  const { model, real, end } = measurement;
  const jobs = look.rowsFor(visibleJobs(session), rows - FIGURES_CHROME);
  const standings = standingsAt(real, session.now);
  const hasVruntime = measurement.recording.timeline.some(({ vruntime }) => vruntime !== undefined);
  const isFull = width >= FULL_FROM || !hasVruntime;

  const figure = ({ title, brief, cell }: FigureColumn, { name, figures }: Side): TableColumn =>
    jobColumn(look, jobs, {
      title: width >= FULL_FROM ? title : brief,
      unit: name,
      cell: ({ id }) => cell(figures[id]),
      fold: (hidden) => cell(together(hidden.map(({ id }) => figures[id]))),
    });
  const vruntime = ({ id }: Job): string => (standings[id].vruntime === undefined ? '' : fixed(standings[id].vruntime));
  const columns = [
    nameColumn(look, jobs),
    jobColumn(look, jobs, { title: 'nice', cell: ({ id }) => String(niceOfWeight(standings[id].weight) ?? '') }),
    ...FIGURE_COLUMNS.flatMap((column) => [figure(column, model), figure(column, real)]),
    ...(isFull && hasVruntime ? [jobColumn(look, jobs, { title: 'vruntime', unit: 'real', cell: vruntime })] : []),
  ];
  const gap = hasVruntime && width - tableWidth(columns, 2) - 2 < LEAST_BAR ? 1 : 2;
  const room = width - tableWidth(columns, gap) - gap;
  // A kernel's vruntime has been growing since it booted.
  const bars = { title: '', cells: [], width: room, gauge: { ...vruntimeGauge(jobs, standings), isElided: !isFull } };
  return {
    title: 'Jobs',
    subtitle: `over all ${grouped(end)} ms`,
    caption: [muted(`model: ${model.track.label}`)],
    rows,
    body: {
      kind: 'table',
      gap,
      columns: hasVruntime ? [...columns, bars] : columns,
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
  return { kind: 'counter', heading: "kernel's vruntime", low, high, rows };
}
