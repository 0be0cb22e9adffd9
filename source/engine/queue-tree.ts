import { type Entity, GroupEntity, isJob, isRunnable, type Job, type JobState } from './entity.ts';
import type { EntityChange } from './entity-change.ts';
import { ExactQuota } from './groups/exact-quota.ts';
import type { Group } from './groups/group.ts';
import { KernelQuota } from './groups/kernel-quota.ts';
import type { Accounting } from './metrics/accounting.ts';
import type { RunContext } from './run-context.ts';
import { type CpuState, type CreateScheduler, RunQueue } from './run-queue.ts';

const QUOTA_MODELS = { exact: ExactQuota, kernel: KernelQuota };

/** What the trees of all the CPUs share. */
export interface TreeContext {
  readonly run: RunContext;
  readonly accounting: Accounting;
  /** Is told whenever the weight that is runnable inside a group may have changed. */
  readonly groupWeights: { update(group: GroupEntity): void };
}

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
    private readonly cpu: CpuState,
    private readonly context: TreeContext,
    private readonly createScheduler: CreateScheduler,
  ) {
    this.root = new RunQueue(context.run, cpu, undefined, undefined, createScheduler);
  }

  /** A group's entity on this CPU: Linux's `tg->se[cpu]`. */
  entityOf(group: Group): GroupEntity {
    return this.groupEntities[group.index];
  }

  /** The queue in which an entity waits, or would if it were on this CPU: Linux's `cfs_rq_of`. */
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

  /** Makes a job that is in no queue belong to another CPU's tree. */
  handOver(job: Job, to: QueueTree): void {
    if (to === this) return;
    const oldList = this.queueOf(job).entities;
    const newList = to.queueOf(job).entities;
    oldList.splice(oldList.indexOf(job), 1);
    newList.splice(newList.findLastIndex(({ index }) => index < job.index) + 1, 0, job);
    job.parent &&= to.entityOf(job.parent.group);
    job.cpuId = to.cpu.id;
  }

  /** Every change to an entity's state passes through here, so that the counts, the accounts and the groups follow. */
  change(entity: Entity, kind: EntityChange['kind'], state: JobState, weight = entity.weight): void {
    // An idle CPU looks for work after any change to its queues.
    if (!this.cpu.running) this.cpu.needResched = true;
    this.apply(entity, kind, state, weight);
    for (let group = entity.parent; group; group = group.parent) {
      this.context.groupWeights.update(group);
      this.followMembers(group);
    }
  }

  /** The record of a change that is about to be made. */
  describeChange(entity: Entity, kind: EntityChange['kind'], weight: number): EntityChange {
    const { id, cpuId: cpu, state: oldState, weight: oldWeight } = entity;
    const enters = kind === 'arrive' || kind === 'wake' || kind === 'attach';
    const placement = enters && isJob(entity) ? entity.placement : undefined;
    return { at: this.context.run.now, id, kind, cpu, placement, oldState, oldWeight, weight };
  }

  /** The group stops being runnable. The jobs below it stay runnable, but no longer count in the queues above it. */
  throttle(group: GroupEntity, now: number): void {
    this.context.accounting.throttledTime.beforeChange(group, now);
    group.quota.throttle(now);
    this.countJobs(this.queueOf(group), 0, -this.queueOwnedBy(group).unthrottledJobCount);
    this.change(group, 'throttle', stateWhileOut(group));
  }

  /** The group is runnable again, unless all its members have left in the meantime. */
  release(group: GroupEntity, now: number): void {
    this.context.accounting.throttledTime.beforeChange(group, now);
    group.quota.release(now);
    this.countJobs(this.queueOf(group), 0, this.queueOwnedBy(group).unthrottledJobCount);
    this.change(group, 'release', this.canRun(group) ? 'runnable' : stateWhileOut(group));
  }

  private apply(entity: Entity, kind: EntityChange['kind'], state: JobState, weight: number): void {
    const { run, accounting } = this.context;
    const { now } = run;
    const queue = this.queueOf(entity);
    const oldState = entity.state;
    run.changes.push(this.describeChange(entity, kind, weight));
    accounting.beforeChange(entity, now);
    queue.update(entity, state, weight);
    accounting.afterChange(entity, queue.load);
    if (state === oldState) return;

    if (state === 'runnable') entity.entrance = oldState === 'pending' ? 'arrive' : 'wake';
    else entity.leftAt = now;
    if (oldState === 'pending') entity.arrive = now;
    if (isJob(entity)) {
      const added = Number(state === 'runnable') - Number(oldState === 'runnable');
      this.countJobs(queue, added, added);
    }
  }

  /**
   * Finds or makes a group's entity. Its parent's is made first, because a new scheduler may look at its parent queue.
   */
  private entityFor(group: Group): GroupEntity {
    const existing = this.groupEntities[group.index];
    if (existing) return existing;
    const parent = group.parent && this.entityFor(group.parent);
    const quota = new QUOTA_MODELS[this.root.scheduler.quotaModel ?? 'exact'](group.pool, this.cpu.id);
    const entity = new GroupEntity(group, quota, parent);
    this.groupQueues[group.index] = new RunQueue(
      this.context.run,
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
    if (isRunnable(group)) this.apply(group, 'sleep', 'asleep', group.weight);
    else this.apply(group, group.state === 'pending' ? 'arrive' : 'wake', 'runnable', group.weight);
  }

  /**
   * Adds to the counts of jobs in a queue and in all those above it. Unthrottled jobs count only up to a throttled
   * group.
   */
  private countJobs(queue: RunQueue, runnable: number, unthrottled: number): void {
    if (runnable !== 0) queue.owner?.group.pool.periods.addJobs(runnable, queue.now);
    queue.runnableJobCount += runnable;
    queue.unthrottledJobCount += unthrottled;
    if (queue.parent) this.countJobs(queue.parent, runnable, queue.owner?.quota.isThrottled ? 0 : unthrottled);
  }
}

/** Other CPUs can spend a quota before the group has had a job on this one. The group then has still not arrived. */
function stateWhileOut({ state }: GroupEntity): JobState {
  return state === 'pending' ? state : 'asleep';
}

/**
 * Gives each entity its index, and lists it in its queue. A group stands where its first job does, so a job added at
 * the end moves no other.
 */
export function assignIndexes(jobs: readonly Job[], trees: readonly QueueTree[]): void {
  const copiesOf = (entity: Entity): Entity[] =>
    isJob(entity) ? [entity] : trees.map((tree) => tree.entityOf(entity.group));
  const entities = [...jobs, ...trees[0].groupEntities];
  for (const { root, groupQueues } of trees) for (const queue of [root, ...groupQueues]) queue.entities.length = 0;
  for (const copy of entities.flatMap(copiesOf)) copy.index = -1;

  const memberCounts = new Map<Group | undefined, number>();
  for (const first of entities) {
    for (let entity: Entity | undefined = first; entity && entity.index < 0; entity = entity.parent) {
      const index = memberCounts.get(entity.parent?.group) ?? 0;
      memberCounts.set(entity.parent?.group, index + 1);
      for (const copy of copiesOf(entity)) {
        copy.index = index;
        trees[copy.cpuId].queueOf(copy).entities.push(copy);
      }
    }
  }
}
