import { type Entity, isRunnable } from '../entity.ts';

/**
 * Ideal sharing of one CPU, without a loop over jobs. This virtual clock gains 1/W in each busy ms, so a job is due its
 * weight times what the clock gained while it was runnable. In a group's queue, `now` is what the group has been due.
 */
export class FairClock {
  // The reading at `since` is base + error. Weights reach 10^9, and would magnify a rounding error that was dropped.
  private base = 0;
  private error = 0;
  private since = 0;
  /** W, the total runnable weight from `since` on. */
  load = 0;

  /** The CPU time that the entity has been due up to `now`. */
  due(entity: Entity, now: number): number {
    const { fair, fairClockBase, fairClockError } = entity.stats;
    if (!isRunnable(entity)) return fair;
    const gained = this.base - fairClockBase + (this.error - fairClockError) + (now - this.since) / this.load;
    return fair + entity.weight * gained;
  }

  /** Saves what the entity is due so far. Call this before a change of state or weight, and set `load` after. */
  beforeChange(entity: Entity, now: number): void {
    const { stats } = entity;
    stats.fair = this.due(entity, now);
    if (this.load > 0) this.add((now - this.since) / this.load);
    this.since = now;
    stats.fairClockBase = this.base;
    stats.fairClockError = this.error;
  }

  /** Neumaier's compensated summation: the digits that do not fit in `base` go to `error`. */
  private add(gain: number): void {
    const sum = this.base + gain;
    this.error += this.base >= gain ? this.base - sum + gain : gain - sum + this.base;
    this.base = sum;
  }
}
