import { firstWhere } from '../binary-search.ts';

/** With more different latencies than this, they are rounded, so that a long run takes no more memory than a short. */
const MAX_EXACT_VALUES = 4096;
/** A rounded latency keeps this many binary digits. So it is exact below 1024 ms, and within 0.1% above. */
const ROUNDED_BITS = 10;

/** A histogram of latencies, which are whole ms. The count, the sum and the longest are always exact. */
export class Latencies {
  count = 0;
  sum = 0;
  longest = 0;
  /** Each latency that has occurred, in rising order, and how often it has. */
  private values: number[] = [];
  private counts: number[] = [];
  private isRounded = false;
  private lastIndex = 0;

  /** All the latencies of several histograms. */
  static of(parts: readonly Latencies[]): Latencies {
    if (parts.length === 1) return parts[0];
    const all = new Latencies();
    for (const { values, counts, count, sum, longest } of parts) {
      for (const [index, value] of values.entries()) all.tally(value, counts[index]);
      all.count += count;
      all.sum += sum;
      all.longest = Math.max(all.longest, longest);
    }
    return all;
  }

  /** The number of different latencies that it holds. */
  get size(): number {
    return this.values.length;
  }

  add(latency: number): void {
    this.count++;
    this.sum += latency;
    if (latency > this.longest) this.longest = latency;
    this.tally(latency, 1);
  }

  /** By nearest rank: the least latency that `percent` of them do not exceed. There must be at least one latency. */
  percentile(percent: number): number {
    const rank = Math.ceil((percent * this.count) / 100);
    if (rank === this.count) return this.longest;
    let index = 0;
    for (let passed = this.counts[0]; passed < rank; passed += this.counts[index]) index++;
    return Math.min(this.values[index], this.longest);
  }

  private tally(latency: number, times: number): void {
    const { values, counts } = this;
    const value = this.isRounded ? roundToBits(latency) : latency;
    // A job's latencies often repeat, and then no search is needed.
    const index = values[this.lastIndex] === value ? this.lastIndex : firstWhere(values, (each) => each >= value);
    this.lastIndex = index;
    if (values[index] === value) counts[index] += times;
    else {
      values.splice(index, 0, value);
      counts.splice(index, 0, times);
      if (!this.isRounded && values.length > MAX_EXACT_VALUES) this.startRounding();
    }
  }

  private startRounding(): void {
    const { values, counts } = this;
    this.isRounded = true;
    this.values = [];
    this.counts = [];
    for (const [index, value] of values.entries()) this.tally(value, counts[index]);
  }
}

function roundToBits(latency: number): number {
  const step = 2 ** Math.max(0, 32 - Math.clz32(latency) - ROUNDED_BITS);
  return Math.round(latency / step) * step;
}
