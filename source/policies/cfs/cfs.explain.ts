// Declares the book's `cfs`, and explains its decisions in columns and sentences. The algorithm is in cfs.ts.
import { inTicks } from '../../engine/dispatcher.ts';
import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { IMPORTANCE } from '../../text/column.ts';
import { rounded } from '../../text/numbers.ts';
import { givenVruntime, toVruntime } from '../common/counter.ts';
import {
  JOIN_MIN,
  JOIN_ZERO,
  LATENCY_TERMS,
  NICE_COLUMN,
  TIE,
  timeOption,
  VIRTUAL_MS,
  VRUNTIME_RULE,
  VRUNTIME_TERMS,
  WEIGHT_COLUMN,
} from '../common/declarations.ts';
import { findMonopoly } from '../common/monopoly.ts';
import { type Ranking, TIE_BREAKS, whyCounterStarted, whyWaitsForLowest, whyWonAgainst } from '../common/phrases.ts';
import type { Explanation } from '../explanation.ts';
import { type Policy, withExplanation } from '../policy.ts';
import { type CfsOptions, type CfsState, cfs, sliceOf } from './cfs.ts';

export const CFS: Policy<CfsOptions> = {
  name: 'cfs',
  summary: "The book's CFS: the lowest vruntime runs for its share of the latency.",
  furtherRules: [VRUNTIME_RULE, "A job's slice is latency × its share of the weight, and at least the granularity."],
  terms: { ...VRUNTIME_TERMS, ...LATENCY_TERMS },
  options: {
    latency: timeOption('the time in which every job should get a turn', 48, 'sched_latency'),
    granularity: timeOption('the shortest slice', 6, 'min_granularity'),
    join: {
      kind: 'choice',
      about: 'the vruntime of a job that joins or wakes',
      default: 'min',
      choices: [JOIN_ZERO, JOIN_MIN],
    },
    tie: TIE,
  },
  newcomers: { option: 'join' },
  startingCounterKey: 'vruntime',
  defaultSpeed: ({ latency, granularity }) => Math.max(latency / 3, granularity, 4),
  prepare: withExplanation(cfs, explain),
};

function explain({ queue, forExplanation }: CfsState, options: CfsOptions, runQueue: RunQueue): Explanation {
  const { latency, granularity, join, tie } = options;
  const vruntime = (job: Entity): number => queue.counterOf(job).value;
  const ranking: Ranking = { counter: 'vruntime', value: vruntime, tieBreak: TIE_BREAKS[tie] };
  const nextSlice = (job: Entity, { load }: RunQueue): number => sliceOf(job.weight, load, options);
  const runningSlice = (): number => sliceOf(forExplanation.weight, forExplanation.load, options);

  function sliceCell(job: Entity): number | undefined {
    if (job === runQueue.running && runQueue.isOnCpu) return runningSlice();
    return isRunnable(job) ? nextSlice(job, runQueue) : undefined;
  }

  /** "Slice: 48 × 3121/4145 = 36.14 ms, run as 36." */
  function sliceArithmetic(): string {
    const { weight, load } = forExplanation;
    const share = (latency * weight) / load;
    const raised = share < granularity ? `, raised to the granularity, ${granularity} ms` : '';
    return `Slice: ${latency} × ${rounded(weight)}/${rounded(load)} = ${rounded(share)} ms${raised}${asGranted()}.`;
  }

  /** A turn lasts whole ms, and is no longer than the slice of any other queue on the running path. */
  function asGranted(): string {
    const { granted } = runQueue;
    if (granted < inTicks(runningSlice())) return `, cut to ${granted} by a shorter one`;
    return granted === runningSlice() ? '' : `, run as ${granted}`;
  }

  function whyKept(job: Entity): string {
    const used = `${runQueue.turn} ms of its ${runQueue.granted} ms slice are used`;
    const perMs = `1024/${rounded(job.weight)} = ${rounded(toVruntime(1, job.weight), 3)}`;
    return `${job.name} keeps the CPU: ${used}, and each adds ${perMs} to its vruntime.`;
  }

  function whyPicked(job: Entity): string {
    return `${job.name} runs: ${whyWonAgainst(job, queue.waiting.items, ranking)}.`;
  }

  return {
    rule: 'the lowest vruntime runs',
    columns: [
      NICE_COLUMN,
      WEIGHT_COLUMN,
      {
        title: 'slice',
        value: sliceCell,
        places: 2,
        unit: 'ms',
        visibility: 'screen',
        importance: IMPORTANCE.major,
      },
      {
        title: 'vruntime',
        value: vruntime,
        places: 2,
        unit: VIRTUAL_MS,
        bars: { kind: 'counter', step: (job, itsQueue) => toVruntime(nextSlice(job, itsQueue), job.weight) },
      },
    ],
    order: (a, b) => queue.order(a, b),
    why: (job) => `${runQueue.turn > 0 ? whyKept(job) : whyPicked(job)} ${sliceArithmetic()}`,
    whyWaiting: (job, running) => whyWaitsForLowest(job, running, queue.waiting.items[0].job, runQueue, ranking),

    whyPlaced(job) {
      const { running, turn, now, isOnCpu } = runQueue;
      const placed = whyCounterStarted(queue.counterOf(job), 'vruntime', join, givenVruntime(job));
      const joinedMidTurn = isOnCpu && turn > 0 && job.joinedAt === now;
      if (joinedMidTurn && running && running !== job) return `${placed} It waits for ${running.name}'s slice to end.`;
      return placed;
    },

    monopoly: () =>
      findMonopoly(runQueue, queue, {
        name: 'vruntime',
        turnMs: (job) => inTicks(nextSlice(job, runQueue)),
        perMs: (job) => toVruntime(1, job.weight),
        given: givenVruntime,
      }),
  };
}
