import { compare } from '../../engine/compare.ts';
import type { Entity } from '../../engine/entity.ts';
import { Heap, type HeapItem } from '../../engine/heap.ts';
import { Counter } from './counter.ts';
import type { Claim } from './ties.ts';

/** A job's counter, with what the explanations need to know of its past. */
export class CounterEntry extends Counter implements HeapItem {
  rank = 0;
  slot = 0;
  /** The counter that it last came in with, and the one that it was given. */
  brought = 0;
  placed = 0;
  foundQueueEmpty = false;
  /** When it was last picked, and its counter then. */
  pickedAt = -1;
  picked = 0;

  constructor(readonly job: Entity) {
    super();
  }
}

/** The run queue of the textbook policies: the lowest counter runs, and a tie goes to the lowest rank. */
export class CounterQueue {
  readonly waiting = new Heap<CounterEntry>();
  current: CounterEntry | undefined = undefined;
  private readonly entries: CounterEntry[] = [];
  private lastFloor = 0;

  constructor(readonly rankOf: (job: Claim) => number) {}

  /** A job's counter. A new job's is 0. */
  of(job: Entity): CounterEntry {
    return this.entries[job.index] ?? this.create(job);
  }

  /** The lowest counter among runnable jobs; while there is none, the last such value. */
  get floor(): number {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    return lowest === Infinity ? this.lastFloor : lowest;
  }

  /** A job's own counter, or the floor if that is higher. At time 0, what one job was given raises no other. */
  raised(job: Entity, now: number): number {
    return Math.max(this.of(job).value, now > 0 ? this.floor : 0);
  }

  insert(job: Entity, value: number): void {
    const entry = this.of(job);
    entry.brought = entry.value;
    entry.placed = value;
    entry.foundQueueEmpty = !this.current && this.waiting.size === 0;
    if (value !== entry.value) entry.set(value);
    entry.rank = this.rankOf(job);
    this.waiting.insert(entry);
  }

  remove(job: Entity): void {
    this.lastFloor = this.floor;
    if (this.of(job) === this.current) this.current = undefined;
    else this.waiting.remove(this.of(job));
  }

  /** Restarts a counter, as is needed whenever its rate changes. */
  restart(job: Entity, value = this.of(job).value): void {
    const entry = this.of(job);
    const isWaiting = job.state === 'runnable' && entry !== this.current;
    if (isWaiting) this.waiting.remove(entry);
    entry.set(value);
    if (isWaiting) this.waiting.insert(entry);
  }

  /** Puts the running job back and takes out the lowest. */
  takeLowest(now: number): Entity {
    if (this.current) this.current.rank = this.rankOf(this.current.job);
    const next = this.current ? this.waiting.exchange(this.current) : this.waiting.takeLowest();
    this.current = next;
    next.pickedAt = now;
    next.picked = next.value;
    return next.job;
  }

  order(a: Entity, b: Entity): number {
    // The job that ran last is ranked only at the next pick, which in a group's queue may be some time off.
    return compare(this.of(a).value, this.of(b).value) || this.rankOf(a) - this.rankOf(b);
  }

  private create(job: Entity): CounterEntry {
    this.entries[job.index] = new CounterEntry(job);
    return this.entries[job.index];
  }
}
