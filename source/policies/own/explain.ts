// The columns and sentences that a user's policy gets for nothing. They state only what can be seen from outside.

import { compare } from '../../engine/compare.ts';
import type { Value } from '../../engine/contract.ts';
import { byValue } from '../../engine/heap.ts';
import type { Job } from '../../engine/job.ts';
import type { Column, CounterBars, Cpu, Scheduler } from '../../engine/scheduler.ts';
import { short } from '../../text/numbers.ts';
import type { Options } from '../policy.ts';
import { WEIGHT } from '../shared/columns.ts';
import { TIE_BREAKS, turnGoesOn, verbOf, wonAgainst } from '../shared/phrases.ts';
import type { Code } from './code.ts';
import { clip } from './fault.ts';
import { Guard } from './guard.ts';
import { findTakeover } from './takeover.ts';
import { Tracker } from './tracker.ts';

/** A user's code as a policy like any other. */
export function ownScheduler(code: Code, options: Options, cpu: Cpu): Scheduler {
  const guard = new Guard(code, options, cpu);
  const hooks = guard.algorithm();
  const [first] = guard.columns;
  const tracker = new Tracker();
  const peek = (job: Job): Value => (first === undefined ? undefined : guard.peek(first, job));

  function placed(job: Job): string {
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
    show: columnsFor(guard, tracker.bars),
    why: (job) => guard.why(job) ?? whyFromShow(guard, job, cpu),
    whyWaiting: (job, running) =>
      `${job.name} waits${readingsOf(guard, job)}: ${cpu.turn > 0 ? turnGoesOn(running, cpu) : `pick chose ${running.name}${readingsOf(guard, running)}`}.`,
    whyPlaced: (job) => `${job.name} ${placed(job)}.`,
    monopoly() {
      const takeover = findTakeover(cpu);
      if (!takeover) return undefined;
      const [hog, another] = takeover.hogs;
      const from = Number(tracker.placement(hog));
      const cause = `${another ? `came in from ${hog.joinedAt} ms on` : placed(hog)}, and the others have waited since`;
      return { ...takeover, cause, from: Number.isFinite(from) ? from : undefined };
    },
  };
}

function columnsFor(guard: Guard, bars: CounterBars): Record<string, Column> {
  if (guard.columns.length === 0) {
    const step = (_: Job, { granted }: Cpu): number => (granted < Infinity ? granted : 1);
    return {
      weight: WEIGHT,
      ran: { value: (job) => job.cpu, unit: 'ms', reach: 'screen', bars: { kind: 'counter', step } },
    };
  }
  const own = guard.columns.map((name, index): [string, Column] => {
    const value = (job: Job): Value => guard.value(name, job);
    const places = ({ jobs }: Cpu): number | undefined =>
      placesFor(jobs.filter((job) => job.state !== 'pending').map(value));
    return [
      titleOf(name),
      { value, peek: (job) => guard.peek(name, job), places, bars: index === 0 ? bars : undefined },
    ];
  });
  const hasWeight = guard.columns.some((name) => name === 'weight' || name === 'tickets');
  return Object.fromEntries(hasWeight ? own : [['weight', WEIGHT], ...own]);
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
function readingsOf(guard: Guard, job: Job): string {
  const readings = guard.columns.flatMap((name) => {
    const value = guard.value(name, job);
    return value === undefined ? [] : reading(name, value);
  });
  return readings.length > 0 ? ` (${readings.join(', ')})` : '';
}

function whyFromShow(guard: Guard, job: Job, { turn, granted, runnable }: Cpu): string {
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
    .map((other) => ({ job: other, value: Number(guard.value(columns[0], other)), rank: other.seat }));
  const isLowest = rivals.every(
    (rival) => byValue({ value: own, rank: job.seat }, rival) < 0 && !Number.isNaN(rival.value),
  );
  if (!isLowest) return `${runs}: pick chose it${has}.`;
  return `${runs}: ${wonAgainst(job, rivals, { counter: titleOf(columns[0]), value: () => own, tieBreak: TIE_BREAKS.first })}.`;
}
