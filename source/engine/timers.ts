import { Heap, type HeapItem } from './heap.ts';

/** One timer each for some things that are numbered from 0. Timers that are due together fire in order of number. */
export class Timers {
  /** An item's value is its time, and its rank is its owner's number. */
  private readonly heap = new Heap<HeapItem>();
  private readonly byOwner: (HeapItem | undefined)[] = [];
  /** When the next timer fires. It is kept at hand because every instant asks, and usually no timer is due. */
  private earliest = Infinity;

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
    this.earliest = Math.min(this.earliest, at);
  }

  cancel(owner: number): void {
    const timer = this.byOwner[owner];
    if (!timer) return;
    this.heap.remove(timer);
    this.byOwner[owner] = undefined;
    this.earliest = this.heap.lowest?.value ?? Infinity;
  }

  isDue(now: number): boolean {
    return this.earliest === now;
  }

  /** Clears the timer that fires next, and returns its owner. There must be a timer. */
  takeNext(): number {
    const owner = this.heap.items[0].rank;
    this.cancel(owner);
    return owner;
  }
}
