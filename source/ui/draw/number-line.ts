import { multiples, roundUp, short } from '../../text/numbers.ts';
import type { Gauge } from '../scene/types.ts';

/** Where the values of a gauge fall. A scale that starts above 0 keeps a stub for all that lies before it. */
export class NumberLine {
  readonly stub: number;

  constructor(
    private readonly gauge: Gauge,
    readonly width: number,
  ) {
    const isBroken = gauge.kind === 'counter' && gauge.low > 0 && width >= 8;
    this.stub = isBroken ? Math.max(4, Math.min(10, Math.round(width / 5))) : 0;
  }

  column(value: number): number {
    const {
      gauge: { kind, low, high },
      stub,
      width,
    } = this;
    const part = (value - low) / (high - low);
    // Tickets are stretches, and counters are points.
    const column = kind === 'tickets' ? Math.floor(part * width) : stub + Math.round(part * (width - stub - 1));
    return Math.max(0, Math.min(width - 1, column));
  }

  /** The column before which a stretch of tickets ends. */
  edge(ticket: number): number {
    return Math.floor((ticket / this.gauge.high) * this.width);
  }

  /** `0─≈─┬2000───┬2250───2500┐`, with as many round values as have room. */
  draw(): string {
    const {
      gauge: { kind, low, high },
      stub,
      width,
    } = this;
    const line = Array<string>(width).fill('─');
    const put = (column: number, text: string): boolean => {
      const isFree =
        column >= 0 &&
        column + text.length <= width &&
        line.slice(Math.max(0, column - 1), column + text.length + 1).every((glyph) => glyph === '─');
      if (isFree) line.splice(column, text.length, ...text);
      return isFree;
    };
    if (stub > 0) line.splice(0, stub - 1, ...`0${'─'.repeat(stub - 3)}≈`);
    put(stub, `${stub > 0 ? '┬' : '┌'}${short(low)}`);
    const last = short(kind === 'tickets' ? high - 1 : high);
    // Where two long numbers do not fit, the second is given as a distance.
    [`${last}┐`, `+${short(high - low)}┐`].some((label) => put(width - label.length, label));
    const interval = roundUp(((high - low) * (last.length + 6)) / (width - stub), [1, 2, 2.5, 5]);
    for (const value of multiples(interval, low, high)) {
      if (kind !== 'tickets' || Number.isInteger(value)) put(this.column(value), `┬${short(value)}`);
    }
    return line.join('');
  }
}
