import { NICE_0_WEIGHT } from '../../engine/nice.ts';

/**
 * A pass or a vruntime. Adding up a rounded step would drift, so the value is worked out afresh from a base and the
 * number of steps since.
 */
export class Counter {
  value = 0;
  private base = 0;
  private steps = 0;

  /** Adds top / bottom, which must be the same step every time until the next `set`. */
  add(top: number, bottom: number): void {
    this.steps++;
    this.value = this.base + (this.steps * top) / bottom;
  }

  set(value: number): void {
    this.value = value;
    this.base = value;
    this.steps = 0;
  }

  /** Counts on from the present value. It is needed whenever the step changes. */
  rebase(): void {
    this.set(this.value);
  }
}

/** Real time as the vruntime that it costs a job of this weight. */
export function toVruntime(ms: number, weight: number): number {
  return (ms * NICE_0_WEIGHT) / weight;
}
