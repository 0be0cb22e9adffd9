// The tuner changes the options of the policy in focus, and the number of CPUs. Each change replays the run, which stays
// in view.
import { basename } from 'node:path';
import {
  type ChoiceOption,
  formatValue,
  isPolicyFile,
  isTime,
  type NumberOption,
  type Option,
  type OptionChoice,
  type OptionValue,
  type PolicySpec,
  withOption,
} from '../../../policies/policy.ts';
import { isSameSettings, type RunSettings } from '../../../replay/experiment.ts';
import { checkScenario } from '../../../scenario/check-scenario.ts';
import { hasJitter } from '../../../scenario/commentary.ts';
import { CPUS_SCHEMA, SEED_SCHEMA } from '../../../scenario/schema.ts';
import { readOption, readUserOption } from '../../../scenario/spec.ts';
import { validate } from '../../../scenario/validate.ts';
import type { Key } from '../../../terminal/key-names.ts';
import { InputError } from '../../../text/input-error.ts';
import { plural } from '../../../text/words.ts';
import { timelineZoom } from '../../screens/charts/visible-time.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';
import type { TuningStep } from '../../state/undo-history.ts';
import { isOnScreen, replaceFocusedPolicy } from '../actions/change-policy.ts';
import { adjacentValue, type Direction, horizontalStep, verticalStep, wrapAround } from '../direction.ts';
import { Form } from './form.ts';

/** The ms that a time steps through, unless its option has `presets` of its own. */
const TIMES = [0, 0.1, 0.25, 0.5, 0.75, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 500, 1000];
/** The values that a number given to a user's policy steps through. A whole number gets only the first list. */
const COUNTS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 32, 50, 64, 100, 128, 200, 256, 500, 1000, 2000, 5000, 10_000];
const FRACTIONS = [0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 1.5];
const CPU_COUNTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256];

/** The keys for the tour, an inspection and a measurement. The tuner would hide what they open, so it closes. */
const LEAVING_KEYS: readonly Key[] = ['t', 'T', 'i', 'm'];

/** One of the policy's options, the seed, or the number of CPUs. */
interface TunerRow {
  readonly name: string;
  readonly value: string;
  readonly about: string;
  /** Steps to the next value, or returns false at the end of the range. A row without this can only be typed in. */
  step?(direction: Direction): boolean;
  /** Throws an InputError if the text is not a valid value. */
  setFromText(text: string): void;
}

export function startTuning(session: Session): void {
  const name = basename(session.policy.name);
  if (isPolicyFile(name) && tunableOptions(session).length === 0)
    session.say(`Give an option to tune it, as in --policy ${name}:quantum=4.`);
  // The zoom is fixed, as a timeline that changed its scale with an option would hide the option's effect.
  session.view.chosenZoom = timelineZoom(session);
  session.dialog = new Tuner(session);
}

export class Tuner implements Dialog {
  readonly kind = 'tuner';
  readonly hints: Hint[] = [
    [['left', 'right'], 'change'],
    [['up', 'down'], 'select'],
    [['/'], 'type a value'],
    [['space'], 'play, pause'],
    [['escape'], 'close'],
  ];
  private chosenIndex = 0;
  /** The changes made since the tuner was opened, which are undone together. */
  private undoStep: TuningStep | undefined;

  constructor(private readonly session: Session) {}

  /** The row that the cursor is on. Keys can change the policy under the tuner, and with it the number of rows. */
  get index(): number {
    return Math.min(this.chosenIndex, this.rows.length - 1);
  }

  get rows(): TunerRow[] {
    const { session } = this;
    const rows = tunableOptions(session).map(([name, option]) => optionRow(session, name, option));
    if (!usesRandomness(session)) return [...rows, cpusRow(session)];
    // Under a bundled policy the seed is always the second row, so that new options do not change the keys to reach it.
    const seedIndex = session.catalog.policyOf(session.policy).file ? rows.length : 1;
    return [...rows.toSpliced(seedIndex, 0, seedRow(session)), cpusRow(session)];
  }

  press(key: Key, session: Session): boolean {
    const { rows, index } = this;
    const row = rows[index];
    const direction = horizontalStep(key);
    if (key === '/' || (direction && !row.step)) this.askForValue(row);
    else if (direction) {
      const hasStepped = this.undoably(() => row.step?.(direction));
      if (!hasStepped) session.refuse(`That is the ${direction > 0 ? 'last' : 'first'} value of ${row.name}.`);
    } else if (verticalStep(key)) this.chosenIndex = wrapAround(index + verticalStep(key), rows.length);
    else if (['escape', 'enter', 'e'].includes(key)) session.dialog = undefined;
    else {
      if (LEAVING_KEYS.includes(key)) session.dialog = undefined;
      return false;
    }
    return true;
  }

  private askForValue({ name, about, setFromText }: TunerRow): void {
    const submit = (values: Record<string, string>): void => {
      this.undoably(() => setFromText(values[name] ?? ''));
      this.session.dialog = this;
    };
    this.session.dialog = new Form('Tune', [{ key: name, hint: about }], submit, this);
  }

  /** Runs an action, and if it changes the policy or a setting, puts the change in the undo history. */
  private undoably<Result>(action: () => Result): Result {
    const { policy, experiment } = this.session;
    const { scenario } = experiment;
    const result = action();
    if (experiment.scenario !== scenario) this.recordChange(policy, scenario);
    return result;
  }

  private recordChange(oldPolicy: PolicySpec, { seed, cpus }: RunSettings): void {
    const { undoHistory, catalog, experiment, policy } = this.session;
    const previous = this.undoStep;
    let step: TuningStep = { kind: 'tuning', before: oldPolicy, after: policy, settingsBefore: { seed, cpus } };
    // A change that directly follows another of this tuner's is joined to it.
    if (previous && previous === undoHistory.steps.at(-1) && previous.after === oldPolicy) {
      undoHistory.steps.pop();
      step = { ...previous, after: policy };
    }
    this.undoStep = step;
    const isBackAtStart =
      isSameSettings(step.settingsBefore, experiment.scenario) && catalog.isSame(step.before, policy);
    if (!isBackAtStart) undoHistory.steps.push(step);
  }
}

/** A user's policy does not declare whether it is random, so it is known to be only once it has drawn a number. */
function usesRandomness({ catalog, policy, run, experiment }: Session): boolean {
  return hasJitter(experiment.scenario) || (catalog.policyOf(policy).isRandom ?? run.hasDrawn);
}

/** A user's policy declares no options, so its tunable options are made up from the values that it was given. */
function tunableOptions({ catalog, policy }: Session): [name: string, option: Option][] {
  const { options, file } = catalog.policyOf(policy);
  if (!file) return Object.entries(options).filter(([, option]) => !option.isHidden);
  return Object.entries(policy.options).map(([name, current]) => {
    const values = valuesLike(file.commandLineOptions[name] ?? current, current as OptionChoice['value']);
    const choices = values.map((value) => ({ value }));
    return [name, { kind: 'choice', about: 'an option that you gave', default: values[0], choices }];
  });
}

/** Whole numbers stay whole and all numbers keep their sign, as other values might make no sense to the policy. */
function valuesLike(given: OptionValue, current: OptionChoice['value']): OptionChoice['value'][] {
  if (typeof current === 'boolean') return [false, true];
  if (typeof current === 'string' || typeof given !== 'number') return [current];
  const magnitudes = Number.isInteger(given) ? [...COUNTS] : [...FRACTIONS, ...COUNTS];
  // A large number needs room to grow beyond the end of `COUNTS`.
  if (Math.abs(given) >= 1000) magnitudes.push(...[2, 5, 10].map((factor) => factor * Math.abs(given)));
  const signed = magnitudes.map((magnitude) => (given < 0 ? -magnitude : magnitude));
  return [...new Set([given, current, ...signed])].sort((a, b) => a - b);
}

function optionRow(session: Session, name: string, option: Option): TunerRow {
  const { catalog, policy } = session;
  const current = catalog.optionsOf(policy)[name];
  const specWith = (value: OptionValue): PolicySpec => withOption(policy, name, value);
  const step = (steppable: NumberOption | ChoiceOption, direction: Direction): boolean => {
    let value = adjacentOptionValue(steppable, current, direction);
    // A comparison never has the same policy twice.
    while (value !== undefined && isOnScreen(session, specWith(value)))
      value = adjacentOptionValue(steppable, value, direction);
    if (value !== undefined) replaceFocusedPolicy(session, specWith(value));
    return value !== undefined;
  };
  return {
    name,
    value: formatValue(current) + (isTime(option) ? ' ms' : ''),
    about: option.about,
    step: option.kind === 'list' ? undefined : (direction) => step(option, direction),
    setFromText(text): void {
      const spec = specWith(catalog.policyOf(policy).file ? readUserOption(text) : readOption(text, option));
      if (catalog.isSame(policy, spec)) return;
      if (isOnScreen(session, spec)) throw new InputError('that policy is on screen already.');
      replaceFocusedPolicy(session, spec);
    },
  };
}

function adjacentOptionValue(
  option: NumberOption | ChoiceOption,
  value: OptionValue,
  direction: Direction,
): OptionValue | undefined {
  if (option.kind === 'choice') {
    const index = option.choices.findIndex((choice) => choice.value === value);
    return option.choices[index + direction]?.value;
  }
  const inRange = (option.presets ?? TIMES).filter((each) => each >= option.min && each <= option.max);
  const values = [...inRange, option.default].sort((a, b) => a - b);
  return adjacentValue(values, Number(value), direction);
}

function seedRow({ experiment, policies }: Session): TunerRow {
  const { seed, cpus } = experiment.scenario;
  return {
    name: 'seed',
    value: String(seed),
    about: 'where the random numbers start',
    step(direction): boolean {
      const next = seed + direction;
      // Stepping down stops at 0, unless the seed was negative to begin with.
      const isValid = Number.isSafeInteger(next) && (next >= 0 || seed < 0);
      if (isValid) experiment.setPolicies(policies, { seed: next, cpus });
      return isValid;
    },
    setFromText: (text) => experiment.setPolicies(policies, { seed: validate(SEED_SCHEMA, text), cpus }),
  };
}

function cpusRow(session: Session): TunerRow {
  const { experiment, policies } = session;
  const { scenario } = experiment;
  const { seed, cpus: current = 1 } = scenario;
  const set = (count: number): void => {
    if (count === current) return;
    // One CPU is the default, and a saved file then needs no key for it.
    const { cpus } = checkScenario({ ...scenario, cpus: count > 1 ? count : undefined });
    experiment.setPolicies(policies, { seed, cpus });
  };
  return {
    name: 'cpus',
    value: String(current),
    about: 'how many CPUs there are',
    step(direction): boolean {
      const count = adjacentValue(CPU_COUNTS, current, direction);
      try {
        if (count) set(count);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        // The remedy at the end of the message is for a file or a flag.
        session.refuse(`Not ${plural(Number(count), 'CPU')}: ${error.message.replace(/\. [^.]*\.$/, '.')}`);
      }
      return count !== undefined;
    },
    setFromText: (text) => set(validate(CPUS_SCHEMA, text)),
  };
}
