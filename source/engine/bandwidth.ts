import type { Dispatcher } from './dispatcher.ts';
import { groupId } from './group.ts';
import { Heap, type HeapItem } from './heap.ts';
import type { Group, Job } from './job.ts';
import type { Tree } from './tree.ts';
import type { Limit } from './workload.ts';

/** Throttles the groups that have used their quota, and releases them at a refill. */
export class Bandwidth {
  /** The next refill of each throttled group, by time and then in scenario order. */
  private readonly refills = new Heap<HeapItem>();

  constructor(
    private readonly tree: Tree,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** Charges the job that ran up to `now`, if any did, and makes the refills that are due. */
  advance(job: Job | undefined, now: number): void {
    for (let group = job?.group; group; group = group.group) group.quota.charge(now - 1);
    for (let due = this.refills.lowest; due && due.value === now; due = this.refills.lowest) {
      const group = this.tree.groups[due.rank];
      this.cancelRefill(group);
      if (group.quota.repay(now)) this.release(group);
      else this.awaitRefill(group, now);
    }
  }

  /** Settles the quotas above a job, from the bottom up. As a job enters or leaves, a kernel stops at the first throttled one. */
  settle(job: Job, now: number, when: 'running' | 'entering' | 'leaving'): void {
    for (let { group } = job; group; group = group.group) {
      const { quota } = group;
      const { size, busy } = this.tree.inside(group);
      const isEmpty = quota.isExact ? busy === 0 && when !== 'entering' : size === 0;
      if (!quota.isThrottled && quota.settle(now, isEmpty)) this.throttle(group, now);
      if (quota.isThrottled && !quota.isExact && when !== 'running') return;
    }
  }

  setLimit(group: Group, limit: Limit, now: number): void {
    group.quota.reset(limit, now);
    this.tree.change(group, 'limit', group.state);
    this.cancelRefill(group);
    if (group.quota.isThrottled) this.release(group);
  }

  private throttle(group: Group, now: number): void {
    if (this.tree.inside(group).isActive) this.dispatcher.updatePath();
    this.tree.setThrottled(group, true);
    this.dispatcher.leave(group, 'throttle');
    this.awaitRefill(group, now);
  }

  private release(group: Group): void {
    this.tree.setThrottled(group, false);
    this.dispatcher.release(group);
  }

  private awaitRefill({ id, quota }: Group, now: number): void {
    quota.alarm = { value: quota.nextRefill(now), rank: groupId(id), slot: 0 };
    this.refills.insert(quota.alarm);
  }

  private cancelRefill({ quota }: Group): void {
    if (quota.alarm) this.refills.remove(quota.alarm);
    quota.alarm = undefined;
  }
}
