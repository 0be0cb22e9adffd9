import { FLOAT_ZERO, type Job } from './job.ts';

/**
 * Ideal sharing without a loop over jobs. This virtual clock gains 1/W in each busy ms, so a job is due its weight
 * times what the clock gained while it was runnable. In a group's queue, `now` is what the group itself has been due.
 */
export class FairClock {
  // The reading at `since` is base + error. Weights reach 10^9, and would magnify a rounding error that was dropped.
  private base = FLOAT_ZERO;
  private error = FLOAT_ZERO;
  private since = 0;
  private load = 0;

  /** The job's due at `now`. */
  due(job: Job, now: number): number {
    if (job.state !== 'runnable') return job.fair;
    const gained = this.base - job.fairSince + (this.error - job.fairSinceError) + (now - this.since) / this.load;
    return job.fair + job.weight * gained;
  }

  /** Banks the job's due, before a change to its state or weight that leaves a total weight of `load`. */
  settle(job: Job, now: number, load: number): void {
    job.fair = this.due(job, now);
    if (this.load > 0) this.add((now - this.since) / this.load);
    this.since = now;
    this.load = load;
    job.fairSince = this.base;
    job.fairSinceError = this.error;
  }

  /** Compensated summation: what does not fit in `base` goes to `error`. */
  private add(gain: number): void {
    const sum = this.base + gain;
    this.error += this.base >= gain ? this.base - sum + gain : gain - sum + this.base;
    this.base = sum;
  }
}
