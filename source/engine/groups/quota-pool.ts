import type { Limit } from '../workload.ts';

/**
 * The CPU time that a group may still use in this period: Linux's `cfs_bandwidth`. At each multiple of `period` the
 * pool is set back to `quotaMs`, and whatever was left is lost.
 */
export class QuotaPool {
  /** The ms of CPU in each period: Infinity for a group with no limit. */
  quotaMs: number;
  period: number;
  /** When the quota and the period were last set. */
  setAt = 0;
  /** The number of refills that have found the group throttled: Linux's `nr_throttled`. */
  throttles = 0;
  /**
   * When `remaining` goes out of date. The pool is refilled only when it is used, so that an idle group costs nothing.
   */
  expiresAt = 0;
  private remaining = 0;

  constructor({ quota, period }: Limit) {
    this.quotaMs = quota;
    this.period = period;
  }

  /** Starts afresh with a full pool, as a write to `cpu.max` does. */
  reset({ quota, period }: Limit, now: number): void {
    this.quotaMs = quota;
    this.period = period;
    this.setAt = now;
    this.expiresAt = 0;
  }

  left(now: number): number {
    return now < this.expiresAt ? this.remaining : this.quotaMs;
  }

  nextRefill(now: number): number {
    return now - (now % this.period) + this.period;
  }

  refillIfDue(now: number): void {
    if (now < this.expiresAt) return;
    this.remaining = this.quotaMs;
    this.expiresAt = this.nextRefill(now);
  }

  /** Takes up to `wanted` ms, and returns how many it got. A negative amount gives time back. */
  take(wanted: number): number {
    const ms = Math.min(wanted, this.remaining);
    this.remaining -= ms;
    return ms;
  }
}
