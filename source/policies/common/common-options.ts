import type { ChoiceOption, NumberOption } from '../policy.ts';

const MAX_OPTION_MS = 100_000;

export const QUANTUM: NumberOption = {
  kind: 'ticks',
  about: 'the length of a turn',
  default: 1,
  min: 1,
  max: MAX_OPTION_MS,
};

/** A length of time that may be a fraction of a ms. */
export function timeOption(about: string, fallback: number, alias?: string): NumberOption {
  return { kind: 'time', about, default: fallback, min: 0.001, max: MAX_OPTION_MS, alias };
}

export const JOIN_ZERO = { value: 'zero', meaning: 'newcomers start at 0' } as const;
export const JOIN_MIN = { value: 'min', meaning: 'newcomers start at the lowest' } as const;

export const TIE: ChoiceOption = {
  kind: 'choice',
  about: 'which of the jobs that tie runs',
  default: 'first',
  choices: [{ value: 'first' }, { value: 'last' }, { value: 'least-cpu' }, { value: 'longest-wait' }],
};

export const HZ: NumberOption = {
  kind: 'count',
  about: 'timer ticks a second',
  default: 250,
  min: 100,
  max: 1000,
  usual: [100, 250, 300, 500, 1000],
};
