import { basename } from 'node:path';
import type { Option, OptionValue, PolicySpec } from '../../policies/policy.ts';
import { withOption } from '../../policies/policy.ts';
import type { Key } from '../../terminal/keys.ts';
import { isOnScreen, replacePolicy } from '../actions/policies.ts';
import { nextRung } from '../actions/time.ts';
import type { Session, Tuning } from '../session.ts';
import { type Hint, verticalStep, wrapAround } from './dialog.ts';
import { tunable } from './tunable.ts';

const TIMES = [0, 0.1, 0.25, 0.5, 0.75, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 500, 1000];

export function startTuning(session: Session): void {
  if (tunable(session).length > 0 || isRandom(session)) session.dialog = new Tuner(session);
  else session.refuse(`Give an option to tune it, as in --policy ${basename(session.policy.name)}:quantum=4.`);
}

function isRandom({ catalog, policy, run }: Session): boolean {
  return catalog.policyOf(policy).random ?? run.hasDrawn;
}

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
  /** All that has been changed since it was opened, which is undone as one. */
  private tuning: Tuning | undefined;

  constructor(private readonly session: Session) {
    // A timeline that changed scale with the option would hide the option's effect.
    session.chosenZoom = session.zoom;
  }

  get index(): number {
    return Math.min(this.row, this.knobs.length - 1);
  }

  get knobs(): Knob[] {
    const { session } = this;
    const values = session.catalog.optionsOf(session.policy);
    const knobs = tunable(session).map(
      ([name, option]): Knob => ({
        name,
        value: `${values[name]}${option.kind === 'choice' || option.kind === 'count' ? '' : ' ms'}`,
        about: option.about,
        turn: (direction) => {
          let value = neighbour(option, values[name], direction);
          while (value !== undefined && isOnScreen(session, withOption(session.policy, name, value)))
            value = neighbour(option, value, direction);
          if (value !== undefined) replacePolicy(session, withOption(session.policy, name, value));
          return value !== undefined;
        },
      }),
    );
    return isRandom(session) || knobs.length === 0 ? [...knobs, this.seedKnob()] : knobs;
  }

  press(key: Key, session: Session): boolean {
    const { knobs, index } = this;
    const direction = ['left', 'h'].includes(key) ? -1 : ['right', 'l'].includes(key) ? 1 : undefined;
    if (direction) {
      const { policy, experiment } = session;
      const { seed } = experiment.scenario;
      if (knobs[index].turn(direction)) this.record(policy, seed);
      else session.refuse(`That is the ${direction > 0 ? 'last' : 'first'} value of ${knobs[index].name}.`);
    } else if (verticalStep(key)) this.row = wrapAround(index + verticalStep(key), knobs.length);
    else if (['escape', 'enter', 'e'].includes(key)) session.dialog = undefined;
    else return false;
    return true;
  }

  private record(policy: PolicySpec, oldSeed: number): void {
    const { changes, catalog, experiment, policy: after } = this.session;
    const goesOn = this.tuning !== undefined && this.tuning === changes.at(-1) && this.tuning.after === policy;
    const { before, seed } = goesOn ? (changes.pop() as Tuning) : { before: policy, seed: oldSeed };
    this.tuning = { kind: 'tuning', before, after, seed };
    if (seed !== experiment.scenario.seed || !catalog.isSame(before, after)) changes.push(this.tuning);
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
  const allowed = (option.usual ?? TIMES).filter((time) => time >= option.min && time <= option.max);
  return nextRung(
    [...allowed, option.default].sort((a, b) => a - b),
    Number(value),
    direction,
  );
}
