import type { Value } from '../engine/contract.ts';
import type { Job } from '../engine/job.ts';
import type { Column, CounterBars, TicketBars } from '../engine/scheduler.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Contender } from '../policies/catalog.ts';
import type { NamedColumn } from '../policies/show.ts';
import { gaugeOf, placesOf, tracedColumns, whyRunning } from '../policies/show.ts';
import { short } from '../text/numbers.ts';
import type { Pieces, Study } from './study.ts';
import { play, quiet, startRun } from './study.ts';

export interface TraceOptions {
  readonly explain?: boolean;
  /** Leaves the answers out, for a worksheet. */
  readonly blank?: boolean;
}

/** Cells left for the student to fill in are null. */
export type TraceRow = (string | null)[];

/** How far to look ahead for rows. A job that is alone may give none, however long it runs. */
const PREVIEW = { cells: 20_000, ms: 200_000 };

/** The rows of one run's trace. The last column, or with reasons the last two, are text. */
export class Tracer {
  readonly header: string[];
  private readonly run: Simulation;
  private readonly columns: NamedColumn[];
  private readonly gauge: Column;
  private readonly bars: CounterBars | TicketBars;
  private isFirst = true;

  constructor(
    private readonly study: Study,
    readonly policy: Contender,
    private readonly options: TraceOptions,
  ) {
    this.run = startRun(study, policy);
    this.columns = tracedColumns(this.run);
    const gauge = gaugeOf(this.run);
    this.gauge = gauge;
    this.bars = gauge.bars;
    const titles = this.columns.map(({ name, bars }) => (bars?.kind === 'tickets' ? 'tickets' : name));
    const reading = this.bars.kind === 'tickets' ? 'ticket' : this.bars.reference?.name;
    this.header = [
      'time',
      ...this.run.jobs.flatMap((job) => titles.map((title) => `${title}(${job.name})`)),
      ...(reading ? [reading] : []),
      'runs',
      ...(options.explain ? ['why'] : []),
    ];
  }

  /** Plays the run, passing on what `write` makes of each row. */
  play(write: (row: TraceRow) => string): Pieces {
    const watch = (): string => (this.run.decidedAt === this.run.now ? write(this.row()) : '');
    return play(this.run, this.study, { watch, every: 1 });
  }

  /** The first rows, from a run of their own. */
  preview(): TraceRow[] {
    const scout = new Tracer(quiet(this.study), this.policy, this.options);
    const { run, header } = scout;
    const rows: TraceRow[] = [];
    const end = Math.min(this.study.duration ?? Infinity, PREVIEW.ms);
    while (run.now < end && !run.done && !run.fault && (rows.length + 1) * header.length < PREVIEW.cells) {
      if (run.decidedAt === run.now) rows.push(scout.row());
      run.step();
    }
    return rows;
  }

  private row(): TraceRow {
    const { run, bars, options } = this;
    // A worksheet gives the starting counters, and the tickets held and drawn.
    const hides = options.blank && !this.isFirst && bars.kind !== 'tickets';
    this.isFirst = false;
    const places = Math.max(3, 1 + (placesOf(run, this.gauge) ?? 0));
    const write = (value: Value, isGiven = false): string | null =>
      hides && !isGiven ? null : typeof value === 'number' ? short(value, places) : (value ?? '');
    const cell = (job: Job, column: Column): string | null => {
      if (job.state !== 'runnable') return job.state === 'asleep' ? 'asleep' : '';
      const value = column.value(job, run);
      return write(
        value,
        job.arrive === run.now && value !== undefined && (value === job.startingPass || value === job.startingVruntime),
      );
    };
    return [
      String(run.now),
      ...run.jobs.flatMap((job) => this.columns.map((column) => cell(job, column))),
      ...this.readings().map((value) => write(value)),
      ...this.answers().map((answer) => (options.blank ? null : answer)),
    ];
  }

  private readings(): Value[] {
    const { run, bars } = this;
    if (bars.kind === 'tickets') return [run.turn === 0 ? bars.winner(run) : undefined];
    return bars.reference ? [bars.reference.value()] : [];
  }

  private answers(): string[] {
    const { run } = this;
    const { running, scheduler, marks, jobs, now } = run;
    const who = running?.name ?? '(idle)';
    if (!this.options.explain) return [who];
    const entrances = marks.filter(({ kind }) => now > 0 && (kind === 'arrive' || kind === 'wake'));
    const placements = entrances.map(({ job }) => scheduler.whyPlaced(jobs[job], run));
    return [who, [...placements, running ? whyRunning(running, run) : 'No job is runnable.'].join(' ')];
  }
}
