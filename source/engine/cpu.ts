import type { Departure } from './contract.ts';
import { Dispatcher } from './dispatcher.ts';
import { type Entity, type GroupEntity, isJob, isRunnable, type Job } from './entity.ts';
import { Bandwidth } from './groups/bandwidth.ts';
import type { Accounting } from './metrics/accounting.ts';
import { QueueTree } from './queue-tree.ts';
import type { RunContext } from './run-context.ts';
import type { CpuState, CreateScheduler, RunQueue } from './run-queue.ts';

const STATE_AFTER = { sleep: 'asleep', finish: 'finished', kill: 'killed' } as const;

/**
 * All that belongs to one CPU, as Linux's `struct rq` is. It has three parts: `tree` knows what is runnable in each run
 * queue, `dispatcher` calls the policy, and `bandwidth` enforces quotas. The methods here use the three in the right
 * order, and `Simulation` decides when each method is called.
 */
export class Cpu implements CpuState {
  running: Job | undefined = undefined;
  needResched = false;
  readonly tree: QueueTree;
  readonly dispatcher: Dispatcher;
  readonly bandwidth: Bandwidth;

  constructor(
    private readonly run: RunContext,
    private readonly accounting: Accounting,
    createScheduler: CreateScheduler,
  ) {
    this.tree = new QueueTree(run, this, accounting, createScheduler);
    this.dispatcher = new Dispatcher(this, this.tree);
    this.bandwidth = new Bandwidth(this.tree, this.dispatcher);
  }

  get root(): RunQueue {
    return this.tree.root;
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

  /** Charges the job, and the groups above it, for the ms that has just ended. */
  charge(job: Job): void {
    this.dispatcher.charge(job);
    if (job.parent) this.bandwidth.charge(job, this.run.now - 1);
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
    this.needResched = true;
  }

  /** The job arrives or wakes. */
  enter(job: Job): void {
    const { now } = this.run;
    this.bandwidth.check(job, now, 'entering');
    this.tree.change(job, job.state === 'pending' ? 'arrive' : 'wake', 'runnable');
    this.accounting.afterEntering(job, now);
    this.dispatcher.enter(job);
  }

  /** The job falls asleep, finishes or is killed. A job can be killed in its sleep, so it need not be runnable. */
  leave(job: Job, how: Departure): void {
    const { now } = this.run;
    const wasRunnable = isRunnable(job);
    const wasQueued = job.isQueued;
    this.tree.change(job, how, STATE_AFTER[how]);
    if (wasRunnable) this.accounting.afterLeaving(job, now);
    this.dispatcher.leave(job, how);
    if (wasQueued) this.bandwidth.check(job, now, 'leaving');
  }

  reweigh(entity: Entity, weight: number): void {
    const oldWeight = entity.weight;
    const queue = this.queueOf(entity);
    this.tree.change(entity, 'reweigh', entity.state, weight);
    // A group that has never had a runnable job is pending, and no scheduler has heard of it.
    if (entity.state !== 'pending') queue.scheduler.reweigh?.(entity, queue, oldWeight);
  }

  /** Chooses the job for the next turn: Linux's `schedule`. `previous` is the job that ran up to this instant. */
  schedule(previous: Job | undefined): void {
    if (previous?.parent) this.bandwidth.check(previous, this.run.now, 'running');
    if (this.dispatcher.delayedCount > 0) this.dropDelayed();
    this.dispatcher.pick();
    if (this.run.fault) this.running = undefined;
  }

  /** Calls the `idle` hook of each queue in which one of these entities has changed, if nothing there is runnable. */
  reportIdleQueues(changed: readonly Entity[]): void {
    const { now } = this.run;
    for (const entity of changed) {
      const queue = this.queueOf(entity);
      if (queue.runnableCount > 0 || queue.idledAt === now) continue;
      queue.idledAt = now;
      queue.scheduler.idle?.(queue);
    }
    // The pick of this instant has been made, so a `resched` from that hook has no turn to end.
    this.needResched = false;
  }

  endDelay(entity: Entity): void {
    this.dispatcher.leave(entity, 'sleep');
    if (isJob(entity)) this.bandwidth.check(entity, this.run.now, 'leaving');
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
