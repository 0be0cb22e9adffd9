// Declares `lottery`, and explains its decisions in columns and sentences. The algorithm is in lottery.ts.
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { finePercent, rounded } from '../../text/numbers.ts';
import { plural } from '../../text/words.ts';
import { QUANTUM, TICKET_TERMS, WEIGHT_COLUMN } from '../common/declarations.ts';
import { enteredAt, turnGoesOn } from '../common/phrases.ts';
import type { Explanation, TicketBars } from '../explanation.ts';
import { type Policy, withExplanation } from '../policy.ts';
import { barsOf, columnIn } from '../policy-columns.ts';
import { type LotteryOptions, type LotteryState, lottery, ticketsOf } from './lottery.ts';

export const LOTTERY: Policy<LotteryOptions> = {
  name: 'lottery',
  summary: 'Each turn goes to the holder of a ticket drawn at random.',
  terms: {
    ...TICKET_TERMS,
    chance: 'Its odds in each draw. They are its share if turns are whole.',
    holds: 'Its stretch of the line of tickets. ▼ is the ticket drawn.',
    quantum: 'The length of a turn.',
    compensate: 'A job that used 1/n of its quantum has n times its own tickets.',
    seed: 'Where the random numbers start: the same seed, the same draws.',
  },
  options: {
    quantum: QUANTUM,
    compensate: {
      kind: 'choice',
      about: 'more tickets for a job that ends its turn early',
      default: false,
      choices: [{ value: false }, { value: true }],
    },
    draws: { kind: 'list', about: "the first turns' numbers, modulo the tickets", default: [], min: 0, max: 1e15 },
    draw: {
      kind: 'choice',
      about: "how a random number picks a ticket; modulo is the homework's way",
      default: 'scale',
      choices: [{ value: 'scale' }, { value: 'modulo' }],
      isHidden: true,
    },
    skip: { kind: 'count', about: 'random numbers to pass over first', default: 0, min: 0, max: 1e7, isHidden: true },
  },
  newcomers: { fixed: 'Nothing to fix: a lottery keeps no counter for a newcomer to catch up.' },
  isRandom: true,
  defaultSpeed: ({ quantum }) => 4 * quantum,
  prepare: withExplanation(lottery, explain),
};

function explain(state: LotteryState, options: LotteryOptions, runQueue: RunQueue): Explanation {
  const { tickets, draws: lastDraw, usedMs } = state;
  const { quantum, compensate, draw, draws: givenDraws } = options;
  const firstTicket = (job: Entity): number => tickets.firstTicketOf(job.index);
  const ticketCount = (job: Entity): number => ticketsOf(job, usedMs, quantum);
  const isCompensated = (job: Entity): boolean => ticketCount(job) > ticketsOf(job, [], quantum);

  /** "150..399". */
  function ticketRange(job: Entity): string {
    return isRunnable(job) ? `${firstTicket(job)}..${firstTicket(job) + ticketCount(job) - 1}` : '';
  }

  /** If the tickets change hands during a turn, the ticket that was drawn may stop pointing at the running job. */
  function winningTicket({ running, turn, isOnCpu }: RunQueue): number | undefined {
    if (!isOnCpu || !running) return undefined;
    const { ticket, total } = lastDraw;
    if (turn === 0) return ticket;
    return tickets.total === total && tickets.holderOf(ticket) === running.index ? ticket : undefined;
  }

  /** A job's tickets in the global currency (OSTEP 9.2). The members of a group share what the group is worth. */
  function worth(job: Entity): number | undefined {
    const { owner, parent, isThrottled } = runQueue;
    if (!isRunnable(job) || isThrottled) return undefined;
    if (!owner || !parent) return ticketCount(job);
    const worthOfGroup = Number(columnIn(parent, 'worth')?.value(owner));
    return (worthOfGroup * ticketCount(job)) / tickets.total;
  }

  function chance(job: Entity): string | undefined {
    const worthOfJob = worth(job);
    return worthOfJob === undefined ? undefined : finePercent(worthOfJob, barsOf<TicketBars>(runQueue.root).total());
  }

  /** "Draw: floor(0.8444 × 400) = 337." */
  function drawArithmetic(): string {
    const { random, isGiven, ticket, total, ordinal } = lastDraw;
    const isModulo = isGiven || draw === 'modulo';
    const formula = isModulo ? `${random} mod ${total}` : `floor(${withEnoughDigits(random, total)} × ${total})`;
    if (isGiven) return `Given draw ${ordinal} of ${givenDraws.length}: ${formula} = ${ticket}.`;
    const source = givenDraws.length > 0 ? 'The given draws are used up. From the seed' : 'Draw';
    return `${source}: ${formula} = ${ticket}.`;
  }

  // These two return a sentence to append, with its leading space, or nothing.
  function aboutCompensation(job: Entity): string {
    const used = usedMs[job.index];
    if (!isCompensated(job)) return '';
    const product = `${rounded(job.weight)} × ${quantum}/${used} = ${ticketCount(job)}`;
    return ` ${job.name} used ${used} of ${quantum} ms, so it has ${product} tickets.`;
  }

  function aboutCurrency(job: Entity): string {
    if (!runQueue.owner) return '';
    const itsTickets = `Its ${ticketCount(job)} of ${tickets.total} tickets`;
    return ` ${itsTickets} are worth ${rounded(Number(worth(job)))} in the global currency.`;
  }

  function whyKept(job: Entity): string {
    const outOf = lastDraw.total === tickets.total ? '' : ` of the ${lastDraw.total} there were`;
    const used = `${runQueue.turn} ms of its ${quantum} ms quantum are used`;
    return `${job.name} keeps the CPU: it won with ticket ${lastDraw.ticket}${outOf}, and ${used}.`;
  }

  function whyPicked(job: Entity): string {
    const { runnable, now } = runQueue;
    const justCompensated = runnable.find((other) => other.stats.ranUntil === now && isCompensated(other));
    const won = `${job.name} runs: it holds ${ticketRange(job)}, and ticket ${lastDraw.ticket} won.`;
    return `${won} ${drawArithmetic()}${aboutCompensation(justCompensated ?? job)}${aboutCurrency(job)}`;
  }

  return {
    rule: 'the holder of the ticket drawn runs',
    columns: [
      ...(compensate ? [{ ...WEIGHT_COLUMN, title: 'own', importance: IMPORTANCE.major }] : []),
      { title: 'tickets', value: ticketCount, visibility: 'screen', followsFromWeight: true },
      { title: 'worth', value: worth, needsGroups: true },
      { title: 'chance', value: chance, visibility: 'screen' },
      {
        title: 'holds',
        value: ticketRange,
        visibility: 'trace',
        bars: {
          kind: 'tickets',
          first: firstTicket,
          count: ticketCount,
          total: () => tickets.total,
          winner: winningTicket,
        },
      },
    ],
    why: (job) => (runQueue.turn > 0 ? whyKept(job) : whyPicked(job)),

    whyWaiting(job, running) {
      if (runQueue.turn > 0)
        return `${job.name} waits: ${running.name} won the last draw, and ${turnGoesOn(running, runQueue)}.`;
      return `${job.name} waits: it holds ${ticketRange(job)}, and ticket ${lastDraw.ticket} won.`;
    },

    whyPlaced: (job) => `${enteredAt(job)}: a lottery has no counter to catch up.${aboutCompensation(job)}`,

    caveat() {
      const { seedStartedAt } = lastDraw;
      if (givenDraws.length === 0 || seedStartedAt >= runQueue.now) return undefined;
      const drawsWere = plural(givenDraws.length, 'draw was', 'draws were');
      return `${drawsWere} given, so from ${seedStartedAt} ms on the numbers come from the seed.`;
    },
  };
}

/** Writes a random number in [0, 1) to so many places that a reader who multiplies it by `total` gets the ticket. */
function withEnoughDigits(random: number, total: number): string {
  const ticket = Math.floor(random * total);
  let places = String(total).length + 1;
  while (places < 20 && Math.floor(Number(random.toFixed(places)) * total) !== ticket) places++;
  return random.toFixed(places);
}
