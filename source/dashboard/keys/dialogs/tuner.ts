import { basename } from 'node:path';
import type { PolicySpec } from '../../../policies/policy.ts';
import type { Key } from '../../../terminal/keys.ts';
import type { Session, Tuning } from '../../state/session.ts';
import { type Hint, verticalStep, wrapAround } from './dialog.ts';
import { Form } from './form.ts';
import { type Knob, optionKnob, seedKnob } from './knobs.ts';
import { tunable } from './tunable.ts';

export function startTuning(session: Session): void {
  if (tunable(session).length > 0 || isRandom(session)) session.dialog = new Tuner(session);
  else session.refuse(`Give an option to tune it, as in --policy ${basename(session.policy.name)}:quantum=4.`);
}

function isRandom({ catalog, policy, run }: Session): boolean {
  return catalog.policyOf(policy).random ?? run.hasDrawn;
}

/** Changes the options of the policy in focus. Each change replays the run, which stays in view. */
export class Tuner {
  readonly kind = 'tuner';
  readonly hints: Hint[] = [
    [['left', 'right'], 'change'],
    [['up', 'down'], 'select'],
    [['/'], 'type a value'],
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
    const knobs = tunable(session).map(([name, option]) => optionKnob(session, name, option));
    // The seed stays second, where released key sequences expect it, however many options a lottery has.
    const place = session.catalog.policyOf(session.policy).file ? knobs.length : 1;
    return isRandom(session) || knobs.length === 0 ? knobs.toSpliced(place, 0, seedKnob(session)) : knobs;
  }

  press(key: Key, session: Session): boolean {
    const { knobs, index } = this;
    const direction = ['left', 'h'].includes(key) ? -1 : ['right', 'l'].includes(key) ? 1 : undefined;
    const { name, turn } = knobs[index];
    if (key === '/' || (direction && !turn)) this.askFor(knobs[index]);
    else if (direction) {
      if (!this.change(() => turn?.(direction)))
        session.refuse(`That is the ${direction > 0 ? 'last' : 'first'} value of ${name}.`);
    } else if (verticalStep(key)) this.row = wrapAround(index + verticalStep(key), knobs.length);
    else if (['escape', 'enter', 'e'].includes(key)) session.dialog = undefined;
    else return false;
    return true;
  }

  private askFor({ name, about, type }: Knob): void {
    const submit = ({ [name]: text = '' }: Record<string, string>): void => {
      this.change(() => type(text));
      this.session.dialog = this;
    };
    this.session.dialog = new Form('Tune', [{ key: name, hint: about }], submit, this);
  }

  private change<Result>(action: () => Result): Result {
    const { policy, experiment } = this.session;
    const { scenario } = experiment;
    const result = action();
    if (experiment.scenario !== scenario) this.record(policy, scenario.seed);
    return result;
  }

  private record(policy: PolicySpec, oldSeed: number): void {
    const { changes, catalog, experiment, policy: after } = this.session;
    const goesOn = this.tuning !== undefined && this.tuning === changes.at(-1) && this.tuning.after === policy;
    const { before, seed } = goesOn ? (changes.pop() as Tuning) : { before: policy, seed: oldSeed };
    this.tuning = { kind: 'tuning', before, after, seed };
    if (seed !== experiment.scenario.seed || !catalog.isSame(before, after)) changes.push(this.tuning);
  }
}
