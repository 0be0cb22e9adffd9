// A counter is the number by which a policy keeps track of a job's CPU time: a pass or a vruntime.
import { type Entity, isOnFirstCpu } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';

/**
 * A pass or a vruntime that does not drift. Adding a rounded step again and again would let the errors pile up, so the
 * value is worked out afresh from a base and the number of steps taken since the base was set.
 */
export class Counter {
  /** The pass or the vruntime. Change it only through the methods. */
  value = 0;
  private base = 0;
  private steps = 0;

  /** Adds a step of numerator / denominator. Every step must be the same until the next `set` or `rebase`. */
  add(numerator: number, denominator: number): void {
    this.steps++;
    this.value = this.base + (this.steps * numerator) / denominator;
  }

  set(value: number): void {
    this.value = value;
    this.base = value;
    this.steps = 0;
  }

  /** Makes the present value the base, so that the step can change, as it does with a new weight. */
  rebase(): void {
    this.set(this.value);
  }
}

/** The vruntime that some ms of CPU cost a job of this weight: Linux's `calc_delta_fair`. */
export function toVruntime(ms: number, weight: number): number {
  return (ms * NICE_0_WEIGHT) / weight;
}

/**
 * The pass that the scenario gave a job to start from, in place of the rule for newcomers. It counts only on the job's
 * first CPU, and a group is given none.
 */
export function givenPass(entity: Entity): number | undefined {
  return isOnFirstCpu(entity) ? entity.startingPass : undefined;
}

/** The same as `givenPass`, for a vruntime. */
export function givenVruntime(entity: Entity): number | undefined {
  return isOnFirstCpu(entity) ? entity.startingVruntime : undefined;
}
