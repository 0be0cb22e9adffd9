import type { Job } from '../../engine/job.ts';
import type { Column, CounterBars, TicketBars } from '../../engine/scheduler.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { BLANK, type Cell, joinCells } from '../../text/cells.ts';
import { BLOCK } from '../../text/glyphs.ts';
import { FINE_DIGITS, roundUp, short } from '../../text/numbers.ts';
import { spaces } from '../../text/width.ts';
import { bold, ink, muted } from '../theme.ts';
import { nameStrip } from './strip.ts';

const TRACK: Cell = ['·', muted];

export interface Bars {
  /** The scale, which heads the column. */
  readonly title: string;
  draw(job: Job): string;
}

/**
 * The range that the bars show. It follows the spread of the counters and not their size, and moves in whole units,
 * so that bars grow for a while before the page turns. It depends on the state alone, and so survives rewinding.
 */
function scaleOf(run: Simulation, value: Column['value'], gauge: CounterBars): [low: number, high: number] {
  let min = gauge.reference?.value() ?? Infinity;
  let max = gauge.reference?.value() ?? -Infinity;
  let step = 0;
  for (const job of run.runnable) {
    const counter = value(job, run);
    if (typeof counter !== 'number' || !Number.isFinite(counter)) continue;
    min = Math.min(min, counter);
    max = Math.max(max, counter);
    step = Math.max(step, gauge.step(job, run));
  }
  if (run.count === 0 || min > max) return [0, 1];
  const span = gauge.span?.();
  if (span) {
    const [below, above] = [-Math.min(min, span[0]), Math.max(max, span[1])].map(
      (size) => size && roundUp(size, FINE_DIGITS),
    );
    return [0 - below, above || 1];
  }
  // While a newcomer catches up, the scale holds still to show it.
  const from = run.scheduler.monopoly?.(run)?.from;
  const unit =
    from === undefined || from >= max ? roundUp(Math.max(max - min, 2 * step) || 2) / 2 : roundUp((max - from) / 10);
  const low = Math.floor(Math.min(from ?? min, min) / unit) * unit;
  return [low, Math.max(low + 3 * unit, Math.ceil(max / unit) * unit)];
}

export function counterBars(run: Simulation, counterOf: Column['value'], gauge: CounterBars, width: number): Bars {
  const [low, high] = scaleOf(run, counterOf, gauge);
  const column = (value: number): number =>
    Math.max(0, Math.min(width - 1, Math.round(((value - low) / (high - low)) * (width - 1))));
  const line = gauge.reference && column(gauge.reference.value());
  return {
    title: ends(low, high, width),
    draw(job) {
      const counter = counterOf(job, run);
      const cells = Array<Cell>(width)
        .fill(TRACK)
        .fill([BLOCK, ink(job.id)], 0, typeof counter === 'number' ? column(counter) + 1 : 0);
      if (line !== undefined) cells[line] = ['┃', bold];
      return joinCells(cells);
    },
  };
}

export interface TicketLineBars extends Bars {
  /** Every job's tickets, end to end. */
  readonly line: string;
}

export function ticketBars(run: Simulation, gauge: TicketBars, width: number, showsWinner: boolean): TicketLineBars {
  const drawn = gauge.winner(run);
  const column = (ticket: number): number => Math.floor((ticket / run.load) * width);
  // Even the lightest job gets a column.
  const span = (job: Job): [first: number, last: number] => {
    const first = column(gauge.first(job));
    return [first, Math.max(first, column(gauge.first(job) + job.weight) - 1)];
  };
  const winner =
    showsWinner && run.running && drawn !== undefined ? Math.min(column(drawn), span(run.running)[1]) : undefined;
  const holders = Array<Job | undefined>(width).fill(undefined);
  for (const job of run.runnable) holders.fill(job, span(job)[0], span(job)[1] + 1);
  if (winner !== undefined) holders[winner] = run.running;

  return {
    title: winner === undefined ? ends(0, Math.max(0, run.load - 1), width) : pointer(winner, String(drawn), width),
    line: nameStrip(holders, BLANK),
    draw(job) {
      const [first, last] = span(job);
      const cells = Array<Cell>(width)
        .fill(TRACK)
        .fill([BLOCK, ink(job.id)], first, last + 1);
      if (winner !== undefined) cells[winner] = job === run.running ? ['●', bold] : ['┊', muted];
      return joinCells(cells);
    },
  };
}

/** Labels both ends of a scale. Where two long numbers do not fit, the second is given as a distance. */
function ends(low: number, high: number, width: number): string {
  const first = short(low);
  const last = [short(high), `+${short(high - low)}`].find((label) => first.length + label.length < width);
  return last ? first + last.padStart(width - first.length) : `+${short(high - low)}`.padStart(width).slice(0, width);
}

function pointer(column: number, label: string, width: number): string {
  if (column + 2 + label.length <= width) return spaces(column) + bold(`▼ ${label}`);
  return column > label.length ? spaces(column - 1 - label.length) + bold(`${label} ▼`) : spaces(column) + bold('▼');
}
