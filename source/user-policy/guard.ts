import { compare } from '../engine/compare.ts';
import type { Hooks, Value } from '../engine/contract.ts';
import { type Entity, isRunnable } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { Options } from '../policies/policy.ts';
import { makeHooks, strayHooks } from './check-hooks.ts';
import { Breach, type Code, type Evaluation, Overrun } from './code.ts';
import { clip, inWords, policyFault } from './fault.ts';
import { notANumber, Views } from './read-only-views.ts';

const MAX_CELL = 24;
const MAX_REASON = 1000;
/** An endless loop that prints would bury its own error. */
const MAX_LINES = 1000;

/**
 * Stands between the engine and a user's hooks. Whatever goes wrong in them halts the run with one message, and leaves
 * the engine in a state that can still be shown.
 */
export class Guard {
  /** The names in `show`. */
  readonly columns: readonly string[];
  /** The winner of the last pick's `cpu.lowest`, its key, and the first number in `show` if that was the key. */
  lowest: { readonly job: Entity; readonly key: number; readonly shown: number | undefined } | undefined;
  private isPicking = false;
  private readonly views: Views;
  private readonly evaluation: Evaluation;
  private readonly hooks: Hooks | undefined;
  private readonly failed = new Set<string>();
  /** What has been shown at one instant, so that drawing a frame again runs none of the policy's code. */
  private shown: { readonly at: number; readonly values: Map<string, Map<Entity, Value>> } | undefined;
  private printed = 0;

  constructor(
    private readonly code: Code,
    options: Options,
    private readonly cpu: RunQueue,
  ) {
    this.views = new Views(cpu, (job, key) => this.noteLowest(job, key));
    this.evaluation = code.evaluate({ log: (text) => this.log(text), random: this.views.cpu.random });
    const policy = this.run('its top level', () => this.evaluation.load());
    this.hooks = this.run('its default export', () => {
      const hooks = makeHooks(policy, options);
      for (const warning of cpu.owner ? [] : strayHooks(hooks)) cpu.run.log(`${code.name}: ${warning}`);
      return hooks;
    });
    this.columns = Object.keys(this.hooks?.show ?? {});
  }

  /** The user's hooks, as the engine wants them. There is no `state`, so going back starts the user's code afresh. */
  algorithm(): Scheduler {
    const { hooks, views, columns } = this;
    if (!hooks) return { pick: (cpu) => cpu.runnable[0] };
    const { cpu } = views;
    return {
      pick: (real) => {
        this.lowest = undefined;
        this.isPicking = true;
        const job = this.run('pick', () => views.picked(hooks.pick(cpu)));
        this.isPicking = false;
        return job ?? real.runnable[0];
      },
      slice: (job) => this.run('slice', () => hooks.slice && checkSlice(hooks.slice(views.of(job), cpu), job)) ?? 1,
      charge: (job) =>
        this.run(hooks.charge ? 'charge' : 'show', () => {
          hooks.charge?.(views.of(job), cpu);
          // A NaN is caught as soon as it is made, even by a report that shows no counters.
          views.begin(true);
          for (const name of columns) this.read(name, job);
        }),
      turnIsOver: hooks.turnIsOver && ((job) => !!this.run('turnIsOver', () => hooks.turnIsOver?.(views.of(job), cpu))),
      enqueue: (job, _, how) => this.run('enqueue', () => hooks.enqueue?.(views.of(job), cpu, how)),
      preempts: (job) => !!this.run('preempts', () => hooks.preempts?.(views.of(job), cpu)),
      dequeue: (job, _, how) =>
        this.run('dequeue', () => hooks.dequeue?.(views.of(job), cpu, how === 'throttle' ? 'sleep' : how)),
      reweigh: (job, _, oldWeight) => this.run('reweigh', () => hooks.reweigh?.(views.of(job), cpu, oldWeight)),
      forget: (job) => this.run('forget', () => hooks.forget?.(views.of(job), cpu)),
      idle: () => this.run('idle', () => hooks.idle?.(cpu)),
    };
  }

  /** A policy need have no value for a job that it has let go of. */
  value(column: string, job: Entity): Value {
    const { lowest, cpu } = this;
    // The book's stride adds to the pass as it picks, but what is shown is the number that won.
    const hasJustWon = lowest?.job === job && job === cpu.running && cpu.isOnCpu && cpu.turn === 0;
    if (hasJustWon && lowest.shown !== undefined && column === this.columns[0]) return lowest.shown;
    return this.show(`show.${column}`, job, () =>
      isRunnable(job) ? this.read(column, job) : this.readIfAny(column, job),
    );
  }

  /** A value in the middle of an instant, when the policy need not have one yet. */
  peek(column: string, job: Entity): Value {
    return this.cpu.run.fault ? undefined : this.attempt(`show.${column}`, true, () => this.readIfAny(column, job));
  }

  /** The user's own sentence, if there is one. */
  why(job: Entity): string | undefined {
    const { hooks, views } = this;
    const text = this.show('why', job, () => {
      const sentence: unknown = hooks?.why?.(views.of(job), views.cpu);
      if (sentence === undefined || typeof sentence === 'string') return sentence && clip(sentence, MAX_REASON);
      throw new Breach(`it returned ${inWords(sentence)}. Return a sentence.`);
    });
    return text ? String(text) : undefined;
  }

  private noteLowest(job: Entity, key: number): void {
    if (!this.isPicking) return;
    const [first] = this.columns;
    const value = first === undefined ? undefined : this.readIfAny(first, job);
    this.lowest = { job, key, shown: typeof value === 'number' && compare(value, key) === 0 ? value : undefined };
  }

  private read(column: string, job: Entity): Value {
    const value: unknown = this.hooks?.show?.[column](this.views.of(job), this.views.cpu);
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    if (value === undefined || value === null) return undefined;
    if (typeof value === 'string' || typeof value === 'boolean') return clip(String(value), MAX_CELL);
    throw notANumber(`show.${column}`, job, value);
  }

  private readIfAny(column: string, job: Entity): Value {
    try {
      return this.read(column, job);
    } catch (error) {
      if (error instanceof Overrun) throw error;
      return undefined;
    }
  }

  /** Runs code that schedules. After a fault, none does. */
  private run<Result>(doing: string, call: () => Result): Result | undefined {
    this.shown = undefined;
    return this.cpu.run.fault ? undefined : this.attempt(doing, false, call);
  }

  /** Runs code that only shows. It goes on after another hook's fault, as the numbers then help to find it. */
  private show(doing: string, job: Entity, call: () => Value): Value {
    if (this.failed.has(doing)) return undefined;
    if (this.shown?.at !== this.cpu.now) this.shown = { at: this.cpu.now, values: new Map() };
    const values = this.shown.values.get(doing) ?? new Map<Entity, Value>();
    this.shown.values.set(doing, values);
    if (!values.has(job)) values.set(job, this.attempt(doing, true, call));
    return values.get(job);
  }

  private attempt<Result>(doing: string, isShowing: boolean, call: () => Result): Result | undefined {
    try {
      this.begin(isShowing);
      return call();
    } catch (error) {
      this.failed.add(doing);
      this.cpu.run.halt(policyFault(error, this.evaluation.locate?.(error) ?? this.code.name, doing, this.cpu));
      return undefined;
    }
  }

  private log(text: string): void {
    if (++this.printed <= MAX_LINES) this.cpu.run.log(text);
    else if (this.printed === MAX_LINES + 1)
      this.cpu.run.log(`(One call printed over ${MAX_LINES} lines. The rest is left out.)`);
  }

  private begin(isShowing: boolean): void {
    this.printed = 0;
    this.views.begin(isShowing);
    this.evaluation.begin?.();
  }
}

function checkSlice(ms: unknown, job: Entity): number {
  if (typeof ms !== 'number' || Number.isNaN(ms)) throw notANumber('the slice', job, ms);
  if (ms > 0) return ms;
  throw new Breach(`the slice is ${ms} for ${job.name}. It must be more than 0 ms.`);
}
