import type { Dispatcher } from '../dispatcher.ts';
import type { GroupEntity, Job } from '../entity.ts';
import type { QueueTree } from '../queue-tree.ts';
import { Timers } from '../timers.ts';
import type { Limit } from '../workload.ts';
import type { QuotaCheck } from './quota.ts';

/**
 * CPU limits, which Linux calls bandwidth control. A group that has used its quota is throttled: it leaves its parent's
 * queue, while its own queue stays as it is. A timer is set for the next refill, which releases the group unless it is
 * still in debt. A policy enforces none of this. It sees the group leave, for the reason `throttle`, and later wake.
 */
export class Bandwidth {
  /** The next refill of each throttled group, by the group's index. */
  private readonly refills = new Timers();

  constructor(
    private readonly tree: QueueTree,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** Charges every group above the job for the ms that starts at `time`. */
  charge(job: Job, time: number): void {
    for (let group = job.parent; group; group = group.parent) group.quota.charge(time);
  }

  /**
   * Checks the groups above the job from the bottom up, and throttles those that have run out: `check_cfs_rq_runtime`.
   */
  check(job: Job, now: number, occasion: QuotaCheck): void {
    for (let group = job.parent; group; group = group.parent) {
      const { quota } = group;
      if (!quota.isThrottled && quota.check(now, occasion, this.tree.queueOwnedBy(group))) this.throttle(group, now);
      if (quota.shieldsAncestors(occasion)) return;
    }
  }

  /**
   * Refills the throttled groups whose period ends now, and releases those that can run: `do_sched_cfs_period_timer`.
   */
  refillDue(now: number): void {
    for (let index = this.refills.takeDue(now); index !== undefined; index = this.refills.takeDue(now)) {
      const group = this.tree.groupEntities[index];
      group.quota.pool.throttles++;
      if (group.quota.refill(now)) this.release(group, now);
      else this.awaitRefill(group, now);
    }
  }

  /**
   * A new limit starts with a full pool and no debt, and so releases a throttled group at once: `tg_set_cfs_bandwidth`.
   */
  setLimit(entity: GroupEntity, limit: Limit, now: number): void {
    entity.group.pool.reset(limit, now);
    entity.quota.reset();
    this.tree.change(entity, 'limit', entity.state);
    this.refills.cancel(entity.group.index);
    if (entity.quota.isThrottled) this.release(entity, now);
  }

  /** Takes the group out of its parent's queue, and sets the timer of its next refill: `throttle_cfs_rq`. */
  private throttle(group: GroupEntity, now: number): void {
    if (this.tree.queueOwnedBy(group).isOnCpu) this.dispatcher.updateRunningPath();
    this.tree.throttle(group, now);
    this.dispatcher.leave(group, 'throttle');
    this.awaitRefill(group, now);
  }

  /**
   * Makes the group runnable again if a member is, and hands it back to its parent's scheduler: `unthrottle_cfs_rq`.
   */
  private release(group: GroupEntity, now: number): void {
    this.tree.release(group, now);
    this.dispatcher.enterReleased(group);
  }

  private awaitRefill({ group }: GroupEntity, now: number): void {
    this.refills.set(group.index, group.pool.nextRefill(now));
  }
}
