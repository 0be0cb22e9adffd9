// The columns and sentences that a user's policy gets for nothing. They state only what can be seen from outside.

import { compare } from '../../engine/compare.ts';
import type { Value } from '../../engine/contract.ts';
import { byValue } from '../../engine/heap.ts';
import type { Job } from '../../engine/job.ts';
import type { Column, Cpu, Scheduler } from '../../engine/scheduler.ts';
import { short } from '../../text/numbers.ts';
import { series } from '../../text/words.ts';
import type { Options } from '../policy.ts';
import { WEIGHT } from '../shared/columns.ts';
import { entered, entranceOf, wonAgainst } from '../shared/phrases.ts';
import type { Code } from './code.ts';
import { clip } from './fault.ts';
import { Guard } from './guard.ts';
import { findTakeover } from './takeover.ts';

/** A user's code as a policy like any other. */
export function ownScheduler(code: Code, options: Options, cpu: Cpu): Scheduler {
  const guard = new Guard(code, options, cpu);
  const hooks = guard.algorithm();
  const [first] = guard.columns;
  /** By job id, the first shown value as the job came in, and how far it moved between its last two picks. */
  const placed: Value[] = [];
  const picked: Value[] = [];
  const steps: number[] = [];
  const peek = (job: Job): Value => (first === undefined ? undefined : guard.peek(first, job));
  const step = (job: Job): number => steps[job.id] ?? 0;

  return {
    ...hooks,
    enqueue(job, _, how) {
      hooks.enqueue?.(job, cpu, how);
      placed[job.id] = peek(job);
      picked[job.id] = undefined;
    },
    pick() {
      const job = hooks.pick(cpu);
      const value = peek(job);
      const moved = Math.abs(Number(value) - Number(picked[job.id]));
      if (Number.isFinite(moved)) steps[job.id] = moved;
      picked[job.id] = value;
      return job;
    },
    show: columnsFor(guard, step),
    why: (job) => guard.why(job) ?? whyFromShow(guard, job, cpu),
    whyPlaced: (job) =>
      `${entered(job, entranceOf(job))}${placed[job.id] === undefined ? '' : ` with ${reading(first, placed[job.id])}`}.`,
    monopoly: findTakeover,
  };
}

function columnsFor(guard: Guard, step: (job: Job) => number): Record<string, Column> {
  if (guard.columns.length === 0) {
    const bars = { kind: 'counter', step: (_: Job, { granted }: Cpu) => (granted < Infinity ? granted : 1) } as const;
    return { weight: WEIGHT, ran: { value: (job) => job.cpu, reach: 'screen', bars } };
  }
  const own = guard.columns.map((name, index): [string, Column] => {
    const value = (job: Job): Value => guard.value(name, job);
    // Decimal points line up, unless that would round a small number away.
    const places = ({ jobs }: Cpu): number | undefined => {
      const fractions = jobs
        .flatMap((job) => (job.state === 'pending' ? [] : Math.abs(Number(value(job)))))
        .filter((size) => size % 1 > 1e-9);
      return fractions.length > 0 && fractions.every((size) => size >= 0.005) ? 2 : undefined;
    };
    return [titleOf(name), { value, places, bars: index === 0 ? { kind: 'counter', step } : undefined }];
  });
  const hasWeight = guard.columns.some((name) => name === 'weight' || name === 'tickets');
  return Object.fromEntries(hasWeight ? own : [['weight', WEIGHT], ...own]);
}

function titleOf(column: string): string {
  return clip(column, 24);
}

/** "pass 2000". */
function reading(column: string, value: Value): string {
  return `${titleOf(column)} ${typeof value === 'number' ? short(value) : value}`;
}

function whyFromShow(guard: Guard, job: Job, { turn, granted, runnable }: Cpu): string {
  const { columns } = guard;
  const values = columns.map((name) => guard.value(name, job));
  const readings = columns.flatMap((name, index) => (values[index] === undefined ? [] : reading(name, values[index])));
  const has = readings.length > 0 ? ` It has ${series(readings)}.` : '';
  if (turn > 0) {
    const used = granted < Infinity ? `${turn} ms of its ${granted} ms slice are used` : `it has run for ${turn} ms`;
    return `${job.name} keeps the CPU: ${used}.${has}`;
  }

  const [own] = values;
  const runs = `${job.name} runs${granted > 1 && granted < Infinity ? ` for ${granted} ms` : ''}`;
  // The first number is given as the reason only if it can have been.
  if (typeof own !== 'number' || compare(own, guard.pickedBy ?? own) !== 0) return `${runs}: pick chose it.${has}`;
  const rivals = runnable
    .filter((other) => other !== job)
    .map((other) => ({ job: other, value: Number(guard.value(columns[0], other)), rank: other.id }));
  const isLowest = rivals.every(
    (rival) => byValue({ value: own, rank: job.id }, rival) < 0 && !Number.isNaN(rival.value),
  );
  if (!isLowest) return `${runs}: pick chose it.${has}`;
  return `${runs}: its ${readings[0]} ${wonAgainst(own, rivals, 'lowest', 'It is listed first')}.`;
}
