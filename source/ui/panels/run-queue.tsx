import type { ReactElement } from 'react';
import { hasExited, isRunnable, type Job } from '../../engine/job.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { cellWriter, columnsOf, gaugeOf } from '../../policies/show.ts';
import { unpainted } from '../../text/cells.ts';
import { fixed, short, signed } from '../../text/numbers.ts';
import { cut, fit } from '../../text/width.ts';
import { isHidden } from '../dialogs/guess.ts';
import { type Bars, counterBars, ticketBars } from '../draw/bars.ts';
import { nameRoom, STATE_SYMBOLS, selectableName } from '../draw/labels.ts';
import { listedJobs, page } from '../job-lists.ts';
import type { Session } from '../session.ts';
import { bold, muted } from '../theme.ts';
import { GRID_GAP, Grid, type GridColumn, gridWidth } from './grid.tsx';
import { innerWidth, Panel, type Slot } from './panel.tsx';

const GOOD_BAR = 16;
const LEAST_BAR = 8;

interface QueueColumn extends GridColumn {
  /** When the screen is narrow, the columns with the highest go first. */
  readonly spare?: number;
  readonly barred?: boolean;
}

/** `showsShare` is off where another panel has each job's CPU time and fair share. */
export function RunQueue({
  session,
  slot,
  showsShare,
}: {
  session: Session;
  slot: Slot;
  showsShare: boolean;
}): ReactElement {
  const { run } = session;
  const { scheduler } = run;
  const { value, bars: gauge } = gaugeOf(run);
  const hidden = isHidden(session);
  const listed = listedJobs(session);
  const inView = session.followsSelection ? session.job : run.running;
  const rows = slot.rows - (gauge.kind === 'tickets' ? 2 : 1);
  const { items: jobs, caption } = page(listed, rows, inView ? listed.indexOf(inView) : 0);

  const columns = fitColumns(queueColumns(session, jobs, slot.width, showsShare), innerWidth(slot));
  const width = Math.max(1, innerWidth(slot) - gridWidth(columns) - GRID_GAP);
  const bars: Bars & { line?: string } =
    gauge.kind === 'counter' ? counterBars(run, value, gauge, width) : ticketBars(run, gauge, width, !hidden);
  const cells = jobs.map((job) => fit(isRunnable(job) ? bars.draw(job) : muted(absence(job)), width));
  const at = columns.findLastIndex((column) => column.barred) + 1 || columns.length;
  let table = columns.toSpliced(at, 0, { title: bars.title, cells, isText: true });
  if (bars.line !== undefined) {
    const total = (index: number): string =>
      index === at
        ? (bars.line ?? '')
        : index === 0
          ? muted('  all')
          : index === 1
            ? muted(cut(String(run.load), gridWidth([table[1]])))
            : '';
    table = table.map((column, index) => ({ ...column, cells: [...column.cells, total(index)] }));
  }

  const reference =
    gauge.kind === 'counter' && gauge.reference
      ? `${bold('┃')} ${gauge.reference.name} ${short(gauge.reference.value())}`
      : '';
  return (
    <Panel
      slot={slot}
      title="Run queue"
      subtitle={scheduler.rule}
      caption={[reference, caption].filter(Boolean).join('  ')}
    >
      <Grid columns={table} />
    </Panel>
  );
}

function queueColumns(session: Session, jobs: readonly Job[], width: number, showsShare: boolean): QueueColumn[] {
  const { run } = session;
  const { ledger, now } = run;
  const hidden = isHidden(session);
  const cells = (cell: (job: Job) => string): string[] =>
    jobs.map((job) => (job.state === 'pending' ? '' : (isRunnable(job) ? unpainted : muted)(cell(job))));
  const name = (job: Job): string => marker(run, job, hidden) + selectableName(session, job, nameRoom(width));
  const share = [
    { title: 'cpu', cells: cells((job) => String(job.cpu)), spare: 2 },
    { title: 'fair', cells: cells((job) => fixed(ledger.fair(job, now))), spare: 3 },
  ];
  return [
    { title: '  job', cells: jobs.map(name), isText: true },
    ...columnsOf(run).map((column) => {
      const { bars, spare: isOptional } = column;
      const write = cellWriter(run, column);
      // Who holds which tickets would give a guess away.
      const cell = (job: Job): string =>
        hidden && bars?.kind === 'tickets' ? '?' : bars && hasExited(job) ? '' : write(job);
      return { title: column.name, cells: cells(cell), spare: isOptional ? 4 : undefined, barred: bars !== undefined };
    }),
    ...(showsShare ? share : []),
    { title: ' owed', cells: cells((job) => signed(ledger.owed(job, now))), spare: 1 },
  ];
}

/** Drops columns until the bars have room. Only huge numbers can cost a column that is not spare. */
function fitColumns(all: readonly QueueColumn[], width: number): QueueColumn[] {
  let columns = [...all];
  const room = (): number => width - gridWidth(columns) - GRID_GAP;
  for (const column of all.filter(({ spare }) => spare).sort((a, b) => (b.spare ?? 0) - (a.spare ?? 0))) {
    if (room() < (column.spare === 4 ? GOOD_BAR : LEAST_BAR + 4)) columns = columns.filter((other) => other !== column);
  }
  while (room() < LEAST_BAR && columns.length > 2)
    columns.splice(
      columns.findLastIndex(({ barred }) => !barred),
      1,
    );
  return columns;
}

function marker({ running }: Simulation, job: Job, hidden: boolean): string {
  if (job === running && !hidden) return bold('▶');
  return muted(STATE_SYMBOLS[job.state]);
}

/** What stands in place of the bar of a job that is not in the queue. */
function absence(job: Job): string {
  if (job.state === 'pending') return `joins at ${job.arrive}`;
  if (job.state === 'asleep') return job.alarm ? `asleep to ${job.alarm.value}` : 'asleep';
  return `${job.state} at ${job.leftAt}`;
}
