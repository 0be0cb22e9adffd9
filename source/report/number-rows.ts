const SPACE = 0x20;
const NEWLINE = 0x0a;
const ZERO = 0x30;

/** A long table of whole numbers, written straight to bytes: making a string of each number costs more than the run. */
export class NumberRows {
  readonly header: string;
  private readonly widths: number[];
  private readonly bytes: Uint8Array;
  private length = 0;
  private column = 0;

  /** `largest` has each column's title and the largest number in it. Flush after at most `rows` rows. */
  constructor(largest: Readonly<Record<string, number>>, rows: number) {
    const columns = Object.entries(largest);
    this.widths = columns.map(
      ([title, value], index) => Math.max(title.length, String(value).length) + (index > 0 ? 2 : 0),
    );
    this.header = `${columns.map(([title], index) => title.padStart(this.widths[index])).join('')}\n`;
    this.bytes = new Uint8Array(rows * this.header.length).fill(SPACE);
  }

  /** Adds the next cell. */
  add(value: number): this {
    const { bytes } = this;
    this.length += this.widths[this.column];
    let at = this.length;
    let rest = value;
    // Integer division is several times faster, but works only below 2^31.
    for (; rest >= 2 ** 31; rest = Math.floor(rest / 10)) bytes[--at] = ZERO + (rest % 10);
    let small = rest | 0;
    do {
      const tens = (small / 10) | 0;
      bytes[--at] = ZERO + small - 10 * tens;
      small = tens;
    } while (small > 0);
    if (++this.column === this.widths.length) {
      this.column = 0;
      bytes[this.length++] = NEWLINE;
    }
    return this;
  }

  /** Yields the rows so far, then reuses their bytes. */
  *flush(): Generator<Uint8Array> {
    yield this.bytes.subarray(0, this.length);
    this.bytes.fill(SPACE);
    this.length = 0;
  }
}
