import type { Entity } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { short } from '../../text/numbers.ts';
import { JOIN_MIN, JOIN_ZERO, QUANTUM, TIE } from '../common/common-options.ts';
import { givenPass } from '../common/given-counters.ts';
import { findMonopoly } from '../common/monopoly.ts';
import { entered, placedByFloor, type Ranking, TIE_BREAKS, waitsForLowest, wonAgainst } from '../common/phrases.ts';
import { timeUntilStop } from '../common/run-time.ts';
import { TICKETS } from '../common/terms.ts';
import { WEIGHT } from '../common/weight-columns.ts';
import type { Explanation } from '../explanation.ts';
import { explained, type Policy } from '../policy.ts';
import { type StrideOptions, type StrideState, stride, strideOf } from './stride.ts';

export const STRIDE: Policy<StrideOptions> = {
  name: 'stride',
  summary: 'The lowest pass runs, then grows by its stride, 10000 / tickets.',
  terms: {
    ...TICKETS,
    stride: 'The step, constant / tickets. Some courses call this "pass".',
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
    constant: {
      kind: 'count',
      about: 'the stride of a job with one ticket',
      default: 10_000,
      min: 1,
      max: 1e12,
      usual: [1, 10, 100, 1000, 1024, 10_000, 65_536, 100_000, 1_000_000, 2 ** 20],
    },
    tie: TIE,
  },
  newcomers: { option: 'join' },
  startsFrom: 'pass',
  pace: ({ quantum }) => 4 * quantum,
  prepare: explained(stride, explain),
};

function explain(
  { queue, global }: StrideState,
  { quantum, join, constant, tie }: StrideOptions,
  cpu: RunQueue,
): Explanation {
  const pass = (job: Entity): number => queue.of(job).value;
  const step = (job: Entity): number => strideOf(job, constant);
  const hasWholeSteps = (job: Entity): boolean =>
    job.state === 'pending' || (constant % (job.weight * quantum) === 0 && Number.isInteger(givenPass(job) ?? 0));
  /** Enough for two digits of the shortest stride, which a small constant makes very short. */
  const placesFor = ({ entities: jobs }: RunQueue): number =>
    Math.max(2, 1 - Math.floor(Math.log10(constant / jobs.reduce((most, { weight }) => Math.max(most, weight), 1))));
  const ranking = (cpu: RunQueue): Ranking => ({
    counter: 'pass',
    value: pass,
    tieBreak: TIE_BREAKS[tie],
    places: placesFor(cpu),
  });
  return {
    rule: 'the lowest pass runs',
    columns: [
      { ...WEIGHT, title: 'tickets' },
      {
        title: 'stride',
        value: (job) => short(step(job), step(job) < 0.1 ? 4 : 2),
        reach: 'screen',
        shrinkPriority: IMPORTANCE.major,
      },
      {
        title: 'pass',
        value: pass,
        places: () => (!global && cpu.entities.every(hasWholeSteps) ? undefined : placesFor(cpu)),
        bars: { kind: 'counter', step, reference: global && { name: 'global pass', value: () => global.value } },
      },
    ],
    order: (a, b) => queue.order(a, b),

    why(job, cpu) {
      const ranked = ranking(cpu);
      const write = (value: number): string => short(value, ranked.places);
      if (cpu.turn > 0) {
        const each = `${write(step(job))} / ${quantum} = ${write(step(job) / quantum)}`;
        return `${job.name} keeps the CPU: ${cpu.turn} ms of its ${quantum} ms quantum are used. Each adds ${each} to its pass.`;
      }
      // A job that stops before its quantum is up pays for what it used.
      const used = Math.min(quantum, timeUntilStop(cpu));
      const part = used < quantum ? ` × ${used}/${quantum}` : '';
      const sum = `${write(pass(job))} + ${write(step(job))}${part} = ${write(pass(job) + (step(job) * used) / quantum)}`;
      return `${job.name} runs: ${wonAgainst(job, queue.waiting.items, ranked)}. ${sum}.`;
    },

    whyWaiting: (job, running, cpu) => waitsForLowest(job, running, queue.waiting.items[0].job, cpu, ranking(cpu)),

    whyPlaced(job) {
      const entry = queue.of(job);
      const given = job.entrance === 'arrive' ? givenPass(job) : undefined;
      if (!global || given !== undefined) return placedByFloor(entry, 'pass', join, given);
      const offset = job.entrance === 'arrive' ? 'one stride' : `the ${short(global.remain[job.index])} that it saved`;
      return `${entered(job)} with pass ${short(entry.placed)}: the global pass plus ${offset}.`;
    },

    monopoly(cpu) {
      const monopoly = findMonopoly(cpu, queue, {
        counter: 'pass',
        turn: () => quantum,
        rate: (job) => step(job) / quantum,
        given: (job) => givenPass(job),
      });
      // The global pass is where a job belongs by definition, so starting from it is no head start.
      return global && !monopoly?.isGiven ? undefined : monopoly;
    },
  };
}
