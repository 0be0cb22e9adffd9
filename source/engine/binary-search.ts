/**
 * Finds the index of the first item that passes a test, in O(log n), or returns the length if none passes. Every item
 * after one that passes must pass too, as is so for "later than t" in a list that is in order of time.
 */
export function firstWhere<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}
