import { isDeepStrictEqual } from 'node:util';
import type { Departure } from './contract.ts';
import { Cpu } from './cpu.ts';
import { type Entity, type GroupEntity, hasExited, isGroup, isRunnable, Job } from './entity.ts';
import type { EntityChange } from './entity-change.ts';
import { EventQueue } from './event-queue.ts';
import { addMissingGroups, type Group } from './groups/group.ts';
import { type EntityId, entityById } from './ids.ts';
import { Accounting } from './metrics/accounting.ts';
import { PythonRandom } from './random.ts';
import type { RunContext } from './run-context.ts';
import type { CreateScheduler } from './run-queue.ts';
import type { PlannedEvent, Workload } from './workload.ts';

/** A line that a policy printed, or a warning about the policy. */
export interface LogLine {
  readonly at: number;
  readonly text: string;
  readonly isWarning: boolean;
}

/** Is given each line that a policy prints, and each warning about the policy. */
export type LogListener = (text: string, isWarning: boolean) => void;

const KEPT_LOG_LINES = 8;

/**
 * One run of a workload under a policy: the clock, the jobs, the groups, the events and the CPU. The clock moves 1 ms
 * at a time. Between steps it rests at an instant whose pick has been made but not yet charged, so the counters that a
 * screen shows are the ones from which that pick was made.
 */
export class Simulation implements RunContext {
  now = 0;
  readonly jobs: Job[] = [];
  readonly groups: Group[] = [];
  readonly cpu: Cpu;
  readonly accounting = new Accounting();
  workload: Workload;
  changes: EntityChange[] = [];
  picks = 0;
  fault: Error | undefined = undefined;
  /** The last few lines that the policy printed. */
  logged: readonly LogLine[] = [];
  /** The latest instant at which a turn began or an entity changed, and the one before it. Stepping stops at these. */
  decidedAt = 0;
  decidedBefore = 0;
  private readonly events = new EventQueue();
  private randomNumbers: PythonRandom | undefined = undefined;
  private exitedCount = 0;
  private warnings: readonly string[] = [];

  constructor(
    workload: Workload,
    createScheduler: CreateScheduler,
    private readonly onLog?: LogListener,
  ) {
    this.workload = { ...workload, groups: [], jobs: [], events: [] };
    this.cpu = new Cpu(this, this.accounting, createScheduler);
    this.adopt(workload);
    this.runInstant(undefined);
  }

  /** Gives the next ms to the job that was picked, and then does what happens at the instant after it. */
  step(): void {
    const { running } = this.cpu;
    this.accounting.recordTick(running, this.now);
    this.now++;
    if (this.changes.length > 0) this.changes = [];
    this.runInstant(running);
  }

  /**
   * All that happens at one instant. `previous` is the job that ran up to it, if any did. First the ms that has ended
   * is charged to that job and to the groups above it, and the throttled groups whose period ends now are refilled.
   * Then come the steps, numbered as in the manual:
   *
   *  1. That job finishes, sleeps or yields if its burst is over. If not, the policy is asked whether its turn is.
   *  2. The jobs that are due to arrive or wake do so, in scenario order. Each may preempt.
   *  3. The scenario's events apply, in the order of its file.
   *  4. If the turn is over or the CPU is free, the policy picks. Queues that are left with nothing to run are told so.
   *
   * In each step, a group above the job concerned is throttled if it is found to have run out of quota.
   */
  private runInstant(previous: Job | undefined): void {
    const { cpu, events, now } = this;

    if (previous) cpu.charge(previous);
    if (this.groups.length > 0) cpu.bandwidth.refillDue(now);

    // Step 1
    if (previous && previous.cpuTime === previous.burstEnd) this.endBurst(previous);
    else if (previous) cpu.checkTurn(previous);

    // Step 2
    for (let id = events.wakeUps.takeDue(now); id !== undefined; id = events.wakeUps.takeDue(now))
      cpu.enter(this.jobs[id]);
    // A turn that is ending closes its accounts before an event can change the weights.
    if (previous?.parent && cpu.needResched) cpu.dispatcher.updateRunningPath();

    // Step 3
    for (let event = events.takeEvent(now); event; event = events.takeEvent(now)) this.applyEvent(event);

    // Step 4
    const hasChanged = this.changes.length > 0;
    if (!cpu.needResched && !hasChanged) return;
    if (cpu.needResched || !cpu.running) cpu.schedule(previous);
    if (hasChanged && cpu.root.scheduler.idle) cpu.reportIdleQueues(this.changes.map(({ id }) => this.entity(id)));

    this.decidedBefore = this.decidedAt;
    this.decidedAt = now;
  }

  private endBurst(job: Job): void {
    if (job.cpuTime === job.work) this.leave(job, 'finish');
    else if (job.sleepAfterBurst === 0) this.cpu.yield(job);
    else {
      this.leave(job, 'sleep');
      this.events.wakeUps.set(job.id, this.now + job.sleepAfterBurst);
    }
    job.startNextBurst(this.workload.jobs[job.id]);
  }

  private applyEvent(event: PlannedEvent): void {
    const entity = this.entity(event.id);
    if (isGroup(entity)) this.applyToGroup(entity, event);
    else if (!hasExited(entity)) this.applyToJob(entity, event);
  }

  private applyToJob(job: Job, event: PlannedEvent): void {
    if (event.action === 'reweigh') this.cpu.reweigh(job, event.weight);
    else if (event.action === 'kill') this.leave(job, 'kill');
    else if (event.action === 'wake' && !isRunnable(job)) {
      this.events.wakeUps.cancel(job.id);
      this.cpu.enter(job);
    } else if (event.action === 'sleep') {
      // This sleep lasts until a `wake` event, even if the job was in a timed sleep already.
      this.events.wakeUps.cancel(job.id);
      if (isRunnable(job)) this.leave(job, 'sleep');
    }
  }

  private applyToGroup(entity: GroupEntity, event: PlannedEvent): void {
    if (event.action === 'limit') this.cpu.bandwidth.setLimit(entity, event, this.now);
    else if (event.action === 'reweigh') {
      entity.group.weight = event.weight;
      this.cpu.reweigh(entity, event.weight);
    }
  }

  private leave(job: Job, how: Departure): void {
    this.events.wakeUps.cancel(job.id);
    if (how !== 'sleep') this.exitedCount++;
    this.cpu.leave(job, how);
  }

  /** Switches to an edited workload. It must have the same past as the current one, and so differs only from now on. */
  adopt(workload: Workload): void {
    if (workload === this.workload) return;
    const old = this.workload;
    this.workload = workload;
    this.events.replaceEvents(workload.events);
    this.syncGroups(old);
    this.syncJobs();
    this.cpu.tree.assignIndexes(this.jobs);
  }

  /** Edits add groups at the end of the list, and undoing drops them from there. */
  private syncGroups(old: Workload): void {
    const plans = this.workload.groups;
    const firstChanged = plans.findIndex((plan, index) => !isDeepStrictEqual(plan, old.groups[index]));
    this.groups.length = firstChanged < 0 ? plans.length : firstChanged;
    addMissingGroups(this.groups, plans);
    this.cpu.tree.syncGroups(this.groups);
  }

  /** A job that has arrived is part of the past, and stays. The pending ones are made anew from their plans. */
  private syncJobs(): void {
    const { jobs, events, workload } = this;
    for (const job of jobs) if (job.state === 'pending') events.wakeUps.cancel(job.id);
    jobs.length = Math.min(jobs.length, workload.jobs.length);
    workload.jobs.forEach((plan, id) => {
      if (id < jobs.length && jobs[id].state !== 'pending') return;
      jobs[id] = new Job(id, plan, plan.group === undefined ? undefined : this.cpu.groupEntities[plan.group]);
      events.wakeUps.set(id, plan.arrive);
    });
  }

  entity(id: EntityId): Entity {
    return entityById({ jobs: this.jobs, groups: this.cpu.groupEntities }, id);
  }

  /** Whether no job will ever run again. */
  get done(): boolean {
    if (this.cpu.root.runnableJobCount > 0 || !this.events.wakeUps.isEmpty) return false;
    return this.allExited || !this.events.hasEvents;
  }

  /** Stricter than `done`: not even a sleeping job is left, which an edit could wake. */
  get allExited(): boolean {
    return this.exitedCount === this.jobs.length;
  }

  /** When a job's timed sleep ends. A job that an event put to sleep has no such time. */
  wakeUpTime(job: Job): number | undefined {
    return this.events.wakeUps.timeOf(job.id);
  }

  /** Whether a job is asleep, with no timer and no event that will wake it. */
  sleepsForGood(job: Job): boolean {
    return job.state === 'asleep' && !this.events.willWake(job.id);
  }

  get hasDrawn(): boolean {
    return this.randomNumbers !== undefined;
  }

  random(): number {
    this.randomNumbers ??= new PythonRandom(this.workload.seed);
    return this.randomNumbers.next();
  }

  halt(fault: Error): void {
    this.fault ??= fault;
  }

  log(text: string, isWarning = false): void {
    this.logged = [...this.logged.slice(1 - KEPT_LOG_LINES), { at: this.now, text, isWarning }];
    this.onLog?.(text, isWarning);
  }

  warn(text: string): void {
    if (this.warnings.includes(text)) return;
    this.warnings = [...this.warnings, text];
    this.log(text, true);
  }
}
