import { byValue, Heap, type HeapItem } from '../../engine/heap.ts';
import type { Job } from '../../engine/job.ts';
import type { Cpu, Entrance } from '../../engine/scheduler.ts';
import { type Counter, setCounter } from './counter.ts';

/** A job's counter, with what the explanations need to know of its past. */
export interface Entry extends Counter, HeapItem {
  value: number;
  readonly job: Job;
  /** How it last came in, the counter that it brought, and the one that it was given. */
  entrance: Entrance;
  brought: number;
  placed: number;
  foundQueueEmpty: boolean;
  /** When it was last picked, and its counter then. */
  pickedAt: number;
  picked: number;
}

/** The run queue of the textbook policies: the lowest counter runs, and a tie goes to the job listed first. */
export class CounterQueue {
  readonly waiting = new Heap<Entry>();
  current: Entry | undefined = undefined;
  private readonly entries: Entry[] = [];
  private lastFloor = 0;

  constructor(private readonly cpu: Cpu) {}

  /** A job's entry. A new job's counter is 0. */
  of(job: Job): Entry {
    this.entries[job.id] ??= createEntry(job);
    return this.entries[job.id];
  }

  /** The lowest counter among runnable jobs; while there is none, the last such value. */
  get floor(): number {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    return lowest === Infinity ? this.lastFloor : lowest;
  }

  insert(job: Job, entrance: Entrance, value: number): void {
    const entry = this.of(job);
    entry.entrance = entrance;
    entry.brought = entry.value;
    entry.placed = value;
    entry.foundQueueEmpty = this.cpu.runnable === 1;
    if (value !== entry.value) setCounter(entry, value);
    this.waiting.insert(entry);
  }

  remove(job: Job): void {
    this.lastFloor = this.floor;
    if (this.of(job) === this.current) this.current = undefined;
    else this.waiting.remove(this.of(job));
  }

  /** Restarts a counter from `value`, as is needed whenever its rate changes. */
  reset(job: Job, value: number): void {
    const entry = this.of(job);
    const isWaiting = job.state === 'runnable' && entry !== this.current;
    if (isWaiting) this.waiting.remove(entry);
    setCounter(entry, value);
    if (isWaiting) this.waiting.insert(entry);
  }

  /** Puts the running job back and takes out the lowest. */
  takeLowest(): Job | undefined {
    const next = this.current ? this.waiting.exchange(this.current) : this.waiting.lowest;
    if (!next) return undefined;
    if (!this.current) this.waiting.remove(next);
    this.current = next;
    next.pickedAt = this.cpu.now;
    next.picked = next.value;
    return next.job;
  }

  order(a: Job, b: Job): number {
    return byValue(this.entries[a.id], this.entries[b.id]);
  }
}

function createEntry(job: Job): Entry {
  return {
    value: 0,
    rank: job.id,
    slot: 0,
    base: 0,
    ms: 0,
    job,
    entrance: 'arrive',
    brought: 0,
    placed: 0,
    foundQueueEmpty: false,
    pickedAt: -1,
    picked: 0,
  };
}
