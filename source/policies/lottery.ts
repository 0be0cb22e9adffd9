import { isRunnable } from '../engine/job.ts';
import type { Stateful } from '../engine/scheduler.ts';
import { TicketLine } from './shared/ticket-line.ts';

export type LotteryOptions = { quantum: number; draw: 'scale' | 'modulo'; skip: number };
/** `last` is the last draw: the random number, the ticket that it gave, and how many tickets there were. */
export type LotteryState = { tickets: TicketLine; last: { random: number; ticket: number; total: number } };

/** The book's homework script draws a whole number below this. */
export const HOMEWORK_RANGE = 1_000_001;

/** Lottery scheduling: each turn goes to the holder of a ticket drawn at random. It remembers nothing of the past. */
export function lottery({ quantum, draw, skip }: LotteryOptions): Stateful<LotteryState> {
  const tickets = new TicketLine();
  const last = { random: 0, ticket: 0, total: 0 };
  return {
    state: { tickets, last },
    pick(cpu) {
      if (!cpu.hasDrawn) for (let skipped = 0; skipped < skip; skipped++) cpu.random();
      last.total = cpu.load;
      last.random = draw === 'scale' ? cpu.random() : Math.floor(cpu.random() * HOMEWORK_RANGE);
      last.ticket = draw === 'scale' ? Math.floor(last.random * last.total) : last.random % last.total;
      return cpu.jobs[tickets.holder(last.ticket)];
    },
    slice: () => quantum,
    enqueue: (job) => tickets.add(job.id, job.weight),
    dequeue: (job) => tickets.add(job.id, -job.weight),
    reweigh(job, _cpu, oldWeight) {
      if (isRunnable(job)) tickets.add(job.id, job.weight - oldWeight);
    },
  };
}
