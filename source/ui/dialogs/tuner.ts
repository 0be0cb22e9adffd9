import type { Option, OptionValue } from '../../policies/policy.ts';
import { withOption } from '../../policies/policy.ts';
import type { Key } from '../../terminal/keys.ts';
import { replacePolicy } from '../actions/policies.ts';
import { nextRung } from '../actions/time.ts';
import type { Session } from '../session.ts';
import { type Hint, verticalStep, wrapAround } from './dialog.ts';

const TIMES = [0, 0.1, 0.25, 0.5, 0.75, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 500, 1000];

export interface Knob {
  readonly name: string;
  readonly value: string;
  readonly about: string;
  /** Returns false at the end of its range. */
  turn(direction: -1 | 1): boolean;
}

/** Changes the options of the policy in focus. Each change replays the run, which stays in view. */
export class Tuner {
  readonly kind = 'tuner';
  readonly hints: Hint[] = [
    [['left', 'right'], 'change'],
    [['up', 'down'], 'select'],
    [['space'], 'play, pause'],
    [['escape'], 'close'],
  ];
  private row = 0;

  constructor(private readonly session: Session) {
    // A timeline that changed scale with the option would hide the option's effect.
    session.chosenZoom = session.zoom;
  }

  get index(): number {
    return Math.min(this.row, this.knobs.length - 1);
  }

  get knobs(): Knob[] {
    const { session } = this;
    const policy = session.catalog.policyOf(session.policy);
    const values = session.catalog.optionsOf(session.policy);
    const knobs = Object.entries(policy.options)
      .filter(([, option]) => !option.hidden)
      .map(
        ([name, option]): Knob => ({
          name,
          value: `${values[name]}${option.kind === 'choice' ? '' : ' ms'}`,
          about: option.about,
          turn: (direction) => {
            const value = neighbour(option, values[name], direction);
            if (value !== undefined) replacePolicy(session, withOption(session.policy, name, value));
            return value !== undefined;
          },
        }),
      );
    return policy.random ? [...knobs, this.seedKnob()] : knobs;
  }

  press(key: Key, session: Session): boolean {
    const { knobs, index } = this;
    const direction = ['left', 'h'].includes(key) ? -1 : ['right', 'l'].includes(key) ? 1 : undefined;
    if (direction) {
      if (!knobs[index].turn(direction))
        session.refuse(`That is the ${direction > 0 ? 'last' : 'first'} value of ${knobs[index].name}.`);
    } else if (verticalStep(key)) this.row = wrapAround(index + verticalStep(key), knobs.length);
    else if (['escape', 'enter', 'e'].includes(key)) session.dialog = undefined;
    else return false;
    return true;
  }

  private seedKnob(): Knob {
    const { experiment, policies } = this.session;
    const { seed } = experiment.scenario;
    const turn = (direction: number): boolean => {
      const next = seed + direction;
      const isValid = Number.isSafeInteger(next) && (next >= 0 || seed < 0);
      if (isValid) experiment.setPolicies(policies, next);
      return isValid;
    };
    return { name: 'seed', value: String(seed), about: 'where the random numbers start', turn };
  }
}

function neighbour(option: Option, value: OptionValue, direction: -1 | 1): OptionValue | undefined {
  if (option.kind === 'choice')
    return option.choices[option.choices.findIndex((choice) => choice.value === value) + direction]?.value;
  const allowed = TIMES.filter((time) => time >= option.min && time <= option.max);
  return nextRung(
    [...allowed, option.default].sort((a, b) => a - b),
    Number(value),
    direction,
  );
}
