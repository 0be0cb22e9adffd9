import { compare } from '../engine/compare.ts';
import type { Hooks, Value } from '../engine/contract.ts';
import { type Entity, isRunnable } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { Options } from '../policies/policy.ts';
import { createHooks, type PolicyCode, type PolicyInstance } from './policy-code.ts';
import { ContractError, clipToLine, describeValue, notANumber, policyFault, RunawayError } from './policy-errors.ts';
import { hookWarnings, UnknownFields } from './policy-warnings.ts';
import { type CallPurpose, ReadOnlyViews } from './read-only-views.ts';

const MAX_CELL_LENGTH = 24;
const MAX_WHY_LENGTH = 1000;
/** Without a limit, an endless loop that prints would bury its own error. */
const MAX_LINES_PER_CALL = 1000;

/** What a call of `cpu.lowest` found. */
interface LowestResult {
  readonly winner: Entity;
  /** The entities that were runnable, and the key of each. */
  readonly candidates: readonly Entity[];
  readonly keys: readonly number[];
  /** The winner's value in the first column at that moment, if that value was the key. */
  readonly firstColumnValue: number | undefined;
}

/**
 * Stands between one run queue and a user's hooks. Whatever goes wrong in the hooks halts the run with one message, and
 * leaves the engine in a state that can still be shown.
 *
 * The user's code is called for two purposes. `callToSchedule` runs the hooks that decide the schedule, and
 * `callToDisplay` runs `show` and `why`, which must not affect it. Both go through `callSafely`.
 */
export class Guard {
  /** The names in the policy's `show`. */
  readonly columnNames: readonly string[];
  /** The result of the last `cpu.lowest` in the latest pick, if that pick called it. */
  lowestInPick: LowestResult | undefined;
  private isPicking = false;
  private readonly views: ReadOnlyViews;
  private readonly instance: PolicyInstance;
  /** Undefined if the policy failed to load. */
  private readonly hooks: Hooks | undefined;
  private readonly unknownFields = new UnknownFields();
  private readonly failedCallNames = new Set<string>();
  /** What was displayed at one instant, by call name, so that drawing a frame again runs none of the user's code. */
  private displayCache: { readonly at: number; readonly values: Map<string, Map<Entity, Value>> } | undefined;
  private linesInCall = 0;

  constructor(
    private readonly code: PolicyCode,
    options: Options,
    private readonly runQueue: RunQueue,
  ) {
    this.views = new ReadOnlyViews(runQueue, {
      onLowest: (winner, keys) => this.recordLowest(winner, keys),
      onUnknownField: (view, viewName, field) => this.unknownFields.record(view, viewName, field),
    });
    this.instance = code.instantiate({ log: (text) => this.log(text), random: this.views.cpu.random });
    this.views.arrayClass = this.instance.arrayClass ?? Array;
    const exported = this.callToSchedule('its top level', () => this.instance.load());
    this.hooks = this.callToSchedule('its default export', () => {
      const hooks = createHooks(exported, options);
      // Every queue runs the same code, so only the first root queue's hooks are examined.
      if (!runQueue.owner && runQueue.id === 0) for (const warning of hookWarnings(hooks)) this.warn(warning);
      return hooks;
    });
    this.columnNames = Object.keys(this.hooks?.show ?? {});
  }

  /**
   * The user's hooks, wrapped for the engine. After a fault they give harmless answers, so that the engine can finish
   * the instant. The scheduler declares no `state`, so going back runs the user's code afresh from time 0.
   */
  createScheduler(): Scheduler {
    const { hooks, views, runQueue } = this;
    if (!hooks) return { pick: () => runQueue.runnable[0] };
    const { cpu } = views;
    return {
      pick: () => {
        this.lowestInPick = undefined;
        this.isPicking = true;
        const picked = this.callToSchedule('pick', () => views.checkPicked(hooks.pick(cpu)));
        this.isPicking = false;
        return picked ?? runQueue.runnable[0];
      },
      slice: (entity) =>
        this.callToSchedule('slice', () => hooks.slice && checkSlice(hooks.slice(views.of(entity), cpu), entity)) ?? 1,
      charge: (entity) =>
        this.callToSchedule(hooks.charge ? 'charge' : 'show', () => {
          hooks.charge?.(views.of(entity), cpu);
          // Reading every column here catches a NaN as soon as it is made, even in a report that shows no counters.
          views.beforeCall('display');
          for (const name of this.columnNames) this.readColumn(name, entity);
        }),
      turnIsOver:
        hooks.turnIsOver &&
        ((entity) => Boolean(this.callToSchedule('turnIsOver', () => hooks.turnIsOver?.(views.of(entity), cpu)))),
      enqueue: (entity, _, how) => this.callToSchedule('enqueue', () => hooks.enqueue?.(views.of(entity), cpu, how)),
      preempts: (entity) => Boolean(this.callToSchedule('preempts', () => hooks.preempts?.(views.of(entity), cpu))),
      dequeue: (entity, _, reason) => {
        // To a user's policy, a group that is throttled has gone to sleep, and so has a job that moves to another CPU.
        const how = reason === 'throttle' || reason === 'move' ? 'sleep' : reason;
        this.callToSchedule('dequeue', () => hooks.dequeue?.(views.of(entity), cpu, how));
      },
      reweigh: (entity, _, oldWeight) =>
        this.callToSchedule('reweigh', () => hooks.reweigh?.(views.of(entity), cpu, oldWeight)),
      forget: (entity) => this.callToSchedule('forget', () => hooks.forget?.(views.of(entity), cpu)),
      idle: () => this.callToSchedule('idle', () => hooks.idle?.(cpu)),
    };
  }

  /** An entity's value in a column of `show`. A policy must have one for a runnable entity, but need not for others. */
  value(columnName: string, entity: Entity): Value {
    const { lowestInPick: lowest, runQueue } = this;
    // The book's stride adds to the pass as it picks, but the number to show at that instant is the one that won.
    const hasJustWon =
      lowest?.winner === entity && entity === runQueue.running && runQueue.isOnCpu && runQueue.turn === 0;
    if (hasJustWon && lowest.firstColumnValue !== undefined && columnName === this.columnNames[0])
      return lowest.firstColumnValue;
    return this.callToDisplay(`show.${columnName}`, entity, () =>
      isRunnable(entity) ? this.readColumn(columnName, entity) : this.tryReadColumn(columnName, entity),
    );
  }

  /** Like `value`, but for the middle of an instant, when even a runnable entity need not have a value yet. */
  valueWithoutHalting(columnName: string, entity: Entity): Value {
    if (this.runQueue.run.fault) return undefined;
    return this.callSafely(`show.${columnName}`, 'display', () => this.tryReadColumn(columnName, entity));
  }

  /** The sentence from the policy's `why` hook, if it gives one. */
  why(entity: Entity): string | undefined {
    const { hooks, views } = this;
    const text = this.callToDisplay('why', entity, () => {
      const sentence: unknown = hooks?.why?.(views.of(entity), views.cpu);
      if (sentence === undefined) return undefined;
      if (typeof sentence === 'string') return clipToLine(sentence, MAX_WHY_LENGTH);
      throw new ContractError(`it returned ${describeValue(sentence)}. Return a sentence.`);
    });
    return text ? String(text) : undefined;
  }

  private recordLowest(winner: Entity, keys: readonly number[]): void {
    if (!this.isPicking) return;
    const [firstName] = this.columnNames;
    const value = firstName === undefined ? undefined : this.tryReadColumn(firstName, winner);
    const candidates = this.runQueue.runnable;
    const isKey = typeof value === 'number' && compare(value, keys[candidates.indexOf(winner)]) === 0;
    this.lowestInPick = { winner, candidates, keys, firstColumnValue: isKey ? value : undefined };
  }

  /** Calls one function of `show`. It may throw, so it must be called from inside `callSafely`. */
  private readColumn(columnName: string, entity: Entity): Value {
    const value: unknown = this.hooks?.show?.[columnName](this.views.of(entity), this.views.cpu);
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'string' || typeof value === 'boolean') return clipToLine(String(value), MAX_CELL_LENGTH);
    throw notANumber(`show.${columnName}`, entity, value);
  }

  /** Like `readColumn`, but an error only means that there is no value. A runaway call is still a fault. */
  private tryReadColumn(columnName: string, entity: Entity): Value {
    try {
      return this.readColumn(columnName, entity);
    } catch (error) {
      if (error instanceof RunawayError) throw error;
      return undefined;
    }
  }

  /** Runs code that may change the policy's state. Once the run has a fault, no such code is run. */
  private callToSchedule<Result>(callName: string, call: () => Result): Result | undefined {
    this.displayCache = undefined;
    return this.runQueue.run.fault ? undefined : this.callSafely(callName, 'schedule', call);
  }

  /** Runs `show` or `why`. These are still run after a fault in another hook, since their numbers help to find it. */
  private callToDisplay(callName: string, entity: Entity, call: () => Value): Value {
    if (this.failedCallNames.has(callName)) return undefined;
    const { now } = this.runQueue;
    if (this.displayCache?.at !== now) this.displayCache = { at: now, values: new Map() };
    const values = this.displayCache.values.get(callName) ?? new Map<Entity, Value>();
    this.displayCache.values.set(callName, values);
    if (!values.has(entity)) values.set(entity, this.callSafely(callName, 'display', call));
    return values.get(entity);
  }

  /** If the call throws, this halts the run and returns undefined. The fault's message names the call by `callName`. */
  private callSafely<Result>(callName: string, purpose: CallPurpose, call: () => Result): Result | undefined {
    try {
      this.linesInCall = 0;
      this.views.beforeCall(purpose);
      this.instance.beforeCall?.();
      return call();
    } catch (error) {
      this.failedCallNames.add(callName);
      const location = this.instance.locate?.(error) ?? this.code.name;
      this.runQueue.run.halt(policyFault(error, location, callName, this.runQueue));
      return undefined;
    } finally {
      const warning = this.unknownFields.takeWarning();
      if (warning) this.warn(warning);
    }
  }

  private warn(text: string): void {
    this.runQueue.run.warn(`${this.code.name}: ${text}`);
  }

  private log(text: string): void {
    const { run } = this.runQueue;
    this.linesInCall++;
    if (this.linesInCall <= MAX_LINES_PER_CALL) run.log(text);
    else if (this.linesInCall === MAX_LINES_PER_CALL + 1)
      run.log(`(One call printed over ${MAX_LINES_PER_CALL} lines. The rest is left out.)`);
  }
}

function checkSlice(ms: unknown, entity: Entity): number {
  if (typeof ms !== 'number' || Number.isNaN(ms)) throw notANumber('the slice', entity, ms);
  if (ms > 0) return ms;
  throw new ContractError(`the slice is ${ms} for ${entity.name}. It must be more than 0 ms.`);
}
