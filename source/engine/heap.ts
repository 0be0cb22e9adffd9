import { compare } from './compare.ts';

export interface HeapItem {
  /** The item with the lowest value comes out first. */
  readonly value: number;
  /** Breaks ties: the lower rank comes first. */
  readonly rank: number;
  /** Where the heap keeps the item, so that it can be removed without a search. */
  slot: number;
}

export function byValue(a: Omit<HeapItem, 'slot'>, b: Omit<HeapItem, 'slot'>): number {
  return compare(a.value, b.value) || a.rank - b.rank;
}

/** `byValue(a, b) < 0`. A heap asks this often, and a function that returns a fraction has to allocate it. */
function isLower(a: HeapItem, b: HeapItem): boolean {
  const order = compare(a.value, b.value);
  return order === 0 ? a.rank < b.rank : order < 0;
}

/** A binary min-heap. An item's value must not change while it is inside. */
export class Heap<Item extends HeapItem> {
  /** The children of the item in slot i are in slots 2i + 1 and 2i + 2, and neither is lower than it. */
  readonly items: Item[] = [];

  get size(): number {
    return this.items.length;
  }

  get lowest(): Item | undefined {
    return this.items.length > 0 ? this.items[0] : undefined;
  }

  insert(item: Item): void {
    this.siftUp(item, this.items.length);
  }

  remove(item: Item): void {
    const last = this.items.pop();
    if (!last || last === item) return;
    this.siftDown(last, item.slot);
    if (last.slot === item.slot) this.siftUp(last, last.slot);
  }

  /** The heap must not be empty. */
  takeLowest(): Item {
    const lowest = this.items[0];
    this.remove(lowest);
    return lowest;
  }

  /** Inserts an item and then takes the lowest, in one pass down the heap instead of two. */
  exchange(item: Item): Item {
    const { lowest } = this;
    if (!lowest || isLower(item, lowest)) return item;
    this.siftDown(item, 0);
    return lowest;
  }

  private siftUp(item: Item, from: number): void {
    let slot = from;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (!isLower(item, this.items[parent])) break;
      this.put(this.items[parent], slot);
      slot = parent;
    }
    this.put(item, slot);
  }

  private siftDown(item: Item, from: number): void {
    const { items } = this;
    let slot = from;
    for (let child = 2 * slot + 1; child < items.length; child = 2 * slot + 1) {
      if (child + 1 < items.length && isLower(items[child + 1], items[child])) child++;
      if (!isLower(items[child], item)) break;
      this.put(items[child], slot);
      slot = child;
    }
    this.put(item, slot);
  }

  private put(item: Item, slot: number): void {
    this.items[slot] = item;
    item.slot = slot;
  }
}
