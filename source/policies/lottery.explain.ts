import type { Job } from '../engine/job.ts';
import { isRunnable } from '../engine/job.ts';
import type { Cpu, Explanation } from '../engine/scheduler.ts';
import { share } from '../text/numbers.ts';
import type { LotteryOptions, LotteryState } from './lottery.ts';
import { lottery } from './lottery.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { WEIGHT } from './shared/columns.ts';
import { QUANTUM } from './shared/options.ts';
import { entered, entranceOf, turnGoesOn } from './shared/phrases.ts';
import { TICKETS } from './shared/terms.ts';

export const LOTTERY: Policy<LotteryOptions> = {
  name: 'lottery',
  summary: 'Each turn goes to the holder of a ticket drawn at random.',
  terms: {
    ...TICKETS,
    chance: 'Its odds in each draw, which are its share.',
    holds: 'Its stretch of the line of tickets. ▼ is the ticket drawn.',
    quantum: 'The length of a turn.',
    seed: 'Where the random numbers start: the same seed, the same draws.',
  },
  options: {
    quantum: QUANTUM,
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

export function explainLottery({ tickets, last }: LotteryState, { quantum, draw }: LotteryOptions): Explanation {
  const first = (job: Job): number => tickets.first(job.id);
  const holding = (job: Job): string => (isRunnable(job) ? `${first(job)}..${first(job) + job.weight - 1}` : '');

  /** Once the line has changed under a running turn, the ticket drawn no longer points at the winner. */
  function winner({ load, running, turn }: Cpu): number | undefined {
    const stands = running && (turn === 0 || (load === last.total && tickets.holder(last.ticket) === running.id));
    return stands ? last.ticket : undefined;
  }

  return {
    rule: 'the holder of the ticket drawn runs',
    show: {
      tickets: WEIGHT,
      chance: {
        value: (job, cpu) => (isRunnable(job) ? share(job.weight, cpu.load) : undefined),
        reach: 'screen',
      },
      holds: { value: holding, reach: 'trace', bars: { kind: 'tickets', first, winner } },
    },

    why(job, { turn }) {
      const { random, ticket, total } = last;
      if (turn > 0) {
        return `${job.name} keeps the CPU: it won with ticket ${ticket}, and ${turn} ms of its ${quantum} ms quantum are used.`;
      }
      const sum = draw === 'scale' ? `floor(${enoughDigits(random, total)} × ${total})` : `${random} mod ${total}`;
      return `${job.name} runs: it holds ${holding(job)}, and ticket ${ticket} won. Draw: ${sum} = ${ticket}.`;
    },

    whyWaiting(job, running, cpu) {
      if (cpu.turn > 0) return `${job.name} waits: ${running.name} won the last draw, and ${turnGoesOn(running, cpu)}.`;
      return `${job.name} waits: it holds ${holding(job)}, and ticket ${last.ticket} won.`;
    },

    whyPlaced: (job) => `${entered(job, entranceOf(job))}: a lottery has no counter to catch up.`,
  };
}

/** u to enough places that the product on screen gives the ticket. */
function enoughDigits(u: number, total: number): string {
  let places = String(total).length + 1;
  while (places < 20 && Math.floor(Number(u.toFixed(places)) * total) !== Math.floor(u * total)) places++;
  return u.toFixed(places);
}
