import type { Job } from '../engine/job.ts';
import { isRunnable } from '../engine/job.ts';
import type { Cpu, Explanation } from '../engine/scheduler.ts';
import { share, short } from '../text/numbers.ts';
import { plural } from '../text/words.ts';
import type { LotteryOptions, LotteryState } from './lottery.ts';
import { lottery, ticketsOf } from './lottery.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { WEIGHT } from './shared/columns.ts';
import { QUANTUM } from './shared/options.ts';
import { entered, turnGoesOn } from './shared/phrases.ts';
import { TICKETS } from './shared/terms.ts';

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
  prepare: explained(lottery, explainLottery),
};

export function explainLottery({ tickets, draws: last, used }: LotteryState, options: LotteryOptions): Explanation {
  const { quantum, compensate, draw, draws } = options;
  const first = (job: Job): number => tickets.first(job.seat);
  const count = (job: Job): number => ticketsOf(job, used, quantum);
  const holding = (job: Job): string => (isRunnable(job) ? `${first(job)}..${first(job) + count(job) - 1}` : '');

  /** Once the line has changed under a running turn, the ticket drawn no longer points at the winner. */
  function winner({ running, turn, isActive }: Cpu): number | undefined {
    const stands =
      isActive &&
      running &&
      (turn === 0 || (tickets.total === last.total && tickets.holder(last.ticket) === running.seat));
    return stands ? last.ticket : undefined;
  }

  /** A group is a currency: its members' tickets are worth their share of what it is worth. */
  function worth(job: Job, { group, parent, isThrottled }: Cpu): number | undefined {
    if (!isRunnable(job) || isThrottled) return undefined;
    if (!group || !parent) return count(job);
    return (Number(parent.scheduler.show.worth.value(group, parent)) * count(job)) / tickets.total;
  }

  function chance(job: Job, cpu: Cpu): string | undefined {
    const [own, { bars }] = [worth(job, cpu), rootOf(cpu).scheduler.show.holds];
    return own !== undefined && bars?.kind === 'tickets' ? share(own, bars.total()) : undefined;
  }

  function exchange(job: Job, cpu: Cpu): string {
    if (!cpu.group) return '';
    return ` Its ${count(job)} of ${tickets.total} tickets are worth ${short(Number(worth(job, cpu)))} in the global currency.`;
  }

  function arithmetic(): string {
    const { random, isGiven, ticket, total } = last;
    const sum =
      isGiven || draw === 'modulo' ? `${random} mod ${total}` : `floor(${enoughDigits(random, total)} × ${total})`;
    if (isGiven) return `Given draw ${last.count} of ${draws.length}: ${sum} = ${ticket}.`;
    return `${draws.length > 0 ? 'The given draws are used up. From the seed' : 'Draw'}: ${sum} = ${ticket}.`;
  }

  function compensation(job: Job): string {
    if (count(job) === job.weight) return '';
    return ` ${job.name} used ${used[job.seat]} of ${quantum} ms, so it has ${job.weight} × ${quantum}/${used[job.seat]} = ${count(job)} tickets.`;
  }

  return {
    rule: 'the holder of the ticket drawn runs',
    show: {
      ...(compensate && { own: { ...WEIGHT, spare: 'major' } }),
      tickets: { value: count, reach: 'screen', isWeight: true },
      worth: { value: worth, needsGroups: true },
      chance: { value: chance, reach: 'screen' },
      holds: {
        value: holding,
        reach: 'trace',
        bars: { kind: 'tickets', first, count, total: () => tickets.total, winner },
      },
    },

    why(job, cpu) {
      const { turn, now, runnable } = cpu;
      const { ticket } = last;
      if (turn > 0) {
        const among = last.total === tickets.total ? '' : ` of the ${last.total} there were`;
        return `${job.name} keeps the CPU: it won with ticket ${ticket}${among}, and ${turn} ms of its ${quantum} ms quantum are used.`;
      }
      const compensated = runnable.find((each) => each.ranUntil === now && count(each) > each.weight) ?? job;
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

function rootOf(cpu: Cpu): Cpu {
  return cpu.parent ? rootOf(cpu.parent) : cpu;
}

/** u to enough places that the product on screen gives the ticket. */
function enoughDigits(u: number, total: number): string {
  let places = String(total).length + 1;
  while (places < 20 && Math.floor(Number(u.toFixed(places)) * total) !== Math.floor(u * total)) places++;
  return u.toFixed(places);
}
