export interface Statistics {
  readonly mean: number;
  /** The standard deviation. */
  readonly spread: number;
  readonly min: number;
  readonly max: number;
}

/** Mean and deviation in one pass, by Welford's method. */
export class Tally {
  count = 0;
  private mean = 0;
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
