import { allDigits, dropFloatNoise, multiplesBetween, roundNumberAtLeast } from '../../../text/numbers.ts';
import type { Gauge } from '../../screens/scene.ts';

/** A group's own gauge is indented by this many columns. */
export const NESTED_INDENT = 2;

// An axis break takes a third of the line, within these limits. A line narrower than two such breaks has none.
const MIN_BREAK_WIDTH = 4;
const MAX_BREAK_WIDTH = 16;
/** The columns that a round value needs besides its label: its tick, and some space. */
const LABEL_SPACING = 4;

/** A labelled value. The tick and its label together start at `column`. */
interface Tick {
  readonly value: number;
  readonly label: string;
  readonly column: number;
}

/** The scale of a gauge. It says in which column each value falls, and which values are labelled. */
export class NumberLine {
  /**
   * Counters grow without end, so their scale may start far above 0. It then opens with an axis break, `0─≈─`, which
   * stands for all that is left out. This is the width of the break, or 0 if there is none.
   */
  readonly breakWidth: number;

  constructor(
    private readonly gauge: Gauge,
    readonly width: number,
  ) {
    const hasBreak = gauge.kind === 'counter' && gauge.low > 0 && width >= 2 * MIN_BREAK_WIDTH;
    this.breakWidth = hasBreak ? Math.max(MIN_BREAK_WIDTH, Math.min(MAX_BREAK_WIDTH, Math.round(width / 3))) : 0;
  }

  /** A value that is off the scale gets the column at the nearer end. */
  columnOf(value: number): number {
    const { kind, low, high } = this.gauge;
    const { breakWidth, width } = this;
    const fraction = (value - low) / (high - low);
    // A ticket has a width, and goes in the column where it starts. A counter is a point, and goes in the nearest.
    const column =
      kind === 'tickets' ? Math.floor(fraction * width) : breakWidth + Math.round(fraction * (width - breakWidth - 1));
    return Math.max(0, Math.min(width - 1, column));
  }

  /** The column after a range of tickets that ends before `ticket`. */
  endOfTickets(ticket: number): number {
    return Math.floor((ticket / this.gauge.high) * this.width);
  }

  /** The two ends, and as many round values between them as have room. */
  ticks(): Tick[] {
    const { kind, low, high, rows, isBare } = this.gauge;
    if (isBare) return [];
    const { breakWidth, width } = this;
    // Tickets are numbered from 0, so the last is one less than their number.
    const lastLabel = this.labelOf(kind === 'tickets' ? high - 1 : high);
    const hasOnlyWholeValues = rows.every((row) => !('to' in row) || Number.isInteger(row.to));
    const interval = roundNumberAtLeast(((high - low) * (lastLabel.length + LABEL_SPACING)) / (width - breakWidth));
    const roundValues = multiplesBetween(interval, low, high).filter(
      (value) => value > low && value < high && (!hasOnlyWholeValues || Number.isInteger(value)),
    );
    const lastTick = (label: string): Tick => ({ value: high, label, column: width - 1 - label.length });
    // The earlier candidates get room first.
    const candidates = [
      { value: low, label: this.labelOf(low), column: breakWidth },
      lastTick(lastLabel),
      // Where two long numbers do not fit, the second is given as a distance from the first.
      lastTick(`+${allDigits(dropFloatNoise(high - low))}`),
      ...roundValues.map((value) => ({ value, label: this.labelOf(value), column: this.columnOf(value) })),
    ];
    const endOf = ({ column, label }: Tick): number => column + label.length + 1;
    const ticks: Tick[] = [];
    for (const tick of candidates) {
      const isClear = ticks.every((other) => endOf(other) < tick.column || endOf(tick) < other.column);
      if (isClear && tick.column >= breakWidth && endOf(tick) <= width) ticks.push(tick);
    }
    return ticks;
  }

  /** A line such as `0─≈─┬2000───┬2250───2500┐`. */
  draw(): string {
    const { gauge, breakWidth, width } = this;
    const axisBreak = breakWidth > 0 ? `0${'─'.repeat(breakWidth - 3)}≈` : '';
    const glyphs = [...axisBreak.padEnd(width, '─')];
    for (const { value, label, column } of this.ticks()) {
      const tick = column === 0 ? '┌' : '┬';
      const text = value === gauge.high ? `${label}┐` : tick + label;
      glyphs.splice(column, text.length, ...text);
    }
    return glyphs.join('');
  }

  private labelOf(value: number): string {
    const { low, high, isElided } = this.gauge;
    if (!isElided) return allDigits(value);
    // Enough of the last digits are kept to tell the values on the scale apart. Two or more before them become `…`.
    const keptDigits = Math.max(3, String(Math.ceil(high - low)).length + 1);
    return allDigits(value).replace(new RegExp(`^\\d{2,}(?=\\d{${keptDigits}}\\b)`), '…');
  }
}
