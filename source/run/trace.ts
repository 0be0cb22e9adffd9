import type { Value } from '../engine/contract.ts';
import { hasLimit, isGroup } from '../engine/group.ts';
import type { Group, Job } from '../engine/job.ts';
import type { Queue } from '../engine/queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Contender } from '../policies/catalog.ts';
import type { NamedColumn } from '../policies/show.ts';
import { barsOf, gaugeOf, hasCounter, tracedColumns } from '../policies/show.ts';
import { whyPlaced, whyRunning, whyStalled, whyThrottled } from '../policies/why.ts';
import { short } from '../text/numbers.ts';
import { outline } from './outline.ts';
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
  private readonly gauge: NamedColumn;
  private readonly members: readonly Job[];
  /** The groups that have a quota at some time. */
  private readonly limited: readonly Group[];
  private isFirst = true;

  constructor(
    private readonly study: Study,
    readonly policy: Contender,
    private readonly options: TraceOptions,
  ) {
    this.run = startRun(study, policy);
    this.columns = tracedColumns(this.run);
    this.gauge = gaugeOf(this.run);
    this.members = outline(this.run);
    const changed = new Set(study.workload.events.flatMap(({ action, job }) => (action === 'limit' ? job : [])));
    this.limited = this.run.groups.filter((group) => hasLimit(group) || changed.has(group.id));
    const titles = this.columns.map(({ name, bars }) => (bars?.kind === 'tickets' ? 'tickets' : name));
    const bars = barsOf(this.run.root);
    const reading = bars.kind === 'tickets' ? 'ticket' : bars.reference?.name;
    this.header = [
      'time',
      ...this.members.flatMap(({ name }) => titles.map((title) => `${title}(${name})`)),
      ...(reading ? this.run.tree.queues.map(({ group }) => (group ? `${reading}(${group.name})` : reading)) : []),
      ...this.limited.map(({ name }) => `quota(${name})`),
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
    const { run, options } = this;
    // A worksheet gives the starting counters, and the tickets held and drawn.
    const hides = options.blank && !this.isFirst && hasCounter(run);
    this.isFirst = false;
    const places = Math.max(3, 1 + (this.gauge.places() ?? 0));
    const write = (value: Value, isGiven = false): string | null =>
      hides && !isGiven ? null : typeof value === 'number' ? short(value, places) : (value ?? '');
    const cell = (job: Job, column: NamedColumn): string | null => {
      if (isGroup(job) && job.quota.isThrottled) return write('throttled');
      if (job.state !== 'runnable') return job.state === 'asleep' && !isGroup(job) ? 'asleep' : '';
      const value = column.value(job);
      return write(
        value,
        job.arrive === run.now && value !== undefined && (value === job.startingPass || value === job.startingVruntime),
      );
    };
    return [
      String(run.now),
      ...this.members.flatMap((job) => this.columns.map((column) => cell(job, column))),
      ...run.tree.queues.flatMap(readingOf).map((value) => write(value)),
      ...this.limited.map((group) => write(hasLimit(group) ? group.quota.left(run.now) : undefined)),
      ...this.answers().map((answer) => (options.blank ? null : answer)),
    ];
  }

  private answers(): string[] {
    const { run } = this;
    const { running, marks, now } = run;
    const who = running?.name ?? '(idle)';
    if (!this.options.explain) return [who];
    const news = marks.flatMap(({ job, kind }) => {
      const member = run.member(job);
      if (!isGroup(member)) return now > 0 && (kind === 'arrive' || kind === 'wake') ? whyPlaced(member, run) : [];
      if (kind === 'throttle' && running && member.quota.isThrottled) return `${whyThrottled(member)}.`;
      return kind === 'release' && member.joinedAt === now ? whyPlaced(member, run) : [];
    });
    const reasons = running ? whyRunning(running, run) : [whyStalled(run) ?? 'No job is runnable.'];
    return [who, [...news, ...reasons].join(' ')];
  }
}

/** The ticket that a queue has just drawn, or its reference, if it has either. */
function readingOf(queue: Queue): Value[] {
  const bars = barsOf(queue);
  if (bars.kind === 'tickets') return [queue.turn === 0 ? bars.winner(queue) : undefined];
  return bars.reference ? [bars.reference.value()] : [];
}
