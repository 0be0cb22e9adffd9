import { type QueueCounts, Quota, type QuotaCheck } from './quota.ts';

/** The ms that a CPU takes from the pool at a time: `sched_cfs_bandwidth_slice`. */
const BANDWIDTH_SLICE = 5;
/** The ms that an empty queue keeps when it gives the rest back: `min_cfs_rq_runtime`. */
const KEPT_WHEN_EMPTY = 1;
/** Time that is given back is gathered for this many ms before it is handed out again: `cfs_bandwidth_slack_period`. */
const SLACK_DELAY = 5;
/** It is not handed out if the refill is nearer than this: `min_bandwidth_expiration`. */
const MIN_TO_REFILL = 2;

/**
 * Linux's quota. A CPU takes a few ms from the pool at a time, and spends those. The kernel checks only at a timer
 * tick, at a pick, and as a job enters or leaves. So a group can overrun, and must pay that debt from later refills.
 */
export class KernelQuota extends Quota {
  /** `runtime_remaining`. */
  inHand = 0;

  /** Running costs only the time in hand, however little of that there is: `account_cfs_rq_runtime`. */
  charge(time: number): void {
    this.pool.refillIfDue(time);
    this.inHand--;
  }

  /**
   * `assign_cfs_rq_runtime` tops up the time in hand, and `return_cfs_rq_runtime` gives back what an empty queue has.
   */
  check(now: number, _occasion: QuotaCheck, queue: QueueCounts): boolean {
    this.pool.refillIfDue(now);
    if (this.inHand <= 0) this.bringInHandTo(BANDWIDTH_SLICE);
    if (queue.queuedCount === 0 && this.inHand > KEPT_WHEN_EMPTY) this.giveBack(now);
    return this.inHand <= 0;
  }

  /** Each CPU goes on with the time that it has in hand, even once the pool is empty. */
  isSpentForAll(): boolean {
    return false;
  }

  /** `enqueue_task_fair` and `dequeue_task_fair` stop climbing at the first throttled group. */
  shieldsAncestors(occasion: QuotaCheck): boolean {
    return this.isThrottled && occasion !== 'running';
  }

  /** `distribute_cfs_runtime`: the debt is paid first, and the group is released only if the pool has time left. */
  refill(now: number): boolean {
    this.pool.refillIfDue(now);
    this.bringInHandTo(0);
    return this.pool.left(now) > 0;
  }

  reset(): void {
    this.inHand = 0;
  }

  /** `do_sched_cfs_slack_timer`: the other CPUs may have taken what was given back before the timer fires. */
  hasSlack(now: number): boolean {
    return this.pool.left(now) > BANDWIDTH_SLICE;
  }

  /**
   * What one CPU gives back can release the group on another, so `start_cfs_slack_bandwidth` sets a timer for that.
   * Without it, a server whose threads each take a slice for a short request would stall with time still in its pool.
   */
  private giveBack(now: number): void {
    const { pool } = this;
    this.bringInHandTo(KEPT_WHEN_EMPTY);
    const isRefillNear = pool.nextRefill(now) - now < SLACK_DELAY + MIN_TO_REFILL;
    if (pool.throttled.length > 0 && this.hasSlack(now) && !isRefillNear) pool.slackAt ??= now + SLACK_DELAY;
  }

  /** Moves time from the pool, or back to it, as far as the pool allows. */
  private bringInHandTo(ms: number): void {
    this.inHand += this.pool.take(ms - this.inHand);
  }
}
