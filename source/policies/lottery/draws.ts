import type { RunQueue } from '../../engine/run-queue.ts';
import { InputError } from '../../text/input-error.ts';

export type DrawOptions = {
  /** The numbers for the first draws, as an exam question gives them. Each is taken modulo the total of the tickets. */
  draws: readonly number[];
  /** `scale` multiplies a number in [0, 1) by the total. `modulo` is how the book's homework script draws. */
  draw: 'scale' | 'modulo';
  /** How many of the seed's numbers to pass over first. The homework script spends some on making up its jobs. */
  skip: number;
};

/** The book's homework script draws a whole number below this. */
export const HOMEWORK_RANGE = 1_000_001;

/** The whole number that the homework script makes of a random number in [0, 1). */
export function homeworkNumber(random: number): number {
  return Math.floor(random * HOMEWORK_RANGE);
}

/**
 * Draws one queue's winning tickets. The numbers that were given come first, and then the numbers from the seed. All
 * the queues of a run take their numbers from that one sequence, in the order of their picks.
 */
export class Draws {
  // The fields describe the last draw. They are only for what shows it, and no later draw depends on them.
  /** The number that was drawn, and whether it was one of the given numbers. */
  random = 0;
  isGiven = false;
  /** The winning ticket, and how many tickets there were. */
  ticket = 0;
  total = 0;
  /** Which of the run's draws it was, counting from 1. */
  ordinal = 0;
  /** When the run's first number was taken from the seed, if it was this queue that took it. */
  seedStartedAt = Infinity;

  /** Returns the winning ticket, from 0 to total - 1. */
  next(runQueue: RunQueue, total: number, { draws, draw, skip }: DrawOptions): number {
    const earlierDraws = runQueue.run.picks;
    if (total > Number.MAX_SAFE_INTEGER) haltForTooManyTickets(runQueue);
    if (earlierDraws === draws.length) this.startSeed(runQueue, skip);
    this.isGiven = earlierDraws < draws.length;
    if (!this.isGiven && draw === 'scale') {
      this.random = runQueue.random();
      this.ticket = Math.floor(this.random * total);
    } else {
      const whole = this.isGiven ? draws[earlierDraws] : homeworkNumber(runQueue.random());
      this.random = whole;
      this.ticket = whole % total;
    }
    this.total = total;
    this.ordinal = earlierDraws + 1;
    return this.ticket;
  }

  private startSeed(runQueue: RunQueue, skip: number): void {
    this.seedStartedAt = runQueue.now;
    for (let skipped = 0; skipped < skip; skipped++) runQueue.random();
  }
}

function haltForTooManyTickets({ run, now }: RunQueue): void {
  run.halt(new InputError(`at ${now} ms, compensation makes too many tickets to count. Give fewer.`));
}
