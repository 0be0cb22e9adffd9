// What a user's policy is given in place of the engine's own records, which it could otherwise change.

import { type InspectOptions, inspect } from 'node:util';
import type { CpuView, JobView } from '../engine/contract.ts';
import { type Entity, isJob, isRunnable } from '../engine/entity.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import { Breach } from './code.ts';
import { inWords } from './fault.ts';

class ReadOnlyJob implements JobView {
  /** These are the job's own, and not its class's, so that it spreads and prints like a plain object. */
  static readonly #CHANGING: PropertyDescriptorMap = {
    weight: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return this.#job.weight;
      },
    },
    cpu: {
      enumerable: true,
      get(this: ReadOnlyJob): number {
        return this.#job.cpuTime;
      },
    },
  };

  readonly #job: Entity;
  readonly name: string;
  declare readonly weight: number;
  declare readonly cpu: number;
  readonly arrive: number;
  readonly work: number;
  readonly slice: number | undefined;

  constructor(job: Entity) {
    this.#job = job;
    this.name = job.name;
    Object.defineProperties(this, ReadOnlyJob.#CHANGING);
    this.arrive = job.arrive;
    this.work = isJob(job) ? job.work : Infinity;
    this.slice = isJob(job) ? job.slice : undefined;
    Object.freeze(this);
  }

  static unwrap(value: unknown): Entity | undefined {
    return typeof value === 'object' && value !== null && #job in value ? value.#job : undefined;
  }

  /** So that `pass[job]` tells jobs apart. */
  toString(): string {
    return this.name;
  }

  /** Inside a list or a Map, its name is enough. */
  [inspect.custom](depth: number, options: InspectOptions): object | string {
    return depth === options.depth ? { ...this } : `[Job ${this.name}]`;
  }
}

export class Views {
  readonly cpu: CpuView;
  /** While a policy is only being shown, it must leave the run as it is. */
  private isShowing = false;
  private readonly jobs: JobView[] = [];
  private runnable: JobView[] | undefined;

  /** `onLowest` is told who won each `cpu.lowest` that schedules, and by what key. It may show. */
  constructor(
    private readonly real: RunQueue,
    private readonly onLowest: (job: Entity, key: number) => void,
  ) {
    const views = this;
    const cpu: CpuView = {
      get now() {
        return real.now;
      },
      get running() {
        return real.running && views.of(real.running);
      },
      get runnable() {
        views.runnable ??= real.runnable.map((job) => views.of(job));
        return views.runnable;
      },
      get load() {
        return real.load;
      },
      get turn() {
        return real.turn;
      },
      random: () => (this.isShowing ? Math.random() : real.random()),
      lowest: (key) => this.lowest(key),
      resched: () => void (this.isShowing || real.resched()),
    };
    const printed = (): object => ({
      now: cpu.now,
      running: cpu.running,
      runnable: cpu.runnable,
      load: cpu.load,
      turn: cpu.turn,
    });
    this.cpu = Object.freeze(Object.assign(cpu, { [inspect.custom]: printed }));
  }

  /** Each call gets a list of its own, so that a policy may sort it or shift it. */
  begin(isShowing: boolean): void {
    this.isShowing = isShowing;
    this.runnable = undefined;
  }

  of(job: Entity): JobView {
    this.jobs[job.index] ??= new ReadOnlyJob(job);
    return this.jobs[job.index];
  }

  /** The job that `pick` returned, if it is one that can run. */
  picked(value: unknown): Entity {
    const job = ReadOnlyJob.unwrap(value);
    if (!job || this.jobs[job.index] !== value)
      throw new Breach(`it returned ${inWords(value)}, which is not a runnable job. Return one of cpu.runnable.`);
    if (isRunnable(job)) return job;
    throw new Breach(`it returned ${job.name}, which is ${job.state} and not runnable. Drop a job in dequeue.`);
  }

  private lowest(key: (job: JobView) => unknown): JobView {
    if (typeof key !== 'function')
      throw new Breach(`cpu.lowest was given ${inWords(key)}. Give it a function from a job to a number.`);
    let least = Infinity;
    const lowest = this.real.lowest((job) => {
      const value = key(this.of(job));
      if (typeof value !== 'number' || Number.isNaN(value)) throw notANumber("cpu.lowest's key", job, value);
      least = Math.min(least, value);
      return value;
    });
    if (lowest && !this.isShowing) {
      this.isShowing = true;
      this.onLowest(lowest, least);
      this.isShowing = false;
    }
    return lowest && this.of(lowest);
  }
}

export function notANumber(what: string, job: Entity, value: unknown): Breach {
  const remedy = Number.isNaN(value) ? 'Look for 0 / 0, or a sum with something undefined.' : 'It must be a number.';
  return new Breach(`${what} is ${inWords(value)} for ${job.name}. ${remedy}`);
}
