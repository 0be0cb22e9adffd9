import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import type { TicketBars } from '../../policies/explanation.ts';
import { barsOf } from '../../policies/policy-columns.ts';
import { isDecisionHidden } from '../state/session.ts';
import { absence } from './absence.ts';
import type { FrameContext } from './frame-context.ts';
import type { Gauge, GaugeRow } from './scene.ts';

/** The line of tickets in the global currency. A group's members divide its stretch among them. */
export function ticketGauge(look: FrameContext, jobs: readonly Entity[], width: number): Gauge {
  const { session, run } = look;
  const { cpu } = run;
  const { root } = cpu;
  const barsIn = barsOf<TicketBars>;
  const winnerIn = (queue: RunQueue): number | undefined =>
    isDecisionHidden(session) ? undefined : barsIn(queue).winner(queue);

  /** Where a ticket of one queue lies on the root's line. */
  function exchange(ticket: number, queue: RunQueue): number {
    const { owner: group, parent } = queue;
    if (!group || !parent) return ticket;
    const { first, count } = barsIn(parent);
    return exchange(first(group) + (count(group) * ticket) / barsIn(queue).total(), parent);
  }

  function rowOf(job: Entity): GaugeRow {
    const queue = cpu.queueOf(job);
    if (!isRunnable(job) || queue.isThrottled) return { words: absence(run, job) };
    const { first, count } = barsIn(queue);
    const [from, to] = [first(job), first(job) + count(job)].map((ticket) => exchange(ticket, queue));
    const drawn = winnerIn(queue);
    return {
      id: job.id,
      from,
      to,
      mark: drawn === undefined ? drawn : exchange(drawn, queue),
      isPassedOver: !run.cpu.isRunning(job),
    };
  }

  const bars = barsIn(root);
  const [total, drawn] = [bars.total(), winnerIn(root)];
  const column = (ticket: number): number => Math.floor((ticket / total) * width);
  const holders = Array<Entity | undefined>(width).fill(undefined);
  // Even the lightest job gets a column, unless the next takes it.
  for (const job of root.runnable) {
    const first = column(bars.first(job));
    holders.fill(job, first, Math.max(first + 1, column(bars.first(job) + bars.count(job))));
  }
  if (drawn !== undefined) holders[column(drawn)] = root.running;
  return {
    kind: 'tickets',
    low: 0,
    high: Math.max(1, total),
    pointer: drawn === undefined ? undefined : { value: drawn, label: `drawn: ${drawn}` },
    rows: [...jobs.map(rowOf), { owners: holders.map((job) => job && { id: job.id, name: job.name }) }],
  };
}
