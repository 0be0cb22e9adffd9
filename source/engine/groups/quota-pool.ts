import type { Limit } from '../workload.ts';
import { PeriodCounts } from './period-counts.ts';

/** A CPU on which the group is throttled, and the ms by which it overran. */
interface ThrottledCpu {
  readonly cpuId: number;
  readonly debt: number;
}

/**
 * The CPU time that a group may still use in this period, on all the CPUs together: Linux's `cfs_bandwidth`. At each
 * multiple of `period` the pool is set back to `quotaMs`, and whatever was left is lost.
 */
export class QuotaPool {
  /** The ms of CPU in each period: Infinity for a group with no limit. */
  quotaMs: number;
  period: number;
  /** When the quota and the period were last set. */
  setAt = 0;
  /** In the order in which they were throttled: Linux's `throttled_cfs_rq`. */
  readonly throttled: ThrottledCpu[] = [];
  hasThrottled = false;
  /** When the time that CPUs have given back is to be handed to the throttled ones, if any is: `slack_timer`. */
  slackAt: number | undefined = undefined;
  readonly periods: PeriodCounts;
  /**
   * When `remaining` goes out of date. The pool is refilled only when it is used, so that an idle group costs nothing.
   */
  expiresAt = 0;
  private remaining = 0;
  /** How many CPUs have been promised the ms that starts at `promisedAt`. */
  private promised = 0;
  private promisedAt = -1;

  constructor({ quota, period }: Limit) {
    this.quotaMs = quota;
    this.period = period;
    this.periods = new PeriodCounts(quota < Infinity ? period : undefined);
  }

  /** Starts afresh with a full pool, as a write to `cpu.max` does. */
  reset({ quota, period }: Limit, now: number): void {
    this.quotaMs = quota;
    this.period = period;
    this.setAt = now;
    this.slackAt = undefined;
    this.expiresAt = 0;
    this.periods.setPeriod(quota < Infinity ? period : undefined, now);
  }

  left(now: number): number {
    return now < this.expiresAt ? this.remaining : this.quotaMs;
  }

  /** Sets the next ms aside for one CPU, which will take that ms once it has run. */
  promise(now: number): void {
    this.promised = now === this.promisedAt ? this.promised + 1 : 1;
    this.promisedAt = now;
  }

  unpromised(now: number): number {
    return this.left(now) - (now === this.promisedAt ? this.promised : 0);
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
