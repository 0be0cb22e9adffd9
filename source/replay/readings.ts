import type { EntityId } from '../engine/ids.ts';
import type { Simulation } from '../engine/simulation.ts';
import { barColumnOf, isDrawable } from '../policies/policy-columns.ts';

/** What a screen shows of a run's past, and so what must be on record before it is drawn. */
export interface Watch {
  /** How many ms back its tracks go. */
  readonly reach: number;
  /** The jobs whose counters it plots, how many ms back, and the ms between two readings. */
  readonly ids: readonly EntityId[];
  readonly span: number;
  readonly every: number;
}

export const NO_WATCH: Watch = { reach: 0, ids: [], span: 0, every: 1 };

/** Counters by job id, of the jobs that were runnable. */
export type Reading = ReadonlyMap<EntityId, number>;

export function read(run: Simulation, ids: readonly EntityId[]): Reading {
  const { value, peek = value } = barColumnOf(run);
  const reading = new Map<EntityId, number>();
  for (const id of ids) {
    const counter = run.entity(id)?.state === 'runnable' ? peek(run.entity(id)) : undefined;
    if (typeof counter === 'number' && isDrawable(counter)) reading.set(id, counter);
  }
  return reading;
}

/** Some jobs' counters over the recent past. A policy keeps only the present ones, so they are read as the run goes by. */
export class Readings {
  private watch = NO_WATCH;
  private first = 0;
  private taken: Reading[] = [];

  at(time: number): Reading | undefined {
    return this.taken[(time - this.first) / this.watch.every];
  }

  /** Keeps what it has, unless that lacks something which is now wanted. */
  follow(watch: Watch, run: Simulation): void {
    const { now } = run;
    const isMissing = (id: EntityId): boolean => !this.watch.ids.includes(id) && (run.entity(id)?.arrive ?? now) < now;
    if (watch.every !== this.watch.every || watch.ids.some(isMissing)) this.taken = [];
    this.watch = watch;
  }

  /** Whether it has all that is wanted of the time before `now`. */
  covers(now: number): boolean {
    const { ids, span, every } = this.watch;
    const from = this.dueFrom(now - span);
    return ids.length === 0 || from >= now || (this.first <= from && this.first + this.taken.length * every >= now);
  }

  /** When the next reading is due on the way to `target`. Twice the span is read, to leave room for stepping back. */
  nextDue(now: number, target: number): number {
    const { ids, span } = this.watch;
    return ids.length === 0 ? Infinity : this.dueFrom(Math.max(now, target - 2 * span));
  }

  take(run: Simulation): void {
    const { ids, span, every } = this.watch;
    this.cue(run.now);
    if (run.now !== this.first + this.taken.length * every) this.taken = [];
    this.taken.push(read(run, ids));
    if (this.taken.length > (4 * span) / every) this.taken = this.taken.slice(-Math.ceil((2 * span) / every));
    this.first = run.now - (this.taken.length - 1) * every;
  }

  /** Forgets the readings from `now` on. */
  cue(now: number): void {
    const count = Math.ceil((now - this.first) / this.watch.every);
    this.taken.length = Math.max(0, Math.min(this.taken.length, count));
  }

  private dueFrom(time: number): number {
    return Math.ceil(Math.max(0, time) / this.watch.every) * this.watch.every;
  }
}
