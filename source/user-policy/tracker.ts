import type { Value } from '../engine/contract.ts';
import type { Entity } from '../engine/entity.ts';
import type { CounterBars } from '../policies/explanation.ts';

/** Up to here, whole numbers are taken for levels or places, and not for a running total. */
const SMALL = 10;

/** Follows the first number in a user's `show` through the run, to learn how to draw it. */
export class Tracker {
  /** By seat: its value when it last came in, when it was last picked, and the change since the pick before. */
  private readonly placed: Value[] = [];
  private readonly picked: number[] = [];
  private readonly steps: number[] = [];
  private low = 0;
  private high = 0;
  private hasFallen = false;
  private hasFraction = false;

  enqueued(job: Entity, value: Value): void {
    this.placed[job.index] = value;
    this.picked[job.index] = Number.NaN;
    this.see(value);
  }

  chosen(job: Entity, value: Value): void {
    const change = Number(value) - this.picked[job.index];
    if (Number.isFinite(change)) this.steps[job.index] = Math.abs(change);
    this.hasFallen ||= change < 0;
    this.picked[job.index] = Number(value);
    this.see(value);
  }

  placement(job: Entity): Value {
    return this.placed[job.index];
  }

  /** A running total, such as a pass, gets a scale that follows it. Any other number is drawn against 0. */
  get bars(): CounterBars {
    return {
      kind: 'counter',
      step: (job) => this.steps[job.index] ?? 0,
      span: () => (this.hasFallen || (!this.hasFraction && this.high <= SMALL) ? [this.low, this.high] : undefined),
    };
  }

  private see(value: Value): void {
    if (typeof value !== 'number' || !Number.isFinite(value)) return;
    this.low = Math.min(this.low, value);
    this.high = Math.max(this.high, value);
    this.hasFraction ||= !Number.isInteger(value);
  }
}
