import type { Dispatcher } from '../dispatcher.ts';
import type { GroupEntity, Job } from '../entity.ts';
import type { QueueTree } from '../queue-tree.ts';
import { Timers } from '../timers.ts';
import type { Limit } from '../workload.ts';
import type { Group } from './group.ts';
import type { QuotaCheck } from './quota.ts';

/**
 * CPU limits, which Linux calls bandwidth control. A group has one pool of time, which all the CPUs draw on. Where the
 * group has run out it is throttled: it leaves its parent's queue on that CPU, while its own queue stays as it is. A
 * timer is set for the next refill, which releases the group unless it is still in debt. A policy enforces none of
 * this. It sees the group leave, for the reason `throttle`, and later wake.
 */
export class Bandwidth {
  /** For each group that is throttled on any CPU, by the group's index: its next refill, or before that its slack. */
  private readonly timers = new Timers();

  constructor(private readonly cpus: readonly { readonly tree: QueueTree; readonly dispatcher: Dispatcher }[]) {}

  /** Charges every group above the job for the ms that starts at `time`. */
  charge(job: Job, time: number): void {
    for (let group = job.parent; group; group = group.parent) group.quota.charge(time);
  }

  /**
   * Checks the groups above the job from the bottom up, and throttles those that have run out: `check_cfs_rq_runtime`.
   */
  check(job: Job, now: number, occasion: QuotaCheck): void {
    const { tree } = this.cpus[job.cpuId];
    for (let group = job.parent; group; group = group.parent) {
      const { quota } = group;
      if (!quota.isThrottled && quota.check(now, occasion, tree.queueOwnedBy(group))) this.throttle(group, now);
      else if (quota.pool.slackAt !== undefined) this.setTimer(group.group, now);
      if (quota.shieldsAncestors(occasion)) return;
    }
  }

  /** The job has just run. If that emptied an exact quota, the group is also throttled on the CPUs where it waits. */
  checkOtherCpus(job: Job, now: number): void {
    for (let group = job.parent; group; group = group.parent)
      if (group.quota.isSpentForAll(now)) this.throttleFrom(0, group.group, now);
  }

  /**
   * The job is about to run, and so are others on other CPUs. An exact quota promises the job its ms now. Once the last
   * ms is promised, the CPUs that have yet to pick must go without.
   */
  reserve(job: Job, now: number): void {
    for (let group = job.parent; group; group = group.parent) {
      group.quota.pool.promise(now);
      if (group.quota.isSpentForAll(now)) this.throttleFrom(job.cpuId + 1, group.group, now);
    }
  }

  /** Serves the throttled groups whose period ends now, or whose slack is due: `do_sched_cfs_period_timer`. */
  refillDue(now: number): void {
    while (this.timers.isDue(now)) this.distribute(this.cpus[0].tree.groupEntities[this.timers.takeNext()], now);
  }

  /**
   * A new limit starts with a full pool and no debt, and so releases a throttled group at once: `tg_set_cfs_bandwidth`.
   */
  setLimit(group: Group, limit: Limit, now: number): void {
    group.pool.reset(limit, now);
    for (const { tree } of this.cpus) tree.entityOf(group).quota.reset();
    const { tree } = this.cpus[0];
    tree.change(tree.entityOf(group), 'limit', tree.entityOf(group).state);
    this.timers.cancel(group.index);
    for (const entity of this.throttledEntities(group)) this.release(entity, now);
  }

  /** A group's CPUs are released in the order in which they were throttled, for as long as the pool lasts. */
  private distribute({ group, quota }: GroupEntity, now: number): void {
    const { pool } = group;
    const isRefill = pool.slackAt === undefined;
    pool.slackAt = undefined;
    if (isRefill) pool.periods.countThrottled(now);
    if (isRefill || quota.hasSlack(now))
      for (const entity of this.throttledEntities(group)) if (entity.quota.refill(now)) this.release(entity, now);
    if (pool.throttled.length > 0) this.setTimer(group, now);
  }

  /** Throttles the group wherever it has a runnable job, on the CPU of this number and on those after it. */
  private throttleFrom(firstCpu: number, group: Group, now: number): void {
    for (const { tree } of this.cpus.slice(firstCpu)) {
      const entity = tree.entityOf(group);
      if (!entity.quota.isThrottled && tree.queueOwnedBy(entity).runnableJobCount > 0) this.throttle(entity, now);
    }
  }

  /** Takes the group out of its parent's queue, and sets the timer of its next refill: `throttle_cfs_rq`. */
  private throttle(entity: GroupEntity, now: number): void {
    const { tree, dispatcher } = this.cpus[entity.cpuId];
    if (entity.quota.pool.throttled.length === 0) this.setTimer(entity.group, now);
    if (tree.queueOwnedBy(entity).isOnCpu) dispatcher.updateRunningPath();
    tree.throttle(entity, now);
    dispatcher.leave(entity, 'throttle');
  }

  /**
   * Makes the group runnable again if a member is, and hands it back to its parent's scheduler: `unthrottle_cfs_rq`.
   */
  private release(entity: GroupEntity, now: number): void {
    const { tree, dispatcher } = this.cpus[entity.cpuId];
    tree.release(entity, now);
    dispatcher.enterReleased(entity);
  }

  private throttledEntities(group: Group): GroupEntity[] {
    return group.pool.throttled.map(({ cpuId }) => this.cpus[cpuId].tree.entityOf(group));
  }

  private setTimer({ index, pool }: Group, now: number): void {
    this.timers.cancel(index);
    this.timers.set(index, pool.slackAt ?? pool.nextRefill(now));
  }
}
