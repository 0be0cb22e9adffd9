import { Heap, type HeapItem } from './heap.ts';

/** One timer each for some things that are numbered from 0. Timers that are due together fire in order of number. */
export class Timers {
  /** An item's value is its time, and its rank is its owner's number. */
  private readonly heap = new Heap<HeapItem>();
  private readonly byOwner: (HeapItem | undefined)[] = [];

  get isEmpty(): boolean {
    return this.heap.size === 0;
  }

  /** When the owner's timer fires, if it has one. */
  timeOf(owner: number): number | undefined {
    return this.byOwner[owner]?.value;
  }

  /** The owner must not have a timer set already. */
  set(owner: number, at: number): void {
    const timer = { value: at, rank: owner, slot: 0 };
    this.byOwner[owner] = timer;
    this.heap.insert(timer);
  }

  cancel(owner: number): void {
    const timer = this.byOwner[owner];
    if (!timer) return;
    this.heap.remove(timer);
    this.byOwner[owner] = undefined;
  }

  /** Clears the next timer that is due at `now` and returns its owner, or returns undefined if no more are due. */
  takeDue(now: number): number | undefined {
    const next = this.heap.lowest;
    if (next?.value !== now) return undefined;
    this.cancel(next.rank);
    return next.rank;
  }
}
