/**
 * The first two counts in a cgroup's `cpu.stat`. Linux counts a period each time that the timer which refills a quota
 * fires. That timer runs while the group has work, and stops only after a whole period without any. The count is worked
 * out from when the timer started and stopped, so that a group needs no timer here unless it is throttled.
 */
export class PeriodCounts {
  /** The refills that have found the group throttled on any CPU: `nr_throttled`. */
  throttles = 0;
  private runnableJobCount = 0;
  /** The periods that were counted up to `since`, and the last time at which the timer fires if nothing changes. */
  private earlier = 0;
  private since = 0;
  private lastRefill = 0;

  /** The period is undefined while the group has no limit, and then no timer runs. */
  constructor(private period: number | undefined) {}

  /** `nr_periods`. */
  count(now: number): number {
    if (!this.period) return this.earlier;
    const refillsBy = (time: number, period: number): number => Math.floor(time / period);
    const end = Math.min(now, this.lastRefill);
    return this.earlier + Math.max(0, refillsBy(end, this.period) - refillsBy(this.since, this.period));
  }

  /** A job below the group has become runnable (1), or has stopped being so (-1). */
  addJobs(added: number, now: number): void {
    this.runnableJobCount += added;
    if (this.period) this.restart(now);
  }

  /** A refill has found the group throttled, which keeps the timer going even if the group has no work. */
  countThrottled(now: number): void {
    this.throttles++;
    this.restart(now);
  }

  setPeriod(period: number | undefined, now: number): void {
    this.restart(now);
    this.period = period;
    this.lastRefill = this.runnableJobCount > 0 ? Infinity : now;
  }

  private restart(now: number): void {
    const { period = 1 } = this;
    this.earlier = this.count(now);
    this.since = now;
    this.lastRefill = this.runnableJobCount > 0 ? Infinity : (Math.ceil(now / period) + 1) * period;
  }
}
