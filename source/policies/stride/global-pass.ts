import type { Entity } from '../../engine/entity.ts';
import { Counter } from '../common/counter.ts';

/**
 * Waldspurger and Weihl's rule for newcomers. The global pass is that of an imaginary job which holds every ticket and
 * always runs. A job that leaves saves how far it stood from it: its remain.
 */
export class GlobalPass extends Counter {
  readonly remain: number[] = [];

  /** The pass of a job that comes in. A new one has saved nothing, and starts a stride ahead. */
  enter(job: Entity, stride: number): number {
    this.rebase();
    return this.value + (this.remain[job.index] ?? stride);
  }

  leave(job: Entity, pass: number): void {
    this.rebase();
    this.remain[job.index] = pass - this.value;
  }

  /** A job's pass once its weight has changed: its remain stretches as its stride does. */
  rescale(job: Entity, pass: number, oldWeight: number): number {
    this.rebase();
    const ratio = oldWeight / job.weight;
    if (job.state !== 'asleep') return this.value + (pass - this.value) * ratio;
    this.remain[job.index] *= ratio;
    return pass;
  }
}
