import type { Job } from '../../engine/job.ts';
import { NICE_0_WEIGHT } from '../../engine/weights.ts';

/**
 * A pass or a vruntime: each ms of CPU adds scale / divisor. The value is worked out afresh from a base and the ms
 * since, because adding up a rounded step would drift.
 */
export interface Counter {
  value: number;
  base: number;
  ms: number;
}

export function setCounter(counter: Counter, value: number): void {
  counter.value = value;
  counter.base = value;
  counter.ms = 0;
}

/** Counts on from the present value. It is needed whenever the counter's rate changes. */
export function rebase(counter: Counter): void {
  setCounter(counter, counter.value);
}

export function advanceCounter(counter: Counter, scale: number, divisor: number): void {
  counter.ms++;
  counter.value = counter.base + (counter.ms * scale) / divisor;
}

/** Charges 1 ms to a vruntime. */
export function advanceVruntime(vruntime: Counter, job: Job): void {
  advanceCounter(vruntime, NICE_0_WEIGHT, job.weight);
}

/** Real time as the vruntime that it costs a job of this weight. */
export function virtual(ms: number, weight: number): number {
  return (ms * NICE_0_WEIGHT) / weight;
}
