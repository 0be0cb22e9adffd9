import type { QuotaPool } from './quota-pool.ts';

/** What a job below the group is doing when the group's quota is checked. */
export type QuotaCheck = 'running' | 'entering' | 'leaving';

/** The counts of the group's run queue, by which a quota tells whether the group has anything left to run. */
export interface QueueCounts {
  readonly queuedCount: number;
  readonly runnableJobCount: number;
}

/**
 * How one CPU spends a group's pool, and whether the group is throttled there. There are two ways to spend it:
 * `ExactQuota` and `KernelQuota`. `Bandwidth` decides when to ask, and acts on the answers.
 */
export abstract class Quota {
  isThrottled = false;
  /** When the group was last throttled, or -1 if it never was. */
  throttledAt = -1;
  private earlierThrottledMs = 0;

  constructor(
    readonly pool: QuotaPool,
    readonly cpuId: number,
  ) {}

  /** Pays for the ms of CPU that starts at `time`. */
  abstract charge(time: number): void;

  /** Returns true if the group has run out of time, and so must be throttled. */
  abstract check(now: number, occasion: QuotaCheck, queue: QueueCounts): boolean;

  /** Whether the group must stop on the other CPUs too, without waiting for each to find that out in a check. */
  abstract isSpentForAll(now: number): boolean;

  /** Whether the groups above this one go unchecked on this occasion. */
  abstract shieldsAncestors(occasion: QuotaCheck): boolean;

  /** The pool has been refilled, or has slack, while the group is throttled. Returns true if the group can now be released. */
  abstract refill(now: number): boolean;

  /** Whether enough time has been given back to the pool to release the group before the next refill. */
  abstract hasSlack(now: number): boolean;

  /** Forgets what this CPU has taken from the pool, because the group has been given a new limit. */
  abstract reset(): void;

  /** The ms that this CPU has taken from the pool and not yet used. Below 0, it is a debt. */
  abstract readonly inHand: number;

  get debt(): number {
    return -this.inHand;
  }

  /** The ms that the group may still use on this CPU before the next refill, if no other CPU takes any. */
  left(now: number): number {
    return this.pool.left(now) + this.inHand;
  }

  /** When a refill will release the group, if it is throttled here. The debts that come first may take several refills. */
  get releaseAt(): number {
    const { expiresAt, period, quotaMs, throttled } = this.pool;
    const debts = throttled.slice(0, throttled.indexOf(this) + 1).reduce((sum, { debt }) => sum + debt, 0);
    return expiresAt + period * Math.floor(debts / quotaMs);
  }

  throttle(now: number): void {
    this.isThrottled = true;
    this.throttledAt = now;
    this.pool.refillIfDue(now);
    this.pool.throttled.push(this);
    this.pool.hasThrottled = true;
  }

  release(now: number): void {
    this.earlierThrottledMs = this.throttledMs(now);
    this.isThrottled = false;
    this.pool.throttled.splice(this.pool.throttled.indexOf(this), 1);
  }

  /** All the time for which the group has been throttled on this CPU. */
  throttledMs(now: number): number {
    return this.earlierThrottledMs + (this.isThrottled ? now - this.throttledAt : 0);
  }

  /** The ms for which the group could run from now without being throttled. */
  maxRunTime(now: number): number {
    const { quotaMs, period } = this.pool;
    const untilRefill = this.pool.nextRefill(now) - now;
    if (this.left(now) < untilRefill) return this.left(now);
    return quotaMs < period ? untilRefill + quotaMs : Infinity;
  }
}
