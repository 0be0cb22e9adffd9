// The columns and sentences that a user's policy gets for nothing. They state only what can be seen from outside.

import { compare } from '../engine/compare.ts';
import type { Value } from '../engine/contract.ts';
import type { Entity } from '../engine/entity.ts';
import { byValue } from '../engine/heap.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import { TIE_BREAKS, turnGoesOn, verbOf, wonAgainst } from '../policies/common/phrases.ts';
import { WEIGHT } from '../policies/common/weight-columns.ts';
import type { CounterBars, ExplainedScheduler, PolicyColumn } from '../policies/explanation.ts';
import type { Options } from '../policies/policy.ts';
import { short } from '../text/numbers.ts';
import type { Code } from './code.ts';
import { clip } from './fault.ts';
import { Guard } from './guard.ts';
import { findTakeover } from './takeover.ts';
import { Tracker } from './tracker.ts';

/** A user's code as a policy like any other. */
export function userScheduler(code: Code, options: Options, cpu: RunQueue): ExplainedScheduler {
  const guard = new Guard(code, options, cpu);
  const hooks = guard.algorithm();
  const [first] = guard.columns;
  const tracker = new Tracker();
  const peek = (job: Entity): Value => (first === undefined ? undefined : guard.peek(first, job));

  function placed(job: Entity): string {
    const value = tracker.placement(job);
    return `${verbOf(job)} at ${job.joinedAt} ms${value === undefined ? '' : ` with ${reading(first, value)}`}`;
  }

  return {
    ...hooks,
    enqueue(job, _, how) {
      hooks.enqueue?.(job, cpu, how);
      tracker.enqueued(job, peek(job));
    },
    pick() {
      const job = hooks.pick(cpu);
      tracker.chosen(job, peek(job));
      return job;
    },
    runsUserCode: true,
    explanation: {
      columns: columnsFor(guard, tracker.bars, cpu),
      why: (job) => guard.why(job) ?? whyFromShow(guard, job, cpu),
      whyWaiting: (job, running) =>
        `${job.name} waits${readingsOf(guard, job)}: ${cpu.turn > 0 ? turnGoesOn(running, cpu) : `pick chose ${running.name}${readingsOf(guard, running)}`}.`,
      whyPlaced: (job) => `${job.name} ${placed(job)}.`,
      monopoly() {
        const takeover = findTakeover(cpu);
        if (!takeover) return undefined;
        const [hog, another] = takeover.newcomers;
        const from = Number(tracker.placement(hog));
        const cause = `${another ? `came in from ${hog.joinedAt} ms on` : placed(hog)}, and the others have waited since`;
        return { ...takeover, cause, from: Number.isFinite(from) ? from : undefined };
      },
    },
  };
}

function columnsFor(guard: Guard, bars: CounterBars, runQueue: RunQueue): PolicyColumn[] {
  if (guard.columns.length === 0) {
    const step = (): number => (runQueue.granted < Infinity ? runQueue.granted : 1);
    return [
      WEIGHT,
      { title: 'ran', value: (job) => job.cpuTime, unit: 'ms', reach: 'screen', bars: { kind: 'counter', step } },
    ];
  }
  const own = guard.columns.map((name, index): PolicyColumn => {
    const value = (job: Entity): Value => guard.value(name, job);
    return {
      title: titleOf(name),
      value,
      peek: (job) => guard.peek(name, job),
      places: () => placesFor(runQueue.entities.filter((job) => job.state !== 'pending').map(value)),
      bars: index === 0 ? bars : undefined,
    };
  });
  const hasWeight = guard.columns.some((name) => name === 'weight' || name === 'tickets');
  const columns = hasWeight ? own : [WEIGHT, ...own];
  // Columns are found by title, so of two whose titles are cut to the same text, only the later is kept.
  return Object.values(Object.fromEntries(columns.map((column) => [column.title, column])));
}

/** Decimal points line up, unless that would round a small number away. */
function placesFor(values: readonly Value[]): number | undefined {
  const fractions = values.map(Number).filter((value) => Math.abs(value - Math.round(value)) > 1e-9);
  return fractions.length > 0 && fractions.every((value) => Math.abs(value) >= 0.005) ? 2 : undefined;
}

function titleOf(column: string): string {
  return clip(column, 24);
}

/** "pass 2000". */
function reading(column: string, value: Value): string {
  return `${titleOf(column)} ${typeof value === 'number' ? short(value) : value}`;
}

/** " (pass 2000, level 1)", or nothing. */
function readingsOf(guard: Guard, job: Entity): string {
  const readings = guard.columns.flatMap((name) => {
    const value = guard.value(name, job);
    return value === undefined ? [] : reading(name, value);
  });
  return readings.length > 0 ? ` (${readings.join(', ')})` : '';
}

function whyFromShow(guard: Guard, job: Entity, { turn, granted, runnable }: RunQueue): string {
  const { columns } = guard;
  const has = readingsOf(guard, job);
  if (turn > 0) {
    const used = granted < Infinity ? `${turn} ms of its ${granted} ms slice are used` : `it has run for ${turn} ms`;
    return `${job.name} keeps the CPU: ${used}${has}.`;
  }

  const own = columns.length > 0 ? guard.value(columns[0], job) : undefined;
  const runs = `${job.name} runs${granted > 1 && granted < Infinity ? ` for ${granted} ms` : ''}`;
  // The first number is given as the reason only if it can have been.
  if (typeof own !== 'number' || compare(own, guard.lowest?.key ?? own) !== 0) return `${runs}: pick chose it${has}.`;
  const rivals = runnable
    .filter((other) => other !== job)
    .map((other) => ({ job: other, value: Number(guard.value(columns[0], other)), rank: other.index }));
  const isLowest = rivals.every(
    (rival) => byValue({ value: own, rank: job.index }, rival) < 0 && !Number.isNaN(rival.value),
  );
  if (!isLowest) return `${runs}: pick chose it${has}.`;
  return `${runs}: ${wonAgainst(job, rivals, { counter: titleOf(columns[0]), value: () => own, tieBreak: TIE_BREAKS.first })}.`;
}
