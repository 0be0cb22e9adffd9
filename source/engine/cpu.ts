import type { Departure, Entrance } from './contract.ts';
import { Dispatcher } from './dispatcher.ts';
import { type Entity, type GroupEntity, isJob, isRunnable, type Job } from './entity.ts';
import type { Bandwidth } from './groups/bandwidth.ts';
import type { Accounting } from './metrics/accounting.ts';
import { QueueTree, type TreeContext } from './queue-tree.ts';
import type { RunContext } from './run-context.ts';
import type { CpuState, CreateScheduler, RunQueue } from './run-queue.ts';

const STATE_AFTER = { sleep: 'asleep', finish: 'finished', kill: 'killed' } as const;

/**
 * All that belongs to one CPU, as Linux's `struct rq` is. `tree` knows what is runnable in each run queue, and
 * `dispatcher` calls the policy. `bandwidth`, which all the CPUs share, enforces quotas. The methods here use the three
 * in the right order, and `Simulation` decides when each method is called.
 */
export class Cpu implements CpuState {
  running: Job | undefined = undefined;
  /** The job that ran here up to this instant. The pick forgets the job if it has moved, or if none follows it. */
  previous: Job | undefined = undefined;
  needResched = false;
  /** When a job last entered or left. */
  jobsChangedAt = 0;
  readonly tree: QueueTree;
  readonly dispatcher: Dispatcher;
  private readonly run: RunContext;
  private readonly accounting: Accounting;
  private readonly bandwidth: Bandwidth;

  constructor(
    readonly id: number,
    shared: TreeContext & { readonly bandwidth: Bandwidth },
    createScheduler: CreateScheduler,
  ) {
    this.run = shared.run;
    this.accounting = shared.accounting;
    this.bandwidth = shared.bandwidth;
    this.tree = new QueueTree(this, shared, createScheduler);
    this.dispatcher = new Dispatcher(this, this.tree);
  }

  get root(): RunQueue {
    return this.tree.root;
  }

  /** The total weight that is runnable in the root queue. */
  get load(): number {
    return this.tree.root.load;
  }

  /** The root queue, and then each group's. */
  get queues(): RunQueue[] {
    return [this.tree.root, ...this.tree.groupQueues];
  }

  get groupEntities(): readonly GroupEntity[] {
    return this.tree.groupEntities;
  }

  queueOf(entity: Entity): RunQueue {
    return this.tree.queueOf(entity);
  }

  queueOwnedBy(group: GroupEntity): RunQueue {
    return this.tree.queueOwnedBy(group);
  }

  /** Whether the entity is the running job, or a group above that job. */
  isRunning(entity: Entity): boolean {
    const { isOnCpu, running } = this.queueOf(entity);
    return isOnCpu && running === entity && this.running !== undefined;
  }

  /** Gives the ms that has just ended to the running job, and charges that job and the groups above it. */
  charge(): void {
    const job = this.running;
    if (!job) return;
    const start = this.run.now - 1;
    if (job !== this.previous) {
      this.accounting.recordSwitch(job, this.previous, start);
      this.previous = job;
    }
    this.accounting.recordTick(job, start);
    this.dispatcher.charge(job);
    if (job.parent) this.bandwidth.charge(job, start);
  }

  /** A turn that is ending closes the accounts of its groups, before an event can change the weights. */
  closeEndingTurn(): void {
    if (this.needResched && this.previous?.parent) this.dispatcher.updateRunningPath();
  }

  /** Finds out whether the running job's turn is over, and whether a quota above the job has run out. */
  checkTurn(job: Job): void {
    const { now } = this.run;
    this.dispatcher.checkTurn(job);
    if (job.parent && (this.root.scheduler.isTimerTick?.(now) ?? true)) this.bandwidth.check(job, now, 'running');
  }

  /** The running job gives up its turn, and stays runnable. */
  yield(job: Job): void {
    // The turn ends whatever the check finds, but a kernel brings its accounts up to date as it checks.
    this.checkTurn(job);
    this.tree.change(job, 'yield', job.state);
    job.requests?.open(this.run.now);
    this.needResched = true;
  }

  /** The job arrives or wakes. If it has slept on another CPU, `entrance` says what this CPU's policy is told. */
  enter(job: Job, entrance?: Entrance): void {
    const kind = job.state === 'pending' ? 'arrive' : 'wake';
    this.admit(job, kind, entrance ?? kind);
  }

  /** The job falls asleep, finishes or is killed. A job can be killed in its sleep, so it need not be runnable. */
  leave(job: Job, how: Departure): void {
    const { now } = this.run;
    const wasQueued = job.isQueued;
    if (isRunnable(job)) {
      this.accounting.beforeLeaving(job, now);
      this.jobsChangedAt = now;
    }
    this.tree.change(job, how, STATE_AFTER[how]);
    this.dispatcher.leave(job, how);
    if (wasQueued) this.bandwidth.check(job, now, 'leaving');
  }

  /** A runnable job leaves for another CPU: Linux's `detach_task`. It counts as asleep until it is attached there. */
  detach(job: Job): void {
    const { now } = this.run;
    this.jobsChangedAt = now;
    this.tree.change(job, 'detach', 'asleep');
    this.dispatcher.leave(job, 'move');
    this.bandwidth.check(job, now, 'leaving');
  }

  /** The other half of a move: Linux's `attach_task`. */
  attach(job: Job, entrance: Entrance): void {
    this.admit(job, 'attach', entrance);
  }

  reweigh(entity: Entity, weight: number): void {
    const oldWeight = entity.weight;
    const queue = this.queueOf(entity);
    this.tree.change(entity, 'reweigh', entity.state, weight);
    // A group that has never had a runnable job is pending, and no scheduler has heard of it.
    if (entity.state !== 'pending') queue.scheduler.reweigh?.(entity, queue, oldWeight);
  }

  /** Chooses the job for the next turn: Linux's `schedule`. */
  schedule(): void {
    const { previous } = this;
    if (previous && previous.cpuId !== this.id) this.endSegment();
    else if (previous?.parent) this.bandwidth.check(previous, this.run.now, 'running');
    if (this.dispatcher.delayedCount > 0) this.dropDelayed();
    this.dispatcher.pick();
    if (this.run.fault) this.running = undefined;
    if (!this.running) this.endSegment();
  }

  /** Calls the `idle` hook of the queue in which an entity has changed, if nothing there is runnable. */
  reportIfIdle(changed: Entity): void {
    const { now } = this.run;
    const queue = this.queueOf(changed);
    if (queue.runnableCount > 0 || queue.idledAt === now) return;
    queue.idledAt = now;
    queue.scheduler.idle?.(queue);
    // The pick of this instant has been made, so a `resched` from that hook has no turn to end.
    this.needResched = false;
  }

  endDelay(entity: Entity): void {
    this.dispatcher.leave(entity, 'sleep');
    if (isJob(entity)) this.bandwidth.check(entity, this.run.now, 'leaving');
  }

  /** The job that ran last has been replaced by none, or has moved away. */
  private endSegment(): void {
    if (this.previous) this.accounting.recordStop(this.previous, this.run.now);
    this.previous = undefined;
  }

  private admit(job: Job, kind: Entrance | 'attach', entrance: Entrance): void {
    const { now } = this.run;
    this.jobsChangedAt = now;
    this.bandwidth.check(job, now, 'entering');
    this.tree.change(job, kind, 'runnable');
    job.entrance = entrance;
    if (kind !== 'attach') this.accounting.afterEntering(job, now);
    this.dispatcher.enter(job);
  }

  /**
   * A delayed entity is asleep but still in its queue, and never runs. When a pick would choose it, it leaves its
   * queue, and the pick starts again.
   */
  private dropDelayed(): void {
    for (let entity = this.dispatcher.nextDelayed(); entity; entity = this.dispatcher.nextDelayed())
      this.endDelay(entity);
  }
}
