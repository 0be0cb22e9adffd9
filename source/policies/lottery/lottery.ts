import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { Stateful } from '../policy.ts';
import { type DrawOptions, Draws } from './draws.ts';
import { TicketLine } from './ticket-line.ts';

export type LotteryOptions = DrawOptions & { quantum: number; compensate: boolean };
/** `used` has, by seat, the ms of its last quantum that it used. Only compensation keeps it. */
export type LotteryState = { tickets: TicketLine; draws: Draws; used: number[] };

/** Compensation tickets: a job that used a fraction f of its quantum holds 1 / f times as many, until it next wins. */
export function ticketsOf(job: Entity, used: readonly number[], quantum: number): number {
  return Math.round((job.weight * quantum) / (used[job.index] ?? quantum));
}

/** Lottery scheduling: each turn goes to the holder of a ticket drawn at random. It keeps no counter to catch up. */
export function lottery(options: LotteryOptions): Stateful<LotteryState> {
  const { quantum, compensate } = options;
  const tickets = new TicketLine();
  const draws = new Draws();
  const used: number[] = [];
  const issue = (job: Entity): void => tickets.set(job.index, isRunnable(job) ? ticketsOf(job, used, quantum) : 0);

  function noteUse(job: Entity, ms: number): void {
    used[job.index] = ms;
    issue(job);
  }

  function endTurn(cpu: RunQueue): void {
    if (compensate && cpu.running) noteUse(cpu.running, cpu.turn);
  }

  return {
    state: { tickets, draws, used },
    pick(cpu) {
      endTurn(cpu);
      return cpu.entities[tickets.holder(draws.next(cpu, tickets.total, options))];
    },
    putPrev: endTurn,
    slice: () => quantum,
    charge(job, cpu) {
      if (compensate && cpu.turn === 1) noteUse(job, quantum); // it has won, so its compensation lapses
    },
    enqueue: issue,
    dequeue(job, cpu) {
      if (compensate && job.stats.ranUntil === cpu.now) noteUse(job, cpu.turn);
      else issue(job);
    },
    reweigh: issue,
  };
}
