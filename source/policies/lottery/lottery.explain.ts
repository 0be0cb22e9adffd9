import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { share, short } from '../../text/numbers.ts';
import { plural } from '../../text/words.ts';
import { QUANTUM } from '../common/common-options.ts';
import { entered, turnGoesOn } from '../common/phrases.ts';
import { TICKETS } from '../common/terms.ts';
import { WEIGHT } from '../common/weight-columns.ts';
import type { Explanation, TicketBars } from '../explanation.ts';
import { explained, type Policy } from '../policy.ts';
import { barsOf, columnIn } from '../policy-columns.ts';
import { type LotteryOptions, type LotteryState, lottery, ticketsOf } from './lottery.ts';

export const LOTTERY: Policy<LotteryOptions> = {
  name: 'lottery',
  summary: 'Each turn goes to the holder of a ticket drawn at random.',
  terms: {
    ...TICKETS,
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
      hidden: true,
    },
    skip: { kind: 'count', about: 'random numbers to pass over first', default: 0, min: 0, max: 1e7, hidden: true },
  },
  newcomers: { fixed: 'Nothing to fix: a lottery keeps no counter for a newcomer to catch up.' },
  random: true,
  pace: ({ quantum }) => 4 * quantum,
  prepare: explained(lottery, explain),
};

function explain({ tickets, draws: last, used }: LotteryState, options: LotteryOptions, cpu: RunQueue): Explanation {
  const { quantum, compensate, draw, draws } = options;
  const first = (job: Entity): number => tickets.first(job.index);
  const count = (job: Entity): number => ticketsOf(job, used, quantum);
  const holding = (job: Entity): string => (isRunnable(job) ? `${first(job)}..${first(job) + count(job) - 1}` : '');

  /** Once the line has changed under a running turn, the ticket drawn no longer points at the winner. */
  function winner({ running, turn, isOnCpu }: RunQueue): number | undefined {
    const stands =
      isOnCpu &&
      running &&
      (turn === 0 || (tickets.total === last.total && tickets.holder(last.ticket) === running.index));
    return stands ? last.ticket : undefined;
  }

  /** A group is a currency: its members' tickets are worth their share of what it is worth. */
  function worth(job: Entity, { owner: group, parent, isThrottled }: RunQueue): number | undefined {
    if (!isRunnable(job) || isThrottled) return undefined;
    if (!group || !parent) return count(job);
    return (Number(columnIn(parent, 'worth')?.value(group)) * count(job)) / tickets.total;
  }

  function chance(job: Entity, cpu: RunQueue): string | undefined {
    const own = worth(job, cpu);
    return own === undefined ? undefined : share(own, barsOf<TicketBars>(cpu.root).total());
  }

  function exchange(job: Entity, cpu: RunQueue): string {
    if (!cpu.owner) return '';
    return ` Its ${count(job)} of ${tickets.total} tickets are worth ${short(Number(worth(job, cpu)))} in the global currency.`;
  }

  function arithmetic(): string {
    const { random, isGiven, ticket, total } = last;
    const sum =
      isGiven || draw === 'modulo' ? `${random} mod ${total}` : `floor(${enoughDigits(random, total)} × ${total})`;
    if (isGiven) return `Given draw ${last.count} of ${draws.length}: ${sum} = ${ticket}.`;
    return `${draws.length > 0 ? 'The given draws are used up. From the seed' : 'Draw'}: ${sum} = ${ticket}.`;
  }

  function compensation(job: Entity): string {
    if (count(job) === job.weight) return '';
    return ` ${job.name} used ${used[job.index]} of ${quantum} ms, so it has ${job.weight} × ${quantum}/${used[job.index]} = ${count(job)} tickets.`;
  }

  return {
    rule: 'the holder of the ticket drawn runs',
    columns: [
      ...(compensate ? [{ ...WEIGHT, title: 'own', shrinkPriority: IMPORTANCE.major }] : []),
      { title: 'tickets', value: count, reach: 'screen', isWeight: true },
      { title: 'worth', value: (job) => worth(job, cpu), needsGroups: true },
      { title: 'chance', value: (job) => chance(job, cpu), reach: 'screen' },
      {
        title: 'holds',
        value: holding,
        reach: 'trace',
        bars: { kind: 'tickets', first, count, total: () => tickets.total, winner },
      },
    ],

    why(job, cpu) {
      const { turn, now, runnable } = cpu;
      const { ticket } = last;
      if (turn > 0) {
        const among = last.total === tickets.total ? '' : ` of the ${last.total} there were`;
        return `${job.name} keeps the CPU: it won with ticket ${ticket}${among}, and ${turn} ms of its ${quantum} ms quantum are used.`;
      }
      const compensated = runnable.find((each) => each.stats.ranUntil === now && count(each) > each.weight) ?? job;
      return `${job.name} runs: it holds ${holding(job)}, and ticket ${ticket} won. ${arithmetic()}${compensation(compensated)}${exchange(job, cpu)}`;
    },

    caveat: ({ now }) =>
      draws.length > 0 && last.seededAt < now
        ? `${plural(draws.length, 'draw was', 'draws were')} given, so from ${last.seededAt} ms on the numbers come from the seed.`
        : undefined,

    whyWaiting(job, running, cpu) {
      if (cpu.turn > 0) return `${job.name} waits: ${running.name} won the last draw, and ${turnGoesOn(running, cpu)}.`;
      return `${job.name} waits: it holds ${holding(job)}, and ticket ${last.ticket} won.`;
    },

    whyPlaced: (job) => `${entered(job)}: a lottery has no counter to catch up.${compensation(job)}`,
  };
}

/** u to enough places that the product on screen gives the ticket. */
function enoughDigits(u: number, total: number): string {
  let places = String(total).length + 1;
  while (places < 20 && Math.floor(Number(u.toFixed(places)) * total) !== Math.floor(u * total)) places++;
  return u.toFixed(places);
}
