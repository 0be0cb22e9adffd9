import type { HeapItem } from './heap.ts';
import type { Limit } from './workload.ts';

/** The kernel takes this many ms from the pool at a time, and an empty queue keeps one of them. */
const SLICE = 5;
const KEPT = 1;

/**
 * A group's CPU limit. An exact quota is spent straight from its pool. The kernel's is spent from the time in hand, which
 * is settled with the pool only now and then, so a group can run into debt.
 */
export class Quota {
  limit: number;
  period: number;
  /** When those were last set. */
  setAt = 0;
  isThrottled = false;
  /** When it was last throttled, and the refill that it waits for. */
  throttledAt = -1;
  alarm: HeapItem | undefined = undefined;
  /** The refills that have found it throttled: the kernel's `nr_throttled`. */
  throttles = 0;
  private throttledBefore = 0;
  private pool = 0;
  private inHand = 0;
  /** The pool is refilled only when it is looked at, so that idle groups cost nothing. */
  private refillAt = 0;

  constructor(
    { quota, period }: Limit,
    readonly isExact: boolean,
  ) {
    this.limit = quota;
    this.period = period;
  }

  /** Starts afresh, as a write to `cpu.max` does. */
  reset({ quota, period }: Limit, now: number): void {
    this.setAt = now;
    this.limit = quota;
    this.period = period;
    this.inHand = 0;
    this.refillAt = 0;
  }

  /** Pays for the ms that starts at `time`. */
  charge(time: number): void {
    this.refill(time);
    if (this.isExact) this.pool--;
    else this.inHand--;
  }

  /** Says whether the group must be throttled. */
  settle(now: number, isEmpty: boolean): boolean {
    this.refill(now);
    if (this.isExact) return this.pool <= 0 && !isEmpty;
    if (this.inHand <= 0) this.take(SLICE - this.inHand);
    if (isEmpty && this.inHand > KEPT) this.take(KEPT - this.inHand);
    return this.inHand <= 0;
  }

  /** A refill has found the group throttled. Says whether any of it is left once the debt is paid. */
  repay(now: number): boolean {
    this.throttles++;
    this.refill(now);
    this.take(-this.inHand);
    return this.pool > 0;
  }

  throttle(now: number): void {
    this.isThrottled = true;
    this.throttledAt = now;
  }

  release(now: number): void {
    this.throttledBefore = this.throttledFor(now);
    this.isThrottled = false;
  }

  throttledFor(now: number): number {
    return this.throttledBefore + (this.isThrottled ? now - this.throttledAt : 0);
  }

  /** The ms that it may still use before the next refill. Below 0, it is a debt. */
  left(now: number): number {
    return (now < this.refillAt ? this.pool : this.limit) + this.inHand;
  }

  nextRefill(now: number): number {
    return now - (now % this.period) + this.period;
  }

  /** When a throttled group runs again. A debt can take several refills to pay. */
  get releaseAt(): number {
    return this.refillAt + this.period * Math.floor(-this.inHand / this.limit);
  }

  /** The ms for which the group could run unbroken from now. */
  lasts(now: number): number {
    const untilRefill = this.nextRefill(now) - now;
    if (this.left(now) < untilRefill) return this.left(now);
    return this.limit < this.period ? untilRefill + this.limit : Infinity;
  }

  private refill(now: number): void {
    if (now < this.refillAt) return;
    this.pool = this.limit;
    this.refillAt = this.nextRefill(now);
  }

  private take(wanted: number): void {
    const ms = Math.min(wanted, this.pool);
    this.pool -= ms;
    this.inHand += ms;
  }
}
