import type { Cpu } from '../../engine/cpu.ts';
import { type Entity, type GroupEntity, isGroup, isJob, type Job } from '../../engine/entity.ts';
import { type EntityChange, isEntrance } from '../../engine/entity-change.ts';
import { hasLimit } from '../../engine/groups/hierarchy.ts';
import { groupIndex } from '../../engine/ids.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { type Chunks, play } from '../../headless/play.ts';
import { type RunConfig, startRun, withoutLog } from '../../headless/run-config.ts';
import { whyOnCpu } from '../../policies/explain-placement.ts';
import { whyIdle, whyPlaced, whyRunning, whyThrottled } from '../../policies/explain-run.ts';
import type { PolicyColumn } from '../../policies/explanation.ts';
import type { PreparedPolicy } from '../../policies/policy.ts';
import { barColumnOf, barsOf, hasCounter, tracedColumns } from '../../policies/policy-columns.ts';
import { type CellValue, placesOf } from '../../text/column.ts';
import { rounded } from '../../text/numbers.ts';
import { outline } from '../../timeline/outline.ts';
import { decidingCpus } from '../deciding-cpus.ts';

export interface TraceOptions {
  /** Adds a column that says why each job ran. The default is false. */
  readonly explain?: boolean;
  /** Leaves the answers out, to make a worksheet. The default is false. */
  readonly blank?: boolean;
}

/** Cells left for the student to fill in are null. */
export type TraceRow = (string | null)[];

/** A preview stops at this many cells. It needs a limit in ms too, because a job that runs alone may give no rows. */
const PREVIEW = { cells: 20_000, ms: 200_000 };

/**
 * Makes the rows of one run's trace. The columns from `runs` on hold text, and those before it hold numbers. A row is
 * one CPU's decision, and has the counters of that CPU's queues only, since those of two CPUs cannot be compared.
 */
export class Tracer {
  readonly header: string[];
  readonly run: Simulation;
  private readonly columns: PolicyColumn[];
  private readonly barColumn: PolicyColumn;
  private readonly entities: readonly Entity[];
  /** The groups that have a quota at some time. */
  private readonly limited: readonly GroupEntity[];

  constructor(
    private readonly config: RunConfig,
    readonly policy: PreparedPolicy,
    private readonly options: TraceOptions,
  ) {
    this.run = startRun(config, policy);
    this.columns = tracedColumns(this.run);
    this.barColumn = barColumnOf(this.run);
    this.entities = outline(this.run);
    const limitedLater = new Set(config.workload.events.filter(({ action }) => action === 'limit').map(({ id }) => id));
    this.limited = this.run.groupEntities.filter((group) => hasLimit(group) || limitedLater.has(group.id));
    const titles = this.columns.map(({ title, bars }) => (bars?.kind === 'tickets' ? 'tickets' : title));
    const bars = barsOf(this.run.firstQueue);
    const queueTitle = bars.kind === 'tickets' ? 'ticket' : bars.reference?.name;
    this.header = [
      'time',
      ...(this.run.cpus.length > 1 ? ['cpu'] : []),
      ...this.entities.flatMap(({ name }) => titles.map((title) => `${title}(${name})`)),
      ...(queueTitle
        ? this.run.cpus[0].queues.map(({ owner }) => (owner ? `${queueTitle}(${owner.name})` : queueTitle))
        : []),
      ...this.limited.map(({ name }) => `quota(${name})`),
      'runs',
      ...(options.explain ? ['why'] : []),
    ];
  }

  /** Plays the run, and yields the text that `write` makes of each row. */
  play(write: (row: TraceRow) => string): Chunks {
    const watch = (): string => (this.run.decidedAt === this.run.now ? this.rows().map(write).join('') : '');
    return play(this.run, this.config, { watch, every: 1 });
  }

  /** The first rows. They come from a second run, so that this one stays at time 0. */
  preview(): TraceRow[] {
    const copy = new Tracer(withoutLog(this.config), this.policy, this.options);
    const { run, header } = copy;
    const rows: TraceRow[] = [];
    const end = Math.min(this.config.duration ?? Infinity, PREVIEW.ms);
    while (run.now < end && !run.done && !run.fault && (rows.length + 1) * header.length < PREVIEW.cells) {
      if (run.decidedAt === run.now) rows.push(...copy.rows());
      run.step();
    }
    return rows;
  }

  private rows(): TraceRow[] {
    const places = Math.max(3, 1 + (placesOf(this.barColumn) ?? 0));
    return decidingCpus(this.run).map((cpu) => this.row(cpu, places));
  }

  private row(cpu: Cpu, places: number): TraceRow {
    const { run, options } = this;
    // A worksheet gives the counters at time 0. A lottery has none, so its tickets and draws are given in every row.
    const isBlanked = options.blank && run.now > 0 && hasCounter(run);
    const format = (value: CellValue): string => (typeof value === 'number' ? rounded(value, places) : (value ?? ''));
    const answer = (value: CellValue): string | null => (isBlanked ? null : format(value));
    const cell = (entity: Entity, column: PolicyColumn): string | null => {
      if (isGroup(entity) && entity.quota.isThrottled) return answer('throttled');
      if (entity.state !== 'runnable') return entity.state === 'asleep' && !isGroup(entity) ? 'asleep' : '';
      // A worksheet has a blank for a job on another CPU too, or it would give away where each job is.
      if (entity.cpuId !== cpu.id) return answer(undefined);
      const value = column.value(entity);
      return isGivenCounter(entity, value, run.now) ? format(value) : answer(value);
    };
    const quotaLeft = ({ id }: GroupEntity): CellValue => {
      const group = cpu.groupEntities[groupIndex(id)];
      return hasLimit(group) ? group.quota.left(run.now) : undefined;
    };
    return [
      String(run.now),
      ...(run.cpus.length > 1 ? [String(cpu.id)] : []),
      ...this.entities.flatMap(({ id }) => this.columns.map((column) => cell(run.entity(id, cpu.id), column))),
      ...cpu.queues.flatMap(queueCells).map(answer),
      ...this.limited.map(quotaLeft).map(answer),
      ...this.decisionCells(cpu).map((text) => (options.blank ? null : text)),
    ];
  }

  /** The cells for `runs` and, if it was asked for, `why`. */
  private decisionCells(cpu: Cpu): string[] {
    const { run } = this;
    const { running } = cpu;
    const who = running?.name ?? '(idle)';
    if (!this.options.explain) return [who];
    const changes = run.changes.filter((change) => change.cpu === cpu.id);
    const happenings = changes.flatMap((change) => explainChange(change, run) ?? []);
    const noJob = run.cpus.length > 1 ? 'No job on this CPU is runnable.' : 'No job is runnable.';
    const reasons = running ? whyRunning(running, run) : [whyIdle(cpu, run) ?? noJob];
    return [who, [...happenings, ...reasons].join(' ')];
  }
}

/** Whether the value is the counter that the scenario gave a job which arrives now. A student cannot work that out. */
function isGivenCounter(entity: Entity, value: CellValue, now: number): boolean {
  if (!isJob(entity) || entity.arrive !== now || value === undefined) return false;
  return value === entity.startingPass || value === entity.startingVruntime;
}

/** A sentence on a change at this instant, if the change is one that needs explaining. */
function explainChange(change: EntityChange, run: Simulation): string | undefined {
  const { id, kind, cpu } = change;
  const entity = run.entity(id, cpu);
  if (isJob(entity)) return explainJobChange(entity, change, run);
  // If the CPU is left idle, the reason for that speaks of the throttling already.
  if (kind === 'throttle' && run.cpus[cpu].running && entity.quota.isThrottled) return `${whyThrottled(entity, run)}.`;
  return kind === 'release' && entity.joinedAt === run.now ? whyPlaced(entity, run) : undefined;
}

function explainJobChange(job: Job, change: EntityChange, run: Simulation): string | undefined {
  const { kind, placement } = change;
  if (kind === 'detach') return `${job.name} left for CPU ${job.cpuId}.`;
  if (kind !== 'attach' && !isEntrance(change)) return undefined;
  // At time 0 no job is a latecomer. A job that has already moved on has only its latest place in a queue on record.
  if (run.now === 0 || placement !== job.placement) return placement && whyOnCpu(job, placement);
  return whyPlaced(job, run);
}

/** The number that belongs to a whole queue, if its policy has one: the ticket just drawn, or a reference such as V. */
function queueCells(queue: RunQueue): CellValue[] {
  const bars = barsOf(queue.isInUse ? queue : queue.root);
  if (!queue.isInUse) return bars.kind === 'tickets' || bars.reference ? [undefined] : [];
  if (bars.kind === 'tickets') return [queue.turn === 0 ? bars.winner(queue) : undefined];
  return bars.reference ? [bars.reference.value()] : [];
}
