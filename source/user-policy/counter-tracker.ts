import type { Value } from '../engine/contract.ts';
import type { Entity } from '../engine/entity.ts';
import type { CounterBars } from '../policies/explanation.ts';

/** Whole numbers up to this are taken for levels or positions in a list, and not for a running total. */
const MAX_LEVEL = 10;

/**
 * The first column in a user's `show` is taken to be the policy's counter, as the pass is stride's. Nothing says what
 * that number means, so this class follows it through the run to learn how to draw its bars.
 */
export class CounterTracker {
  // These three are indexed by the entity's index in its queue.
  private readonly valuesAtJoin: Value[] = [];
  /** NaN for an entity that has not been picked since it joined. */
  private readonly valuesAtPick: number[] = [];
  /** How far the counter moved between the entity's last two picks. */
  private readonly steps: number[] = [];

  private joinedSincePick: Entity[] = [];

  private lowest = 0;
  private highest = 0;
  private hasFallen = false;
  private hasFraction = false;

  recordJoin(entity: Entity, value: Value): void {
    this.valuesAtJoin[entity.index] = value;
    this.valuesAtPick[entity.index] = Number.NaN;
    this.joinedSincePick.push(entity);
    this.widenRange(value);
  }

  /**
   * A pick may move up an entity that has joined at the same instant, as round robin does. The screen shows the state
   * after the pick, so the lower value is the one to speak of. A pass that the pick has advanced is left as it was.
   */
  settleJoins(now: number, counterOf: (entity: Entity) => Value): void {
    if (this.joinedSincePick.length === 0) return;
    for (const entity of this.joinedSincePick.filter(({ joinedAt }) => joinedAt === now)) {
      const value = counterOf(entity);
      if (Number(value) < Number(this.valuesAtJoin[entity.index])) this.valuesAtJoin[entity.index] = value;
    }
    this.joinedSincePick = [];
  }

  recordPick(entity: Entity, value: Value): void {
    const change = Number(value) - this.valuesAtPick[entity.index];
    if (Number.isFinite(change)) this.steps[entity.index] = Math.abs(change);
    if (change < 0) this.hasFallen = true;
    this.valuesAtPick[entity.index] = Number(value);
    this.widenRange(value);
  }

  /** The entity's counter when it last arrived or woke. */
  valueAtJoin(entity: Entity): Value {
    return this.valuesAtJoin[entity.index];
  }

  /** A running total, such as a pass, gets a scale that follows it. Any other number gets a scale that includes 0. */
  get bars(): CounterBars {
    return {
      kind: 'counter',
      step: (entity) => this.steps[entity.index] ?? 0,
      span: () => (this.isRunningTotal ? undefined : [this.lowest, this.highest]),
    };
  }

  private get isRunningTotal(): boolean {
    return !this.hasFallen && (this.hasFraction || this.highest > MAX_LEVEL);
  }

  private widenRange(value: Value): void {
    if (typeof value !== 'number' || !Number.isFinite(value)) return;
    this.lowest = Math.min(this.lowest, value);
    this.highest = Math.max(this.highest, value);
    if (!Number.isInteger(value)) this.hasFraction = true;
  }
}
