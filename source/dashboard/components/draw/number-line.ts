import { exact, multiples, roundUp, tidy } from '../../../text/numbers.ts';
import type { Gauge } from '../../screens/scene.ts';

/** A group's own gauge is set in by this many columns. */
export const INNER_INDENT = 2;

interface Tick {
  readonly value: number;
  readonly label: string;
  readonly column: number;
}

/** Where the values of a gauge fall. A scale that starts above 0 keeps a stub for all that lies before it. */
export class NumberLine {
  readonly stub: number;

  constructor(
    private readonly gauge: Gauge,
    readonly width: number,
  ) {
    const isBroken = gauge.kind === 'counter' && gauge.low > 0 && width >= 8;
    this.stub = isBroken ? Math.max(4, Math.min(16, Math.round(width / 3))) : 0;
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

  /** Its ends, and as many round values between them as have room. A label starts at `column`, with its tick. */
  ticks(): Tick[] {
    const {
      gauge: { kind, low, high },
      stub,
      width,
    } = this;
    const last = this.spell(kind === 'tickets' ? high - 1 : high);
    const isWhole = this.gauge.rows.every((row) => !('to' in row) || Number.isInteger(row.to));
    const interval = roundUp(((high - low) * (last.length + 4)) / (width - stub));
    const between = multiples(interval, low, high).filter(
      (value) => value > low && value < high && (!isWhole || Number.isInteger(value)),
    );
    const candidates = [
      { value: low, label: this.spell(low), column: stub },
      // Where two long numbers do not fit, the second is given as a distance.
      ...[last, `+${exact(tidy(high - low))}`].map((label) => ({
        value: high,
        label,
        column: width - 1 - label.length,
      })),
      ...between.map((value) => ({ value, label: this.spell(value), column: this.column(value) })),
    ];
    const ticks: Tick[] = [];
    for (const tick of candidates) {
      const endOf = ({ column, label }: Tick): number => column + label.length + 1;
      const isClear = ticks.every((other) => endOf(other) < tick.column || endOf(tick) < other.column);
      if (isClear && tick.column >= stub && endOf(tick) <= width) ticks.push(tick);
    }
    return ticks;
  }

  /** `0─≈─┬2000───┬2250───2500┐`. */
  draw(): string {
    const { gauge, stub, width } = this;
    const line = [...(stub > 0 ? `0${'─'.repeat(stub - 3)}≈` : '').padEnd(width, '─')];
    for (const { value, label, column } of this.ticks()) {
      const text = value === gauge.high ? `${label}┐` : `${column === 0 ? '┌' : '┬'}${label}`;
      line.splice(column, text.length, ...text);
    }
    return line.join('');
  }

  private spell(value: number): string {
    const { low, high, isElided } = this.gauge;
    const digits = Math.max(3, String(Math.ceil(high - low)).length + 1);
    return isElided ? exact(value).replace(new RegExp(`^\\d{2,}(?=\\d{${digits}}\\b)`), '…') : exact(value);
  }
}
