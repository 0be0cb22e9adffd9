import { type Entity, GroupEntity, isJob, isRunnable, type Job, type JobState } from './entity.ts';
import type { EntityChange } from './entity-change.ts';
import { ExactQuota } from './groups/exact-quota.ts';
import type { Group } from './groups/group.ts';
import { KernelQuota } from './groups/kernel-quota.ts';
import type { Accounting } from './metrics/accounting.ts';
import type { RunContext } from './run-context.ts';
import { type CpuState, type CreateScheduler, RunQueue } from './run-queue.ts';

const QUOTA_MODELS = { exact: ExactQuota, kernel: KernelQuota };

/**
 * The run queues of one CPU. They form a tree, because a group waits in one queue and owns another. The tree records
 * what is runnable and keeps every queue's counts true. It calls no scheduler: that is the job of `Dispatcher`.
 */
export class QueueTree {
  readonly root: RunQueue;
  /** Both are indexed by the group's index. */
  readonly groupEntities: GroupEntity[] = [];
  readonly groupQueues: RunQueue[] = [];

  constructor(
    private readonly run: RunContext,
    private readonly cpu: CpuState,
    private readonly accounting: Accounting,
    private readonly createScheduler: CreateScheduler,
  ) {
    this.root = new RunQueue(run, cpu, undefined, undefined, createScheduler);
  }

  /** The queue in which an entity waits: Linux's `cfs_rq_of`. */
  queueOf({ parent }: Entity): RunQueue {
    return parent ? this.queueOwnedBy(parent) : this.root;
  }

  /** The queue in which a group's members wait: Linux's `group_cfs_rq`. */
  queueOwnedBy({ group }: GroupEntity): RunQueue {
    return this.groupQueues[group.index];
  }

  /**
   * Gives each of the run's groups an entity and a queue. Since the last call, only the end of the list may have
   * changed.
   */
  syncGroups(groups: readonly Group[]): void {
    const firstChanged = this.groupEntities.findIndex((entity, index) => entity.group !== groups[index]);
    if (firstChanged >= 0) {
      this.groupEntities.length = firstChanged;
      this.groupQueues.length = firstChanged;
    }
    for (const group of groups) this.entityFor(group);
  }

  /**
   * Lists each entity in its queue. A group stands where its first job does, so a job added at the end moves no other.
   */
  assignIndexes(jobs: readonly Job[]): void {
    const entities = [...jobs, ...this.groupEntities];
    for (const queue of [this.root, ...this.groupQueues]) queue.entities.length = 0;
    for (const entity of entities) entity.index = -1;
    for (const first of entities) {
      for (let entity: Entity | undefined = first; entity && entity.index < 0; entity = entity.parent)
        entity.index = this.queueOf(entity).entities.push(entity) - 1;
    }
  }

  /** Every change to an entity's state or weight passes through here, so that the counts and the accounts stay true. */
  change(entity: Entity, kind: EntityChange['kind'], state: JobState, weight = entity.weight): void {
    const { now, changes } = this.run;
    const queue = this.queueOf(entity);
    const { id, parent, state: oldState, weight: oldWeight } = entity;
    changes.push({ at: now, id, kind, oldState, oldWeight, weight, oldLoad: queue.load });
    queue.recount(entity, state === 'runnable', weight);
    this.accounting.beforeChange(entity, now, queue.load);
    entity.state = state;
    entity.weight = weight;
    if (state === oldState) return;

    if (state === 'runnable') entity.entrance = oldState === 'pending' ? 'arrive' : 'wake';
    else entity.leftAt = now;
    if (oldState === 'pending') entity.arrive = now;
    if (isJob(entity)) {
      const added = Number(state === 'runnable') - Number(oldState === 'runnable');
      this.countJobs(queue, added, added);
    }
    if (parent) this.followMembers(parent);
  }

  /** The group stops being runnable. The jobs below it stay runnable, but no longer count in the queues above it. */
  throttle(group: GroupEntity, now: number): void {
    this.accounting.throttledTime.beforeChange(group, now);
    group.quota.throttle(now);
    this.countJobs(this.queueOf(group), 0, -this.queueOwnedBy(group).unthrottledJobCount);
    this.change(group, 'throttle', 'asleep');
  }

  /** The group is runnable again, unless all its members have left in the meantime. */
  release(group: GroupEntity, now: number): void {
    this.accounting.throttledTime.beforeChange(group, now);
    group.quota.release(now);
    this.countJobs(this.queueOf(group), 0, this.queueOwnedBy(group).unthrottledJobCount);
    this.change(group, 'release', this.canRun(group) ? 'runnable' : 'asleep');
  }

  /**
   * Finds or makes a group's entity. Its parent's is made first, because a new scheduler may look at its parent queue.
   */
  private entityFor(group: Group): GroupEntity {
    const existing = this.groupEntities[group.index];
    if (existing) return existing;
    const parent = group.parent && this.entityFor(group.parent);
    const quota = new QUOTA_MODELS[this.root.scheduler.quotaModel ?? 'exact'](group.pool);
    const entity = new GroupEntity(group, quota, parent);
    this.groupQueues[group.index] = new RunQueue(
      this.run,
      this.cpu,
      entity,
      this.queueOf(entity),
      this.createScheduler,
    );
    this.groupEntities[group.index] = entity;
    return entity;
  }

  private canRun(group: GroupEntity): boolean {
    return this.queueOwnedBy(group).runnableCount > 0 && !group.quota.isThrottled;
  }

  /** A group wakes with its first runnable member, and falls asleep with its last. */
  private followMembers(group: GroupEntity): void {
    if (this.canRun(group) === isRunnable(group)) return;
    if (isRunnable(group)) this.change(group, 'sleep', 'asleep');
    else this.change(group, group.state === 'pending' ? 'arrive' : 'wake', 'runnable');
  }

  /**
   * Adds to the counts of jobs in a queue and in all those above it. Unthrottled jobs count only up to a throttled
   * group.
   */
  private countJobs(queue: RunQueue, runnable: number, unthrottled: number): void {
    queue.runnableJobCount += runnable;
    queue.unthrottledJobCount += unthrottled;
    if (queue.parent) this.countJobs(queue.parent, runnable, queue.owner?.quota.isThrottled ? 0 : unthrottled);
  }
}
