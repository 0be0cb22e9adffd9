// The `job` and `cpu` objects that a user's hooks are given. They stand in for the engine's own entities and run queue,
// which a policy could otherwise change.

import { type InspectOptions, inspect } from 'node:util';
import type { CpuView, JobView } from '../engine/contract.ts';
import { type Entity, isJob, isRunnable } from '../engine/entity.ts';
import { nearestNice } from '../engine/nice.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import { ContractError, describeValue, notANumber } from './policy-errors.ts';

/** Why the user's code is being called. A call that is only for display must leave the run as it is. */
export type CallPurpose = 'schedule' | 'display';

/** What the views tell their owner about the way in which the policy uses them. */
export interface ViewListener {
  /** A hook that schedules has called `cpu.lowest`. There is a key for each runnable entity, in their order. */
  onLowest(winner: Entity, keys: readonly number[]): void;
  /** The policy has read a field that the view does not have, and has got `undefined`. */
  onUnknownField(view: object, viewName: 'job' | 'cpu', field: string): void;
}

/** `JSON.stringify` and Node's printing look for these on any object, which is no mistake of the policy's. */
const PROBED_FIELDS = ['toJSON', 'href'];

/**
 * A prototype that reports each read that gets past an object's own fields. Reading a field that exists never comes
 * this far, and so costs nothing more.
 */
function unknownFieldTrap(onRead: (view: object, field: string) => void): object {
  return new Proxy(
    {},
    {
      get(target, field, view): unknown {
        if (typeof field === 'string' && !(field in target) && !PROBED_FIELDS.includes(field)) onRead(view, field);
        return Reflect.get(target, field, view);
      },
    },
  );
}

/** The view of an entity. To a user's policy, a group is one more job. */
class ReadOnlyJob implements JobView {
  /**
   * The fields that change during a run. Their getters are put on each view, and not on the class, so that a view
   * spreads and prints like a plain object.
   */
  static readonly #GETTERS: PropertyDescriptorMap = {
    weight: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return this.#entity.weight;
      },
    },
    nice: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return nearestNice(this.#entity.weight);
      },
    },
    cpu: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return this.#entity.cpuTime;
      },
    },
    remaining: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return this.work - this.#entity.cpuTime;
      },
    },
  };

  static {
    const trap = unknownFieldTrap((view, field) => {
      if (#listener in view) view.#listener.onUnknownField(view, 'job', field);
    });
    Object.setPrototypeOf(ReadOnlyJob.prototype, trap);
  }

  readonly #entity: Entity;
  readonly #listener: ViewListener;
  readonly name: string;
  declare readonly weight: number;
  declare readonly nice: number;
  declare readonly cpu: number;
  declare readonly remaining: number;
  readonly priority: number;
  readonly arrive: number;
  readonly work: number;
  readonly slice: number | undefined;

  constructor(entity: Entity, listener: ViewListener) {
    this.#entity = entity;
    this.#listener = listener;
    this.name = entity.name;
    Object.defineProperties(this, ReadOnlyJob.#GETTERS);
    this.priority = isJob(entity) ? entity.priority : 0;
    this.arrive = entity.arrive;
    this.work = isJob(entity) ? entity.work : Infinity;
    this.slice = isJob(entity) ? entity.slice : undefined;
    Object.freeze(this);
  }

  /** The entity behind a value, if the value is a view. */
  static unwrap(value: unknown): Entity | undefined {
    return typeof value === 'object' && value !== null && #entity in value ? value.#entity : undefined;
  }

  /** Lets a policy use a job as the key of a plain object, as in `pass[job]`. */
  toString(): string {
    return this.name;
  }

  /** `console.log(job)` prints every field, but a job inside a list or a Map is printed by its name alone. */
  [inspect.custom](depth: number, options: InspectOptions): object | string {
    const isOutermost = depth === options.depth;
    return isOutermost ? { ...this } : `[Job ${this.name}]`;
  }
}

/** The views of one run queue and of its entities. */
export class ReadOnlyViews {
  readonly cpu: CpuView;
  /** A policy's file has an `Array` of its own, and its lists must have any methods that it has added to that. */
  arrayClass = Array;
  private purpose: CallPurpose = 'schedule';
  /** The view of each entity, by its index in the queue. A policy sees the same object for the whole run. */
  private readonly entityViews: JobView[] = [];
  /** What `cpu.runnable` returns during the present call. */
  private runnableViews: JobView[] | undefined;

  /** Any of the user's code that the listener runs is run for display. */
  constructor(
    private readonly runQueue: RunQueue,
    private readonly listener: ViewListener,
  ) {
    // Inside the getters below, `this` is the `cpu` object.
    const views = this;
    const cpu: CpuView = {
      id: runQueue.id,
      get now() {
        return runQueue.now;
      },
      get running() {
        return runQueue.running && views.of(runQueue.running);
      },
      get runnable() {
        views.runnableViews ??= views.listRunnable();
        return views.runnableViews;
      },
      get load() {
        return runQueue.load;
      },
      get turn() {
        return runQueue.turn;
      },
      // If displaying drew from the seeded numbers, the schedule would depend on what had been on screen.
      random: () => (this.purpose === 'schedule' ? runQueue.random() : Math.random()),
      lowest: (key) => this.lowest(key),
      resched: () => {
        if (this.purpose === 'schedule') runQueue.resched();
      },
    };
    // Without this, `console.log(cpu)` would print "[Getter]" in place of each value.
    const printed = (): object => ({
      id: cpu.id,
      now: cpu.now,
      running: cpu.running,
      runnable: cpu.runnable,
      load: cpu.load,
      turn: cpu.turn,
    });
    Object.assign(cpu, { [inspect.custom]: printed });
    const trap = unknownFieldTrap((_, field) => listener.onUnknownField(cpu, 'cpu', field));
    this.cpu = Object.freeze(Object.setPrototypeOf(cpu, trap));
  }

  /** Each call into the user's code gets its own copy of `cpu.runnable`, which the policy may sort or empty. */
  beforeCall(purpose: CallPurpose): void {
    this.purpose = purpose;
    this.runnableViews = undefined;
  }

  /** The view of an entity, which must belong to this queue. */
  of(entity: Entity): JobView {
    this.entityViews[entity.index] ??= new ReadOnlyJob(entity, this.listener);
    return this.entityViews[entity.index];
  }

  /** The entity behind the value that `pick` returned. Throws unless it is a runnable entity of this queue. */
  checkPicked(value: unknown): Entity {
    const entity = ReadOnlyJob.unwrap(value);
    // All the queues of a run share `globalThis`, through which a policy can get hold of another queue's view.
    if (!entity || this.entityViews[entity.index] !== value) {
      const remedy = 'Return one of cpu.runnable.';
      throw new ContractError(`it returned ${describeValue(value)}, which is not a runnable job. ${remedy}`);
    }
    const remedy = 'Drop a job in dequeue.';
    if (entity.cpuId !== this.runQueue.id)
      throw new ContractError(`it returned ${entity.name}, which has moved to CPU ${entity.cpuId}. ${remedy}`);
    if (isRunnable(entity)) return entity;
    throw new ContractError(`it returned ${entity.name}, which is ${entity.state} and not runnable. ${remedy}`);
  }

  private listRunnable(): JobView[] {
    const list = new this.arrayClass<JobView>();
    for (const entity of this.runQueue.runnable) list.push(this.of(entity));
    return list;
  }

  private lowest(keyOf: (job: JobView) => unknown): JobView {
    if (typeof keyOf !== 'function') {
      const remedy = 'Give it a function from a job to a number.';
      throw new ContractError(`cpu.lowest was given ${describeValue(keyOf)}. ${remedy}`);
    }
    const keys: number[] = [];
    const winner = this.runQueue.lowest((entity) => {
      const key = keyOf(this.of(entity));
      if (typeof key !== 'number' || Number.isNaN(key)) throw notANumber("cpu.lowest's key", entity, key);
      keys.push(key);
      return key;
    });
    // Although the type does not say so, there is no winner if nothing is runnable.
    if (!winner) return winner;
    if (this.purpose === 'schedule') {
      this.purpose = 'display';
      this.listener.onLowest(winner, keys);
      this.purpose = 'schedule';
    }
    return this.of(winner);
  }
}
