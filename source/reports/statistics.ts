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
