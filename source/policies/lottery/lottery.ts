// Lottery scheduling, as in sections 9.1 to 9.3 of Operating Systems: Three Easy Pieces (OSTEP). Each turn goes to the
// holder of a ticket drawn at random, so shares are right only on average. A group is one more job here. It holds a
// lottery of its own among its members, which makes it the ticket currency of 9.2.
//
// `compensate` adds the compensation tickets of Waldspurger and Weihl's paper on lottery scheduling. Ticket transfer is
// left out, and a newcomer never preempts.
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { StatefulScheduler } from '../policy.ts';
import { type DrawOptions, Draws } from './draws.ts';
import { TicketLine } from './ticket-line.ts';

export type LotteryOptions = DrawOptions & { quantum: number; compensate: boolean };
/** `usedMs` has, by a job's index, how much of its last quantum the job used. It stays empty without `compensate`. */
export type LotteryState = { tickets: TicketLine; jobsByIndex: Entity[]; draws: Draws; usedMs: number[] };

/** A job's tickets are its weight. With compensation, a job that used 1 / n of its quantum holds n times as many. */
export function ticketsOf(job: Entity, usedMs: readonly number[], quantum: number): number {
  // A group's part of its weight on one of several CPUs can be a fraction, and even less than one ticket.
  return Math.max(1, Math.round((job.weight * quantum) / (usedMs[job.index] ?? quantum)));
}

export function lottery(options: LotteryOptions): StatefulScheduler<LotteryState> {
  const { quantum, compensate } = options;
  const tickets = new TicketLine();
  const draws = new Draws();
  const usedMs: number[] = [];
  const jobsByIndex: Entity[] = [];

  function updateTickets(job: Entity): void {
    jobsByIndex[job.index] = job;
    tickets.set(job.index, isRunnable(job) ? ticketsOf(job, usedMs, quantum) : 0);
  }

  function setUsedMs(job: Entity, ms: number): void {
    usedMs[job.index] = ms;
    updateTickets(job);
  }

  function compensateLastTurn({ running, turn }: RunQueue): void {
    if (compensate && running) setUsedMs(running, turn);
  }

  return {
    state: { tickets, jobsByIndex, draws, usedMs },
    // 9.3: every ticket is as likely as any other, so a job's chance is its part of all the tickets.
    pick(runQueue) {
      compensateLastTurn(runQueue);
      const winningTicket = draws.next(runQueue, tickets.total, options);
      return jobsByIndex[tickets.holderOf(winningTicket)];
    },
    // Compensation, from the paper: the CPU has gone to another group, so a turn has ended here without a pick.
    putPrev: compensateLastTurn,
    // 9.1: there is a lottery for every quantum, so tickets decide how often a job runs, and not for how long.
    slice: () => quantum,
    // Compensation, from the paper: the extra tickets last until the job wins again, so they go as its turn starts.
    charge(job, runQueue) {
      if (compensate && runQueue.turn === 1) setUsedMs(job, quantum);
    },
    // 9.6: a lottery keeps no counter, so a newcomer has nothing to catch up. It only adds its tickets to the total.
    enqueue: updateTickets,
    // 9.3: only runnable jobs take part in a draw, so the job's tickets go. If it ran up to now, its turn ends too.
    dequeue(job, runQueue) {
      const hasJustRun = job.stats.ranUntil === runQueue.now && job.cpuTime > job.cpuTimeAtJoin;
      if (compensate && hasJustRun) setUsedMs(job, runQueue.turn);
      else updateTickets(job);
    },
    // 9.2, ticket inflation: no draw remembers an earlier draw, so new tickets count in full from the next.
    reweigh: updateTickets,
  };
}
