import type { Entity } from '../../engine/entity.ts';
import { Counter } from '../common/counter.ts';

/**
 * The rule `join=global`, from Waldspurger and Weihl's paper on stride scheduling. The global pass is the pass of an
 * imaginary job that holds every ticket and always runs. A job that leaves saves how far its pass stood above the
 * global pass, which the paper calls its remain, and comes back at that same distance. So sleeping neither gains nor
 * loses a job anything.
 *
 * Each method begins with `rebase`, because the total of the tickets has changed, and with it the global pass's step.
 */
export class GlobalPass extends Counter {
  /** Each job's remain, by the job's index. */
  readonly remain: number[] = [];

  /** Returns the pass for a job that arrives or wakes. A new job has no remain, and starts one stride ahead. */
  enter(job: Entity, stride: number): number {
    this.rebase();
    return this.value + (this.remain[job.index] ?? stride);
  }

  leave(job: Entity, pass: number): void {
    this.rebase();
    this.remain[job.index] = pass - this.value;
  }

  /** Returns the pass for a job whose tickets have changed. The job's remain is scaled just as its stride is. */
  rescale(job: Entity, pass: number, oldWeight: number): number {
    this.rebase();
    const ratio = oldWeight / job.weight;
    if (job.state !== 'asleep') return this.value + (pass - this.value) * ratio;
    this.remain[job.index] *= ratio;
    return pass;
  }
}
