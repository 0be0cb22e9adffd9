import type { RunQueue } from '../../engine/run-queue.ts';
import { InputError } from '../../text/input-error.ts';

export type DrawOptions = { draws: readonly number[]; draw: 'scale' | 'modulo'; skip: number };

/** The book's homework script draws a whole number below this. */
export const HOMEWORK_RANGE = 1_000_001;

/** A lottery's numbers: first those that were given, then the seed's. The queues of a run take turns at both. */
export class Draws {
  /** The last draw: its number, whether that was given, the ticket that it picked, and how many there were. */
  random = 0;
  isGiven = false;
  ticket = 0;
  total = 0;
  /** Which of the run's draws it was, from 1. */
  count = 0;
  /** When the first number was taken from the seed. */
  seededAt = Infinity;

  next(cpu: RunQueue, total: number, { draws, draw, skip }: DrawOptions): number {
    const { picks } = cpu.run;
    if (total > Number.MAX_SAFE_INTEGER) refuse(cpu);
    if (picks === draws.length) this.startSeed(cpu, skip);
    this.isGiven = picks < draws.length;
    if (this.isGiven) this.random = draws[picks];
    else this.random = draw === 'scale' ? cpu.random() : Math.floor(cpu.random() * HOMEWORK_RANGE);
    this.ticket = this.isGiven || draw === 'modulo' ? this.random % total : Math.floor(this.random * total);
    this.total = total;
    this.count = picks + 1;
    return this.ticket;
  }

  private startSeed(cpu: RunQueue, skip: number): void {
    this.seededAt = cpu.now;
    for (let skipped = 0; skipped < skip; skipped++) cpu.random();
  }
}

function refuse(cpu: RunQueue): void {
  cpu.run.halt(new InputError(`at ${cpu.now} ms, compensation makes too many tickets to count. Give fewer.`));
}
