import { hasExited, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { VIRTUAL_MS } from '../../policies/shared/columns.ts';
import { cellWriter, columnsOf, gaugeOf } from '../../policies/show.ts';
import { cut } from '../../text/width.ts';
import { ordinal } from '../../text/words.ts';
import { isHidden } from '../dialogs/guess.ts';
import { type Excerpt, listedJobs } from '../job-lists.ts';
import { type Candidate, fitColumns } from './fit-columns.ts';
import { queueGauge, shareGauge } from './gauges.ts';
import { muted } from './lines.ts';
import type { Look } from './look.ts';
import { MEASURE_NAMES, MEASURES, type Measure, type MeasureName } from './measures.ts';
import { jobColumn, jobRows, nameColumn, STATE_SIGNS, tableWidth } from './table.ts';
import type { Panel, TableColumn, TableRow } from './types.ts';

/** From this width on, each job's CPU time is drawn too. */
const SHARES_FROM = 116;

/** The rows that are not jobs: the titles, the units, and under a lottery the line of all tickets. */
export function queueChrome(run: Simulation): number {
  return gaugeOf(run).bars.kind === 'tickets' ? 3 : 2;
}

export function runQueue(look: Look, rows: number): Panel {
  const { run, session } = look;
  const jobs = look.rowsFor(listedJobs(session), rows - queueChrome(run));
  const gauge = gaugeOf(run).bars;
  const hasTotal = gauge.kind === 'tickets';
  const names = nameColumn(look, jobs, ...(hasTotal ? ['all'] : []));
  const candidates = [names, orderColumn(look, jobs), ...policyColumns(look, jobs), ...measureColumns(look, jobs)];
  const { columns, gap } = fitColumns(candidates, look.width, look.width / (isSpanned(run) ? 3 : 5));
  const totalled = columns.map(
    (column): TableColumn =>
      hasTotal && column.title === 'tickets'
        ? { ...column, cells: [...column.cells, cut(String(gauge.total()), column.width)] }
        : column,
  );

  const width = Math.max(1, look.width - tableWidth(columns, gap) - gap);
  const bars = { title: '', cells: [], width, gauge: queueGauge(look, jobs, width) };
  const keys = [
    ...(bars.gauge.kind === 'counter' && bars.gauge.low > 0 ? ['≈ scale break'] : []),
    ...(columns.some(({ unit }) => unit === VIRTUAL_MS) ? [`${VIRTUAL_MS} = virtual ms`] : []),
  ];
  return {
    title: 'Run queue',
    subtitle: run.scheduler.rule,
    caption: keys.length > 0 ? [muted(keys.join(' · '))] : undefined,
    rows,
    body: {
      kind: 'table',
      gap,
      columns: totalled.toSpliced(columns.findIndex(({ hasBars }) => hasBars) + 1, 0, bars),
      rows: [...queueRows(look, jobs), ...(hasTotal ? [{ isFaded: true }] : [])],
    },
  };
}

/** Whether its bars have two ends to show, and so need more room. */
function isSpanned(run: Simulation): boolean {
  const { bars } = gaugeOf(run);
  return bars.kind === 'counter' && bars.deadline !== undefined;
}

function queueRows(look: Look, jobs: Excerpt): TableRow[] {
  const { running } = look;
  return jobRows(look, jobs).map((row, index) => {
    const job = jobs.shown.at(index);
    if (running && (job ? job === running : jobs.hidden.includes(running)))
      return { ...row, job: running.id, sign: '▶', isRunning: true };
    return job ? { ...row, sign: STATE_SIGNS[job.state], isFaded: !isRunnable(job) } : row;
  });
}

/** Which job runs, and each one's place in the queue if the policy has an order. A guess must not be given away. */
function orderColumn(look: Look, jobs: Excerpt): Candidate {
  const { running, run } = look;
  const isSecret = isHidden(look.session);
  const places = placesOf(run, jobs.shown);
  const cell = (job: Job): string =>
    !isRunnable(job) ? '' : isSecret ? '?' : job === running ? 'runs' : (places.get(job) ?? '');
  const fold = (hidden: readonly Job[]): string => (running && hidden.includes(running) ? 'runs' : '');
  return {
    ...jobColumn(look, jobs, { title: run.scheduler.order ? 'order' : '', width: 4, cell, fold }),
    isState: true,
  };
}

/** Sorting a whole crowd would slow every frame, so the jobs that are not shown are only counted. */
function placesOf({ running, runnable, scheduler: { order } }: Simulation, shown: readonly Job[]): Map<Job, string> {
  if (!order) return new Map();
  const waiting = shown.filter((job) => isRunnable(job) && job !== running).sort(order);
  const counts = Array<number>(waiting.length + 1).fill(0);
  for (const job of runnable)
    if (job !== running) counts[waiting.findLastIndex((other) => order(other, job) < 0) + 1]++;
  let place = 1;
  return new Map(
    waiting.map((job, index) => {
      place += counts[index];
      return [job, ordinal(place)];
    }),
  );
}

function policyColumns(look: Look, jobs: Excerpt): Candidate[] {
  return columnsOf(look.run).map((column) => {
    const { name: title, unit, bars, spare } = column;
    const write = cellWriter(look.run, column);
    // Who holds which tickets would give a guess away.
    const isSecret = bars?.kind === 'tickets' && isHidden(look.session);
    const cell = (job: Job): string =>
      job.state === 'pending' || (bars && hasExited(job)) ? '' : isSecret ? '?' : write(job);
    return { ...jobColumn(look, jobs, { title, unit, cell }), spare, hasBars: bars !== undefined };
  });
}

function measureColumns(look: Look, jobs: Excerpt): Candidate[] {
  const { run, citations, width } = look;
  const { show } = run.scheduler;
  const isShown: Partial<Record<MeasureName, boolean>> = {
    share: !('chance' in show),
    cpu: true,
    got: true,
    fair: true,
    owed: true,
  };
  const columns = MEASURE_NAMES.filter((title) => isShown[title] || citations.hasColumn(title)).map(
    (title): Candidate => {
      // A nice value says nothing until it is turned into a share; tickets speak for themselves.
      const spare = title === 'share' && 'nice' in show ? undefined : title;
      const { unit, width, of }: Measure = MEASURES[title];
      const cell = (job: Job): string => (job.state === 'pending' ? '' : of([job], run));
      const fold = (hidden: readonly Job[]): string => of(hidden, run);
      return { ...jobColumn(look, jobs, { title, unit, width, cell, fold }), spare };
    },
  );
  const shares = { title: '', cells: [], width: Math.floor(width / 7), gauge: shareGauge(look, jobs), spare: 'shares' };
  return width >= SHARES_FROM ? [...columns, shares] : columns;
}
