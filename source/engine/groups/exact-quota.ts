import { type QueueCounts, Quota, type QuotaCheck } from './quota.ts';

/**
 * The quota of the textbook policies and of users' own. Each ms comes straight from the pool, so a group is throttled
 * the instant that the pool is empty, and the next refill always releases it.
 */
export class ExactQuota extends Quota {
  readonly inHand = 0;

  charge(time: number): void {
    this.pool.refillIfDue(time);
    this.pool.take(1);
  }

  /** A group whose last job has just left is not throttled, since it wants no more time. */
  check(now: number, occasion: QuotaCheck, queue: QueueCounts): boolean {
    this.pool.refillIfDue(now);
    const wantsCpu = queue.runnableJobCount > 0 || occasion === 'entering';
    return wantsCpu && this.pool.left(now) <= 0;
  }

  isSpentForAll(now: number): boolean {
    return this.pool.unpromised(now) <= 0;
  }

  shieldsAncestors(): boolean {
    return false;
  }

  refill(now: number): boolean {
    this.pool.refillIfDue(now);
    return true;
  }

  /** Nothing is kept outside the pool, so nothing is ever given back. */
  hasSlack(): boolean {
    return false;
  }

  /** For the same reason, there is nothing to forget. */
  reset(): void {}
}
