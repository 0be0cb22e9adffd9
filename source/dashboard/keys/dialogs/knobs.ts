import {
  type ChoiceOption,
  formatValue,
  isTime,
  type NumberOption,
  type Option,
  type OptionValue,
  withOption,
} from '../../../policies/policy.ts';
import { readOption, readOwnOption } from '../../../scenario/read-options.ts';
import { SEED } from '../../../scenario/schema.ts';
import { validate } from '../../../scenario/validate.ts';
import { InputError } from '../../../text/input-error.ts';
import type { Session } from '../../state/session.ts';
import { isOnScreen, replacePolicy } from '../actions/policies.ts';
import { nextRung } from '../actions/time.ts';

const TIMES = [0, 0.1, 0.25, 0.5, 0.75, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 500, 1000];

export interface Knob {
  readonly name: string;
  readonly value: string;
  readonly about: string;
  /** Returns false at the end of its range. Without it, the value can only be typed. */
  turn?(direction: -1 | 1): boolean;
  /** Throws an InputError if the text will not do. */
  type(text: string): void;
}

export function optionKnob(session: Session, name: string, option: Option): Knob {
  const { catalog, policy } = session;
  const present = catalog.optionsOf(policy)[name];
  const isTaken = (value: OptionValue): boolean => isOnScreen(session, withOption(policy, name, value));
  const turn = (steps: NumberOption | ChoiceOption, direction: -1 | 1): boolean => {
    let value = neighbour(steps, present, direction);
    while (value !== undefined && isTaken(value)) value = neighbour(steps, value, direction);
    if (value !== undefined) replacePolicy(session, withOption(policy, name, value));
    return value !== undefined;
  };
  return {
    name,
    value: formatValue(present) + (isTime(option) ? ' ms' : ''),
    about: option.about,
    turn: option.kind === 'list' ? undefined : (direction) => turn(option, direction),
    type(text) {
      const value = catalog.policyOf(policy).file ? readOwnOption(text) : readOption(text, option);
      if (catalog.isSame(policy, withOption(policy, name, value))) return;
      if (isTaken(value)) throw new InputError('that policy is on screen already.');
      replacePolicy(session, withOption(policy, name, value));
    },
  };
}

export function seedKnob({ experiment, policies }: Session): Knob {
  const { seed } = experiment.scenario;
  return {
    name: 'seed',
    value: String(seed),
    about: 'where the random numbers start',
    turn(direction) {
      const next = seed + direction;
      const isValid = Number.isSafeInteger(next) && (next >= 0 || seed < 0);
      if (isValid) experiment.setPolicies(policies, next);
      return isValid;
    },
    type: (text) => experiment.setPolicies(policies, validate(SEED, text)),
  };
}

function neighbour(
  option: NumberOption | ChoiceOption,
  value: OptionValue,
  direction: -1 | 1,
): OptionValue | undefined {
  if (option.kind === 'choice')
    return option.choices[option.choices.findIndex((choice) => choice.value === value) + direction]?.value;
  const allowed = (option.usual ?? TIMES).filter((time) => time >= option.min && time <= option.max);
  return nextRung(
    [...allowed, option.default].sort((a, b) => a - b),
    Number(value),
    direction,
  );
}
