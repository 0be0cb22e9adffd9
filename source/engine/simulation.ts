import { Agenda } from './agenda.ts';
import { Bandwidth } from './bandwidth.ts';
import type { Departure } from './contract.ts';
import { Dispatcher } from './dispatcher.ts';
import { groupsOver, isGroup, memberOf } from './group.ts';
import { createJob, type Group, hasExited, isRunnable, type Job, startNextBurst, willYield } from './job.ts';
import { Ledger } from './ledger.ts';
import type { Mark } from './mark.ts';
import type { Machine, Queue } from './queue.ts';
import { PythonRandom } from './random.ts';
import type { Cpu, Scheduler } from './scheduler.ts';
import { Snapshot } from './snapshot.ts';
import { Tree } from './tree.ts';
import type { PlannedEvent, Workload } from './workload.ts';

/** A line that a policy printed. */
export interface LogLine {
  readonly at: number;
  readonly text: string;
}

const LOG_LINES = 8;
const STATE_AFTER = { sleep: 'asleep', finish: 'finished', kill: 'killed' } as const;

/**
 * One CPU, advanced 1 ms at a time. Between steps it rests at an instant whose decision has been made but not yet
 * charged, so the counters on view are those that the decision was made from.
 */
export class Simulation implements Machine {
  now = 0;
  fault: Error | undefined = undefined;
  /** The last few lines that the policy printed. */
  logged: readonly LogLine[] = [];
  /** The last two instants at which a turn began or a job changed. */
  decidedAt = 0;
  decidedBefore = 0;
  readonly jobs: Job[] = [];
  readonly ledger = new Ledger();
  readonly tree: Tree;
  readonly root: Queue;
  private readonly dispatcher: Dispatcher;
  private readonly bandwidth: Bandwidth;
  private readonly agenda = new Agenda();
  private workload: Workload;
  private stream: PythonRandom | undefined = undefined;
  private exits = 0;

  constructor(
    workload: Workload,
    createScheduler: (cpu: Cpu) => Scheduler,
    private readonly onLog?: (text: string) => void,
  ) {
    this.workload = { ...workload, groups: [] };
    this.tree = new Tree(this, this.ledger, createScheduler);
    this.root = this.tree.root;
    this.dispatcher = new Dispatcher(this.tree);
    this.bandwidth = new Bandwidth(this.tree, this.dispatcher);
    this.adopt(workload);
    this.decide(undefined);
  }

  get running(): Job | undefined {
    return this.dispatcher.running;
  }

  get marks(): readonly Mark[] {
    return this.tree.marks;
  }

  get groups(): readonly Group[] {
    return this.tree.groups;
  }

  get competitors(): number {
    return this.root.ready;
  }

  get picks(): number {
    return this.dispatcher.picks;
  }

  get hasDrawn(): boolean {
    return this.stream !== undefined;
  }

  /** Whether no job will ever run again. */
  get done(): boolean {
    if (this.root.busy > 0 || this.agenda.hasAlarms) return false;
    return this.allExited || !this.agenda.hasEvents;
  }

  /** Stricter than `done`: no job is left that an edit could wake. */
  get allExited(): boolean {
    return this.exits === this.jobs.length;
  }

  member(id: number): Job {
    return memberOf<Job>(this, id);
  }

  /** Whether it is on the running path. */
  isRunning(member: Job): boolean {
    const { isActive, running } = this.tree.queueOf(member);
    return isActive && running === member && this.running !== undefined;
  }

  get untilStop(): number {
    const { running: job, now } = this;
    return job ? Math.min(job.burstEnd - job.cpu, ...groupsOver(job).map(({ quota }) => quota.lasts(now))) : 0;
  }

  stamina(member: Job): number {
    if (!isGroup(member)) return (willYield(member) ? member.work : member.burstEnd) - member.cpu;
    const wanted = this.tree.inside(member).runnable.reduce((sum, each) => sum + this.stamina(each), 0);
    return Math.min(wanted, member.quota.lasts(this.now));
  }

  /** Whether a job sleeps with nothing planned that would wake it. */
  isHeldAsleep(job: Job): boolean {
    return job.state === 'asleep' && !this.agenda.willWake(job);
  }

  /** Runs the chosen job for 1 ms, then makes the next instant's decision. */
  step(): void {
    const { dispatcher, bandwidth, tree } = this;
    const job = dispatcher.running;
    this.ledger.record(job, this.now);
    this.now++;
    tree.clearMarks();
    if (job) dispatcher.charge(job);
    if (tree.groups.length > 0) bandwidth.advance(job, this.now);
    if (job && job.cpu === job.burstEnd) this.endBurst(job);
    else if (job) this.checkTurn(job);
    this.decide(job);
  }

  random(): number {
    this.stream ??= new PythonRandom(this.workload.seed);
    return this.stream.next();
  }

  resched(): void {
    this.dispatcher.needResched = true;
  }

  /** The run ends at this instant, and must not be stepped again. */
  halt(fault: Error): void {
    this.fault ??= fault;
  }

  log(text: string): void {
    this.logged = [...this.logged.slice(1 - LOG_LINES), { at: this.now, text }];
    this.onLog?.(text);
  }

  snapshot(): Snapshot<Simulation> {
    return new Snapshot(this, [this.workload, this.workload.events]);
  }

  /** Switches to a workload that has the same past as the current one. */
  adopt(workload: Workload): void {
    if (workload === this.workload) return;
    const old = this.workload;
    this.workload = workload;
    this.agenda.adopt(workload.events);
    this.tree.replant(old.groups, workload.groups);
    for (const job of this.jobs) if (job.state === 'pending') this.agenda.cancelAlarm(job);
    this.jobs.length = Math.min(this.jobs.length, workload.jobs.length);
    workload.jobs.forEach((plan, id) => {
      if (id < this.jobs.length && this.jobs[id].state !== 'pending') return;
      this.jobs[id] = createJob(plan, id, plan.group === undefined ? undefined : this.groups[plan.group]);
      this.agenda.setAlarm(this.jobs[id], plan.arrive);
    });
    this.tree.seat(this.jobs);
  }

  /** `previous` is the job that ran up to this instant. */
  private decide(previous: Job | undefined): void {
    const { dispatcher, agenda, now } = this;
    if (now >= agenda.nextDue) this.admit();
    if (previous?.group && dispatcher.needResched) dispatcher.updatePath();
    if (now >= agenda.nextDue) this.applyEvents();
    const hasChanged = this.tree.marks.length > 0;
    if (!dispatcher.needResched && !hasChanged) return;
    if (dispatcher.needResched || !dispatcher.running) this.startTurn(previous);
    if (hasChanged && this.root.scheduler.idle) this.reportIdleQueues();
    this.decidedBefore = this.decidedAt;
    this.decidedAt = this.now;
  }

  private admit(): void {
    const { agenda, now } = this;
    for (let id = agenda.dueJob(now); id >= 0; id = agenda.dueJob(now)) this.enter(this.jobs[id]);
  }

  private applyEvents(): void {
    const { agenda, now } = this;
    for (let event = agenda.takeEvent(now); event; event = agenda.takeEvent(now)) this.apply(event);
  }

  private startTurn(previous: Job | undefined): void {
    const { dispatcher, bandwidth, now } = this;
    if (previous?.group) bandwidth.settle(previous, now, 'running');
    if (dispatcher.delayed > 0) this.dropDelayed();
    dispatcher.pick();
    if (this.fault) dispatcher.running = undefined;
  }

  /** A delayed member leaves when it would be picked, and the pick starts again. */
  private dropDelayed(): void {
    for (let member = this.dispatcher.nextDelayed(); member; member = this.dispatcher.nextDelayed()) {
      this.dispatcher.leave(member, 'sleep');
      if (member.group && !isGroup(member)) this.bandwidth.settle(member, this.now, 'leaving');
    }
  }

  private reportIdleQueues(): void {
    for (const { job } of this.marks) {
      const queue = this.tree.queueOf(this.member(job));
      if (queue.count > 0 || queue.idledAt === this.now) continue;
      queue.idledAt = this.now;
      queue.scheduler.idle?.(queue);
    }
    this.dispatcher.needResched = false;
  }

  private checkTurn(job: Job): void {
    this.dispatcher.checkTurn(job);
    if (job.group && (this.root.scheduler.isTimerTick?.(this.now) ?? true))
      this.bandwidth.settle(job, this.now, 'running');
  }

  private endBurst(job: Job): void {
    if (job.cpu === job.work) this.leave(job, 'finish');
    else if (job.sleep === 0) this.yield(job);
    else {
      this.leave(job, 'sleep');
      this.agenda.setAlarm(job, this.now + job.sleep);
    }
    startNextBurst(job, this.workload.jobs[job.id]);
  }

  private yield(job: Job): void {
    // The turn ends whatever the answer, but a kernel does its accounts when it is asked.
    this.checkTurn(job);
    this.tree.change(job, 'yield', job.state);
    this.resched();
  }

  private apply(event: PlannedEvent): void {
    const job = this.member(event.job);
    if (hasExited(job)) return;
    if (event.action === 'reweigh') this.reweigh(job, event.weight);
    else if (event.action === 'limit' && isGroup(job)) this.bandwidth.setLimit(job, event, this.now);
    else if (event.action === 'kill') this.leave(job, 'kill');
    else if (event.action === 'wake' && !isRunnable(job)) this.enter(job);
    else if (event.action === 'sleep' && isRunnable(job)) this.leave(job, 'sleep');
    else if (event.action === 'sleep') this.agenda.cancelAlarm(job);
  }

  private enter(job: Job): void {
    this.agenda.cancelAlarm(job);
    if (job.group) this.bandwidth.settle(job, this.now, 'entering');
    this.tree.change(job, job.state === 'pending' ? 'arrive' : 'wake', 'runnable');
    if (job.group) this.ledger.entered(job, this.now);
    this.dispatcher.enter(job);
  }

  private leave(job: Job, how: Departure): void {
    const wasRunnable = isRunnable(job);
    const wasQueued = job.isQueued;
    this.agenda.cancelAlarm(job);
    this.tree.change(job, how, STATE_AFTER[how]);
    if (wasRunnable) this.ledger.left(job, this.now);
    if (how !== 'sleep') this.exits++;
    this.dispatcher.leave(job, how);
    if (wasQueued && job.group) this.bandwidth.settle(job, this.now, 'leaving');
  }

  private reweigh(member: Job, weight: number): void {
    const oldWeight = member.weight;
    const queue = this.tree.queueOf(member);
    this.tree.change(member, 'reweigh', member.state, weight);
    // No policy has heard of a group that has yet to have a job.
    if (member.state !== 'pending') queue.scheduler.reweigh?.(member, queue, oldWeight);
  }
}
