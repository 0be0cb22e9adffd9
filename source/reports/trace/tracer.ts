import type { Value } from '../../engine/contract.ts';
import { type Entity, type GroupEntity, isGroup } from '../../engine/entity.ts';
import { hasLimit } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { type Chunks, play, quiet, type RunConfig, startRun } from '../../headless/run-config.ts';
import { givenPass, givenVruntime } from '../../policies/common/given-counters.ts';
import type { PolicyColumn } from '../../policies/explanation.ts';
import type { PreparedPolicy } from '../../policies/policy.ts';
import { barColumnOf, barsOf, hasCounter, tracedColumns } from '../../policies/policy-columns.ts';
import { whyPlaced, whyRunning, whyStalled, whyThrottled } from '../../policies/why.ts';
import { placesOf } from '../../text/column.ts';
import { short } from '../../text/numbers.ts';
import { outline } from '../../timeline/outline.ts';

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
  private readonly columns: PolicyColumn[];
  private readonly gauge: PolicyColumn;
  private readonly members: readonly Entity[];
  /** The groups that have a quota at some time. */
  private readonly limited: readonly GroupEntity[];
  private isFirst = true;

  constructor(
    private readonly study: RunConfig,
    readonly policy: PreparedPolicy,
    private readonly options: TraceOptions,
  ) {
    this.run = startRun(study, policy);
    this.columns = tracedColumns(this.run);
    this.gauge = barColumnOf(this.run);
    this.members = outline(this.run);
    const changed = new Set(study.workload.events.flatMap(({ action, id: job }) => (action === 'limit' ? job : [])));
    this.limited = this.run.cpu.groupEntities.filter((group) => hasLimit(group) || changed.has(group.id));
    const titles = this.columns.map(({ title, bars }) => (bars?.kind === 'tickets' ? 'tickets' : title));
    const bars = barsOf(this.run.cpu.root);
    const reading = bars.kind === 'tickets' ? 'ticket' : bars.reference?.name;
    this.header = [
      'time',
      ...this.members.flatMap(({ name }) => titles.map((title) => `${title}(${name})`)),
      ...(reading
        ? this.run.cpu.queues.map(({ owner: group }) => (group ? `${reading}(${group.name})` : reading))
        : []),
      ...this.limited.map(({ name }) => `quota(${name})`),
      'runs',
      ...(options.explain ? ['why'] : []),
    ];
  }

  /** Plays the run, passing on what `write` makes of each row. */
  play(write: (row: TraceRow) => string): Chunks {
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
    const places = Math.max(3, 1 + (placesOf(this.gauge) ?? 0));
    const write = (value: Value, isGiven = false): string | null =>
      hides && !isGiven ? null : typeof value === 'number' ? short(value, places) : (value ?? '');
    const cell = (job: Entity, column: PolicyColumn): string | null => {
      if (isGroup(job) && job.quota.isThrottled) return write('throttled');
      if (job.state !== 'runnable') return job.state === 'asleep' && !isGroup(job) ? 'asleep' : '';
      const value = column.value(job);
      return write(
        value,
        job.arrive === run.now && value !== undefined && (value === givenPass(job) || value === givenVruntime(job)),
      );
    };
    return [
      String(run.now),
      ...this.members.flatMap((job) => this.columns.map((column) => cell(job, column))),
      ...run.cpu.queues.flatMap(readingOf).map((value) => write(value)),
      ...this.limited.map((group) => write(hasLimit(group) ? group.quota.left(run.now) : undefined)),
      ...this.answers().map((answer) => (options.blank ? null : answer)),
    ];
  }

  private answers(): string[] {
    const { run } = this;
    const { changes, now } = run;
    const { running } = run.cpu;
    const who = running?.name ?? '(idle)';
    if (!this.options.explain) return [who];
    const news = changes.flatMap(({ id: job, kind }) => {
      const member = run.entity(job);
      if (!isGroup(member)) return now > 0 && (kind === 'arrive' || kind === 'wake') ? whyPlaced(member, run) : [];
      if (kind === 'throttle' && running && member.quota.isThrottled) return `${whyThrottled(member)}.`;
      return kind === 'release' && member.joinedAt === now ? whyPlaced(member, run) : [];
    });
    const reasons = running ? whyRunning(running, run) : [whyStalled(run) ?? 'No job is runnable.'];
    return [who, [...news, ...reasons].join(' ')];
  }
}

/** The ticket that a queue has just drawn, or its reference, if it has either. */
function readingOf(queue: RunQueue): Value[] {
  const bars = barsOf(queue);
  if (bars.kind === 'tickets') return [queue.turn === 0 ? bars.winner(queue) : undefined];
  return bars.reference ? [bars.reference.value()] : [];
}
