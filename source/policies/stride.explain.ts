import type { Job } from '../engine/job.ts';
import type { Explanation } from '../engine/scheduler.ts';
import { short } from '../text/numbers.ts';
import type { Policy } from './policy.ts';
import { explained } from './policy.ts';
import { WEIGHT } from './shared/columns.ts';
import { findMonopoly } from './shared/monopoly.ts';
import { JOIN_MIN, JOIN_ZERO, QUANTUM } from './shared/options.ts';
import { entered, placedByFloor, waitsForLowest, wonAgainst } from './shared/phrases.ts';
import { TICKETS } from './shared/terms.ts';
import type { StrideOptions, StrideState } from './stride.ts';
import { STRIDE1, stride, strideOf } from './stride.ts';

export const STRIDE: Policy<StrideOptions> = {
  name: 'stride',
  summary: 'The lowest pass runs, then grows by its stride, 10000 / tickets.',
  terms: {
    ...TICKETS,
    stride: 'The fixed step, 10000 / tickets. Some courses call this "pass".',
    pass: 'The running total of strides. Some courses call this "stride".',
    quantum: 'The length of a turn. A whole one adds a stride to the pass.',
    'global pass': 'The pass of an imaginary job that holds all the tickets.',
  },
  options: {
    quantum: QUANTUM,
    join: {
      kind: 'choice',
      about: 'the pass of a job that joins or wakes',
      default: 'zero',
      choices: [
        JOIN_ZERO,
        JOIN_MIN,
        {
          value: 'global',
          meaning: 'newcomers follow the global pass',
          caveat: 'So do the first jobs, which changes the run from its start.',
        },
      ],
    },
  },
  newcomers: { option: 'join' },
  pace: ({ quantum }) => 4 * quantum,
  prepare: explained(stride, explain),
};

function explain({ queue, global }: StrideState, { quantum, join }: StrideOptions): Explanation {
  const pass = (job: Job): number => queue.of(job).value;
  const hasWholeSteps = (job: Job): boolean => job.state === 'pending' || STRIDE1 % (job.weight * quantum) === 0;
  return {
    rule: 'the lowest pass runs',
    show: {
      tickets: WEIGHT,
      stride: { value: strideOf, reach: 'screen', spare: 'major' },
      pass: {
        value: pass,
        places: (cpu) => (!global && cpu.jobs.every(hasWholeSteps) ? undefined : 2),
        bars: {
          kind: 'counter',
          step: strideOf,
          reference: global && { name: 'global pass', value: () => global.value },
        },
      },
    },
    order: (a, b) => queue.order(a, b),

    why(job, { turn }) {
      if (turn > 0) {
        const step = `${short(strideOf(job))} / ${quantum} = ${short(strideOf(job) / quantum)}`;
        return `${job.name} keeps the CPU: ${turn} ms of its ${quantum} ms quantum are used. Each adds ${step} to its pass.`;
      }
      const won = wonAgainst(pass(job), queue.waiting.items, 'lowest', 'It is listed first');
      const sum = `${short(pass(job))} + ${short(strideOf(job))} = ${short(pass(job) + strideOf(job))}`;
      return `${job.name} runs: its pass ${short(pass(job))} ${won}. ${sum}.`;
    },

    whyWaiting: (job, running, cpu) =>
      waitsForLowest(job, running, queue.waiting.items[0].job, cpu, {
        counter: 'pass',
        value: pass,
        tieBreak: 'is listed first',
      }),

    whyPlaced(job) {
      const entry = queue.of(job);
      if (!global) return placedByFloor(entry, 'pass', join);
      const offset = entry.entrance === 'arrive' ? 'one stride' : `the ${short(global.remain[job.id])} that it saved`;
      return `${entered(job, entry.entrance)} with pass ${short(entry.placed)}: the global pass plus ${offset}.`;
    },

    monopoly(cpu) {
      // The global pass is where a job belongs by definition, so starting from it is no head start.
      if (global) return undefined;
      return findMonopoly(cpu, queue, { counter: 'pass', turn: () => quantum, rate: (job) => strideOf(job) / quantum });
    },
  };
}
