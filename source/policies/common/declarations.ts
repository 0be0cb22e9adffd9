// The options, help terms and columns that several policies declare alike.
import { niceOfWeight } from '../../engine/nice.ts';
import type { PolicyColumn } from '../explanation.ts';
import type { ChoiceOption, NumberOption, Terms } from '../policy.ts';

// Options

const MAX_OPTION_MS = 100_000;

export const QUANTUM: NumberOption = {
  kind: 'ticks',
  about: 'the length of a turn',
  default: 1,
  min: 1,
  max: MAX_OPTION_MS,
};

/** Declares an option for a length of time that may be a fraction of a ms. */
export function timeOption(about: string, defaultMs: number, alias?: string): NumberOption {
  return { kind: 'time', about, default: defaultMs, min: 0.001, max: MAX_OPTION_MS, alias };
}

export const JOIN_ZERO = { value: 'zero', meaning: 'newcomers start at 0' } as const;
export const JOIN_MIN = { value: 'min', meaning: 'newcomers start at the lowest' } as const;

export const TIE: ChoiceOption = {
  kind: 'choice',
  about: 'which of the jobs that tie runs',
  default: 'first',
  choices: [
    { value: 'first', meaning: 'a tie goes to the job that is listed first' },
    { value: 'last', meaning: 'a tie goes to the job that is listed last' },
    { value: 'least-cpu', meaning: 'a tie goes to the job that has run least, then to the first listed' },
    { value: 'longest-wait', meaning: 'a tie goes to the job that has waited longest, then to the first listed' },
  ],
};

export const HZ: NumberOption = {
  kind: 'count',
  about: 'timer ticks a second',
  default: 250,
  min: 100,
  max: 1000,
  presets: [100, 250, 300, 500, 1000],
};

export const ARRIVAL: ChoiceOption = {
  kind: 'choice',
  about: 'whether a job is born as it arrives, or has slept since time 0',
  default: 'fork',
  choices: [{ value: 'fork' }, { value: 'wake' }],
  isHidden: true,
};

// Rules for a worksheet

export const VRUNTIME_RULE = "Each ms on the CPU adds 1024 / weight to the job's vruntime.";

// Help terms

export const TICKET_TERMS: Terms = { tickets: "A job's weight. Its share is its part of all the tickets." };

export const VRUNTIME_TERMS: Terms = {
  nice: 'Sets the weight: 1024 at nice 0, about 1.25x more a step down.',
  vruntime: 'CPU time × 1024 / weight, in virtual ms (vms).',
};

export const LATENCY_TERMS: Terms = {
  latency: 'The time in which every job should get a turn.',
  slice: "A turn's length: latency × share, and at least the granularity.",
};

// Columns

/** The unit of vruntime: a ms of CPU for a job at nice 0. */
export const VIRTUAL_MS = 'vms';

export const WEIGHT_COLUMN: PolicyColumn = {
  title: 'weight',
  value: (entity) => entity.weight,
  visibility: 'screen',
  followsFromWeight: true,
};

export const NICE_COLUMN: PolicyColumn = {
  title: 'nice',
  value: (entity) => niceOfWeight(entity.weight) ?? '-',
  visibility: 'screen',
  followsFromWeight: true,
};
