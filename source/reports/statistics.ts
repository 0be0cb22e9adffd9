export interface Statistics {
  readonly mean: number;
  /** The standard deviation. */
  readonly spread: number;
  readonly min: number;
  readonly max: number;
}

/** Keeps the statistics of a series of numbers without keeping the numbers, by Welford's method. */
export class RunningStatistics {
  count = 0;
  private mean = 0;
  /** The sum of the squared distances from the mean. */
  private squares = 0;
  private min = Infinity;
  private max = -Infinity;

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
    this.min = Math.min(this.min, value);
    this.max = Math.max(this.max, value);
  }

  get statistics(): Statistics {
    return {
      mean: this.mean,
      spread: Math.sqrt(this.squares / Math.max(1, this.count - 1)),
      min: this.min,
      max: this.max,
    };
  }
}

/**
 * The book's fairness metric (section 9.4): the first job's finishing time divided by the last's. 1 is perfectly fair.
 */
export function firstOverLast(finishes: readonly number[]): number {
  const inOrder = finishes.toSorted((a, b) => a - b);
  return inOrder[0] / inOrder[inOrder.length - 1];
}
