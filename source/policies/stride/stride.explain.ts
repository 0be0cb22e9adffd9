// Declares `stride`, and explains its decisions in columns and sentences. The algorithm is in stride.ts.
import type { Entity } from '../../engine/entity.ts';
import { enclosingGroups } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { rounded } from '../../text/numbers.ts';
import { givenPass } from '../common/counter.ts';
import { JOIN_MIN, JOIN_ZERO, QUANTUM, TICKET_TERMS, TIE, WEIGHT_COLUMN } from '../common/declarations.ts';
import { findMonopoly } from '../common/monopoly.ts';
import {
  enteredAt,
  type Ranking,
  TIE_BREAKS,
  whyCounterStarted,
  whyWaitsForLowest,
  whyWonAgainst,
} from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import { type Policy, withExplanation } from '../policy.ts';
import { type StrideOptions, type StrideState, stride, strideOf } from './stride.ts';

export const STRIDE: Policy<StrideOptions> = {
  name: 'stride',
  summary: 'The lowest pass runs, then grows by its stride, 10000 / tickets.',
  furtherRules: ["A whole turn adds the job's stride, constant / tickets, to its pass."],
  terms: {
    ...TICKET_TERMS,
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
      presets: [1, 10, 100, 1000, 1024, 10_000, 65_536, 100_000, 1_000_000, 2 ** 20],
    },
    tie: TIE,
  },
  newcomers: { option: 'join' },
  startingCounterKey: 'pass',
  defaultSpeed: ({ quantum }) => 4 * quantum,
  prepare: withExplanation(stride, explain),
};

function explain({ queue, global }: StrideState, options: StrideOptions, runQueue: RunQueue): Explanation {
  const { quantum, join, constant, tie } = options;
  const pass = (job: Entity): number => queue.counterOf(job).value;
  const step = (job: Entity): number => strideOf(job, constant);
  const hasWholePass = (job: Entity): boolean =>
    job.state === 'pending' || (constant % (job.weight * quantum) === 0 && Number.isInteger(givenPass(job) ?? 0));

  /** Enough decimal places for two digits of the shortest stride, which a small constant makes very short. */
  function places(): number {
    const mostTickets = runQueue.entities.reduce((most, { weight }) => Math.max(most, weight), 1);
    return Math.max(2, 1 - Math.floor(Math.log10(constant / mostTickets)));
  }

  function ranking(): Ranking {
    return { counter: 'pass', value: pass, tieBreak: TIE_BREAKS[tie], places: places() };
  }

  function whyKept(job: Entity): string {
    const write = (value: number): string => rounded(value, places());
    const used = `${runQueue.turn} ms of its ${quantum} ms quantum are used`;
    const perMs = `${write(step(job))} / ${quantum} = ${write(step(job) / quantum)}`;
    return `${job.name} keeps the CPU: ${used}. Each adds ${perMs} to its pass.`;
  }

  function whyPicked(job: Entity): string {
    const byPass = ranking();
    const write = (value: number): string => rounded(value, byPass.places);
    // A job that stops before its quantum is up pays only for what it used.
    const turnMs = Math.min(quantum, timeUntilStop(runQueue));
    const fraction = turnMs < quantum ? ` × ${turnMs}/${quantum}` : '';
    const nextPass = pass(job) + (step(job) * turnMs) / quantum;
    const sum = `${write(pass(job))} + ${write(step(job))}${fraction} = ${write(nextPass)}`;
    return `${job.name} runs: ${whyWonAgainst(job, queue.waiting.items, byPass)}. ${sum}.`;
  }

  return {
    rule: 'the lowest pass runs',
    columns: [
      { ...WEIGHT_COLUMN, title: 'tickets' },
      {
        title: 'stride',
        value: (job) => rounded(step(job), step(job) < 0.1 ? 4 : 2),
        visibility: 'screen',
        importance: IMPORTANCE.major,
        followsFromWeight: true,
      },
      {
        title: 'pass',
        value: pass,
        places: () => (!global && runQueue.entities.every(hasWholePass) ? undefined : places()),
        bars: {
          kind: 'counter',
          step,
          reference: global ? { name: 'global pass', value: () => global.value } : undefined,
        },
      },
    ],
    order: (a, b) => queue.order(a, b),
    why: (job) => (runQueue.turn > 0 ? whyKept(job) : whyPicked(job)),
    whyWaiting: (job, running) => whyWaitsForLowest(job, running, queue.waiting.items[0].job, runQueue, ranking()),

    whyPlaced(job) {
      const counter = queue.counterOf(job);
      const given = job.entrance === 'arrive' ? givenPass(job) : undefined;
      if (!global || given !== undefined) return whyCounterStarted(counter, 'pass', join, given);
      const offset =
        job.entrance === 'arrive' ? 'one stride' : `the ${rounded(global.remain[job.index])} that it saved`;
      return `${enteredAt(job)} with pass ${rounded(counter.valueAtJoin)}: the global pass plus ${offset}.`;
    },

    monopoly() {
      const monopoly = findMonopoly(runQueue, queue, {
        name: 'pass',
        turnMs: () => quantum,
        perMs: (job) => step(job) / quantum,
        given: givenPass,
      });
      // The global pass is where a job belongs by definition, so starting from it is no head start.
      return global && !monopoly?.isGiven ? undefined : monopoly;
    },
  };
}

/** The ms until the running job's burst ends, or until a quota above the job runs out. */
function timeUntilStop({ cpu: { running }, now }: RunQueue): number {
  if (!running) return 0;
  const quotas = enclosingGroups(running).map(({ quota }) => quota.maxRunTime(now));
  return Math.min(running.burstEnd - running.cpuTime, ...quotas);
}
