import { isDeepStrictEqual } from 'node:util';
import type { Departure } from './contract.ts';
import type { Cpu } from './cpu.ts';
import { type Entity, type GroupEntity, hasExited, isGroup, isRunnable, Job, jobsIn } from './entity.ts';
import type { EntityChange } from './entity-change.ts';
import { EventQueue } from './event-queue.ts';
import { addMissingGroups, type Group } from './groups/group.ts';
import { type EntityId, groupIndex, isGroupId } from './ids.ts';
import { Machine } from './machine.ts';
import { Accounting } from './metrics/accounting.ts';
import { assignIndexes } from './queue-tree.ts';
import { PythonRandom } from './random.ts';
import type { RunContext } from './run-context.ts';
import type { CreateScheduler, RunQueue } from './run-queue.ts';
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
 * One run of a workload under a policy: the clock, the jobs, the groups, the events and the CPUs. The clock moves 1 ms
 * at a time. Between steps it rests at an instant whose pick has been made but not yet charged, so the counters that a
 * screen shows are the ones from which that pick was made.
 */
export class Simulation implements RunContext {
  now = 0;
  readonly jobs: Job[] = [];
  readonly groups: Group[] = [];
  readonly accounting: Accounting;
  workload: Workload;
  changes: EntityChange[] = [];
  picks = 0;
  fault: Error | undefined = undefined;
  /** The last few lines that the policy printed. */
  logged: readonly LogLine[] = [];
  /** The latest instant at which a turn began or an entity changed, and the one before it. Stepping stops at these. */
  decidedAt = 0;
  decidedBefore = 0;
  private readonly machine: Machine;
  private readonly onlyCpu: Cpu | undefined;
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
    this.accounting = new Accounting(workload.cpus);
    this.machine = new Machine(workload.cpus, this, this.accounting, createScheduler);
    this.onlyCpu = workload.cpus === 1 ? this.cpus[0] : undefined;
    this.adopt(workload);
    if (this.onlyCpu) this.runInstant(this.onlyCpu);
    else this.runInstantOnCpus();
  }

  /** Gives the next ms to the jobs that were picked, and then does what happens at the instant after it. */
  step(): void {
    this.now++;
    if (this.changes.length > 0) this.changes = [];
    if (this.onlyCpu) this.runInstant(this.onlyCpu);
    else this.runInstantOnCpus();
  }

  /**
   * All that happens at one instant, on one CPU. First the ms that has ended is charged to the job that ran and to the
   * groups above it, and the throttled groups whose period ends now are refilled. Then come the steps, numbered as in
   * the manual:
   *
   *  1. That job finishes, sleeps or yields if its burst is over. If not, the policy is asked whether its turn is.
   *  2. The jobs that are due to arrive or wake do so, in scenario order. Each may preempt.
   *  3. The scenario's events apply, in the order of its file.
   *  4. If the turn is over or the CPU is free, the policy picks. Queues that are left with nothing to run are told so.
   *
   * In each step, a group above the job concerned is throttled if it is found to have run out of quota.
   */
  private runInstant(cpu: Cpu): void {
    const { events, now } = this;
    cpu.charge();
    if (this.groups.length > 0) this.machine.bandwidth.refillDue(now);

    // Step 1
    this.checkBurst(cpu);

    // Step 2
    if (events.wakeUps.isDue(now)) this.enterDueJobs();
    cpu.closeEndingTurn();

    // Step 3
    if (events.isEventDue(now)) this.applyDueEvents();

    // Step 4
    if (cpu.needResched) cpu.schedule();
    else if (this.changes.length === 0) return;
    this.noteDecision();
  }

  /**
   * The same steps on several CPUs, which act in order of number within each step. This would serve for one CPU too,
   * but its loops would make such a run a third slower.
   */
  private runInstantOnCpus(): void {
    const { machine, now } = this;
    const { busy } = machine;
    for (const cpu of busy) cpu.charge();
    machine.bandwidth.refillDue(now);

    // Step 1. A quota that one CPU has just spent may stop the others too.
    for (const cpu of busy) this.checkBurst(cpu);
    for (const { previous } of busy) if (previous?.parent) machine.bandwidth.checkOtherCpus(previous, now);

    // Step 2. Each job is given a CPU as it enters.
    this.enterDueJobs();
    for (const cpu of busy) cpu.closeEndingTurn();

    // Step 3
    this.applyDueEvents();

    // Step 4. Jobs move between the CPUs before the picks.
    machine.balance(this.workload.balance);
    const hasPicked = machine.schedule();
    if (this.changes.length > 0) this.accounting.idealSharing?.update(this.jobs, now);
    else if (!hasPicked) return;
    this.noteDecision();
  }

  private checkBurst(cpu: Cpu): void {
    const job = cpu.previous;
    if (job && job.cpuTime === job.burstEnd) this.endBurst(job, cpu);
    else if (job) cpu.checkTurn(job);
  }

  private enterDueJobs(): void {
    const { wakeUps } = this.events;
    while (wakeUps.isDue(this.now)) this.machine.enter(this.jobs[wakeUps.takeNext()]);
  }

  private applyDueEvents(): void {
    while (this.events.isEventDue(this.now)) this.applyEvent(this.events.takeEvent());
  }

  private endBurst(job: Job, cpu: Cpu): void {
    const { now } = this;
    const { requests } = job;
    requests?.close(now, this.accounting.timeSpent(job, now));
    const wakeUpTime = requests?.plan ? requests.cameAt : now + job.sleepAfterBurst;
    if (job.cpuTime === job.work) this.leave(job, 'finish');
    else if (wakeUpTime > now) {
      this.leave(job, 'sleep');
      this.events.wakeUps.set(job.id, wakeUpTime);
    }
    // If the next request has come already, the job goes straight on to it.
    else if (requests?.plan) cpu.checkTurn(job);
    else cpu.yield(job);
    job.startNextBurst(this.workload.jobs[job.id]);
  }

  /** Ends an instant at which a turn began or an entity changed. */
  private noteDecision(): void {
    if (this.changes.length > 0 && this.firstQueue.scheduler.idle) this.reportIdleQueues();
    this.decidedBefore = this.decidedAt;
    this.decidedAt = this.now;
  }

  private reportIdleQueues(): void {
    for (const { id, cpu } of this.changes) this.cpus[cpu].reportIfIdle(this.entity(id));
  }

  private applyEvent(event: PlannedEvent): void {
    const entity = this.entity(event.id);
    if (isGroup(entity)) this.applyToGroup(entity, event);
    else if (!hasExited(entity)) this.applyToJob(entity, event);
  }

  private applyToJob(job: Job, event: PlannedEvent): void {
    if (event.action === 'reweigh') this.cpuOf(job).reweigh(job, event.weight);
    else if (event.action === 'kill') this.leave(job, 'kill');
    else if (event.action === 'wake' && !isRunnable(job)) this.wake(job);
    else if (event.action === 'sleep') {
      // This sleep lasts until a `wake` event, even if the job was in a timed sleep already.
      this.events.wakeUps.cancel(job.id);
      if (isRunnable(job)) this.leave(job, 'sleep');
    }
  }

  /** A job whose requests come by the clock has nothing to do until the next one, and so sleeps on until then. */
  private wake(job: Job): void {
    const { requests } = job;
    this.events.wakeUps.cancel(job.id);
    if (requests?.plan && requests.cameAt > this.now) this.events.wakeUps.set(job.id, requests.cameAt);
    else this.machine.enter(job);
  }

  private applyToGroup({ group }: GroupEntity, event: PlannedEvent): void {
    if (event.action === 'limit') this.machine.bandwidth.setLimit(group, event, this.now);
    else if (event.action === 'reweigh') this.machine.reweighGroup(group, event.weight);
  }

  private leave(job: Job, how: Departure): void {
    this.events.wakeUps.cancel(job.id);
    if (how !== 'sleep') this.exitedCount++;
    this.machine.leave(job, how);
  }

  /** Switches to an edited workload. It must have the same CPUs and the same past, and so differs only from now on. */
  adopt(workload: Workload): void {
    if (workload === this.workload) return;
    const old = this.workload;
    this.workload = workload;
    this.events.replaceEvents(workload.events);
    this.syncGroups(old);
    this.syncJobs();
    assignIndexes(
      this.jobs,
      this.cpus.map(({ tree }) => tree),
    );
  }

  /** Edits add groups at the end of the list, and undoing drops them from there. */
  private syncGroups(old: Workload): void {
    const plans = this.workload.groups;
    const firstChanged = plans.findIndex((plan, index) => !isDeepStrictEqual(plan, old.groups[index]));
    this.groups.length = firstChanged < 0 ? plans.length : firstChanged;
    addMissingGroups(this.groups, plans);
    for (const { tree } of this.cpus) tree.syncGroups(this.groups);
  }

  /** A job that has arrived is part of the past, and stays. The pending ones are made anew from their plans. */
  private syncJobs(): void {
    const { jobs, events, workload } = this;
    for (const job of jobs) if (job.state === 'pending') events.wakeUps.cancel(job.id);
    jobs.length = Math.min(jobs.length, workload.jobs.length);
    workload.jobs.forEach((plan, id) => {
      if (id < jobs.length && jobs[id].state !== 'pending') return;
      jobs[id] = new Job(id, plan, plan.group === undefined ? undefined : this.groupEntities[plan.group]);
      events.wakeUps.set(id, plan.arrive);
    });
  }

  get cpus(): readonly Cpu[] {
    return this.machine.cpus;
  }

  /** The root queue of CPU 0. Every queue has the same policy, so this one can answer any question about the policy. */
  get firstQueue(): RunQueue {
    return this.cpus[0].root;
  }

  /** The queues of all the CPUs, but for those that have no scheduler yet. */
  get queues(): RunQueue[] {
    return this.cpus.flatMap(({ queues }) => queues.filter(({ isInUse }) => isInUse));
  }

  /** In the order of their CPUs. */
  get runningJobs(): Job[] {
    return this.cpus.flatMap(({ running }) => running ?? []);
  }

  /** The entity that stands for each whole group: the one on CPU 0. */
  get groupEntities(): readonly GroupEntity[] {
    return this.cpus[0].groupEntities;
  }

  /** A group's entity on each CPU. */
  entitiesOf({ group }: GroupEntity): GroupEntity[] {
    return this.cpus.map(({ tree }) => tree.entityOf(group));
  }

  /** The jobs at any depth below a group, on all the CPUs. For a job, it is just that job. */
  jobsBelow(entity: Entity): readonly Job[] {
    return isGroup(entity) ? this.entitiesOf(entity).flatMap(jobsIn) : [entity];
  }

  /** A job, or a group's entity on a CPU. */
  entity(id: EntityId, cpuId = 0): Entity {
    return isGroupId(id) ? this.cpus[cpuId].groupEntities[groupIndex(id)] : this.jobs[id];
  }

  cpuOf({ cpuId }: Entity): Cpu {
    return this.cpus[cpuId];
  }

  queueOf(entity: Entity): RunQueue {
    return this.cpuOf(entity).queueOf(entity);
  }

  /** Whether the entity is the running job of its CPU, or a group above that job. */
  isRunning(entity: Entity): boolean {
    return this.cpuOf(entity).isRunning(entity);
  }

  /** Whether no job will ever run again. */
  get done(): boolean {
    if (!this.events.wakeUps.isEmpty || this.cpus.some(({ root }) => root.runnableJobCount > 0)) return false;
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
