import { hasExited, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { VIRTUAL_MS } from '../../policies/shared/columns.ts';
import { cellWriter, columnsOf, gaugeOf } from '../../policies/show.ts';
import { cut } from '../../text/width.ts';
import { ordinal } from '../../text/words.ts';
import { isHidden } from '../dialogs/guess.ts';
import { type Excerpt, listedJobs } from '../job-lists.ts';
import { queueGauge, shareGauge } from './gauges.ts';
import { muted } from './lines.ts';
import type { Look } from './look.ts';
import { MEASURE_NAMES, MEASURES, type Measure, type MeasureName } from './measures.ts';
import { jobColumn, jobRows, nameColumn, STATE_SIGNS, tableWidth } from './table.ts';
import type { Panel, TableColumn, TableRow } from './types.ts';

const GOOD_BAR = 20;
const LEAST_BAR = 8;
/** From this width on, each job's CPU time is drawn too. */
const WIDE = 130;

interface Candidate extends TableColumn {
  /** When the screen is narrow, the columns with the highest go first. One with 0 stays. */
  readonly spare: number;
  readonly hasBars?: boolean;
}

/** The rows that are not jobs: the titles, the units, and under a lottery the line of all tickets. */
export function queueChrome(run: Simulation): number {
  return gaugeOf(run).bars.kind === 'tickets' ? 3 : 2;
}

export function runQueue(look: Look, rows: number): Panel {
  const { run, session } = look;
  const jobs = look.rowsFor(listedJobs(session), rows - queueChrome(run));
  const hasTotal = queueChrome(run) > 2;
  const names = nameColumn(look, jobs, ...(hasTotal ? ['all'] : []));
  const candidates = [
    { ...names, spare: 0 },
    orderColumn(look, jobs),
    ...policyColumns(look, jobs),
    ...measureColumns(look, jobs),
  ];
  const { columns, gap } = fit(candidates, look.width, look.width / (isSpanned(run) ? 3 : 5));
  const totalled = columns.map(
    (column): TableColumn =>
      hasTotal && column.title === 'tickets'
        ? { ...column, cells: [...column.cells, cut(String(run.load), column.width)] }
        : column,
  );

  const width = Math.max(1, look.width - tableWidth(columns, gap) - gap);
  const bars = { title: '', cells: [], width, gauge: queueGauge(look, jobs, width) };
  return {
    title: 'Run queue',
    subtitle: run.scheduler.rule,
    caption: columns.some(({ unit }) => unit === VIRTUAL_MS) ? [muted(`${VIRTUAL_MS} = virtual ms`)] : undefined,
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
  const running = isHidden(look.session) ? undefined : look.run.running;
  return jobRows(look, jobs).map((row, index) => {
    const job = jobs.shown.at(index);
    if (running && (job ? job === running : jobs.hidden.includes(running)))
      return { ...row, job: running.id, sign: '▶', isRunning: true };
    return job ? { ...row, sign: STATE_SIGNS[job.state], isFaded: !isRunnable(job) } : row;
  });
}

/** Which job runs, and each one's place in the queue if the policy has an order. A guess must not be given away. */
function orderColumn(look: Look, jobs: Excerpt): Candidate {
  const { running, scheduler } = look.run;
  const isSecret = isHidden(look.session);
  const places = placesOf(look.run, jobs.shown);
  const cell = (job: Job): string =>
    !isRunnable(job) ? '' : isSecret ? '?' : job === running ? 'runs' : (places.get(job) ?? '');
  const fold = (hidden: readonly Job[]): string => (running && !isSecret && hidden.includes(running) ? 'runs' : '');
  return {
    ...jobColumn(look, jobs, { title: scheduler.order ? 'order' : '', width: 4, cell, fold }),
    spare: 0,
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
    const { name: title, unit, bars, spare = 0 } = column;
    const write = cellWriter(look.run, column);
    // Who holds which tickets would give a guess away.
    const isSecret = bars?.kind === 'tickets' && isHidden(look.session);
    const cell = (job: Job): string =>
      job.state === 'pending' || (bars && hasExited(job)) ? '' : isSecret ? '?' : write(job);
    const rank = look.citations.hasColumn(title) ? 0 : [0, 1, 4, 6][spare];
    return { ...jobColumn(look, jobs, { title, unit, cell }), spare: rank, hasBars: bars !== undefined };
  });
}

function measureColumns(look: Look, jobs: Excerpt): Candidate[] {
  const { run, citations, width } = look;
  const { show } = run.scheduler;
  // A nice value says nothing until it is turned into a share; tickets speak for themselves.
  const spares: Partial<Record<MeasureName, number>> = {
    share: 'nice' in show ? 0 : 'chance' in show ? undefined : 7,
    cpu: 3,
    got: 8,
    fair: 5,
    owed: 2,
  };
  const columns = MEASURE_NAMES.flatMap((title): Candidate[] => {
    const spare = citations.hasColumn(title) ? 0 : spares[title];
    const { unit, width, of }: Measure = MEASURES[title];
    const cell = (job: Job): string => (job.state === 'pending' ? '' : of([job], run));
    const fold = (hidden: readonly Job[]): string => of(hidden, run);
    return spare === undefined ? [] : [{ ...jobColumn(look, jobs, { title, unit, width, cell, fold }), spare }];
  });
  const shares = { title: '', cells: [], width: Math.floor(width / 7), gauge: shareGauge(look, jobs), spare: 9 };
  return width >= WIDE ? [...columns, shares] : columns;
}

/** Drops columns until the bars have room. Only huge numbers or a note can cost a column that is not spare. */
function fit(candidates: readonly Candidate[], width: number, barWidth: number): { columns: Candidate[]; gap: number } {
  let columns = [...candidates];
  const room = (gap: number): number => width - tableWidth(columns, gap) - gap;
  const wanted = Math.max(GOOD_BAR, barWidth);
  for (const column of candidates.filter(({ spare }) => spare > 0).sort((a, b) => b.spare - a.spare)) {
    // The last to go is worth setting the columns closer for.
    if (column.spare > 1 ? room(2) < wanted : room(1) < GOOD_BAR) columns = columns.filter((other) => other !== column);
  }
  // What a note cites is added on the right, so then it is the columns on the left that give way.
  const lastResorts = columns.slice(1).filter(({ hasBars, isState, cited }) => !hasBars && !isState && !cited?.length);
  const hasCited = columns.some(({ cited }) => cited?.length);
  for (const column of [...(hasCited ? lastResorts : lastResorts.toReversed()), ...columns.slice(1).toReversed()]) {
    if (room(1) < (hasCited && lastResorts.includes(column) ? GOOD_BAR - 4 : LEAST_BAR) && !column.hasBars)
      columns = columns.filter((other) => other !== column);
  }
  return { columns, gap: room(2) < GOOD_BAR ? 1 : 2 };
}
