import type { PolicySpec } from '../../../policies/policy.ts';
import { policySchema } from '../../../scenario/schema.ts';
import { validate } from '../../../scenario/validate.ts';
import type { Key } from '../../../terminal/key-names.ts';
import { MAX_COMPARED } from '../../state/policy-choice.ts';
import type { Dialog, Hint, Session } from '../../state/session.ts';
import { verticalStep, wrapAround } from '../direction.ts';
import { Form } from './form.ts';

/** A list of policies, in which the user ticks those to compare. */
export class ComparisonChooser implements Dialog {
  readonly kind = 'chooser';
  readonly hints: Hint[] = [
    [['up', 'down'], 'select'],
    [['space'], 'tick'],
    [['enter'], 'compare'],
    [['/'], 'type one with options'],
    [['escape'], 'cancel'],
  ];
  /** The row that the cursor is on. */
  index = 0;
  readonly ticked: Set<PolicySpec>;

  /** Each of `ticked` must be one of the very objects in `offered`. */
  constructor(
    readonly offered: PolicySpec[],
    ticked: readonly PolicySpec[],
    private readonly compare: (policies: PolicySpec[]) => void,
  ) {
    this.ticked = new Set(ticked);
  }

  press(key: Key, session: Session): boolean {
    this.index = wrapAround(this.index + verticalStep(key), this.offered.length);
    const spec = this.offered[this.index];
    if (key === 'escape') session.dialog = undefined;
    else if (key === 'enter') this.finish(session);
    else if (key === '/') this.askForPolicy(session);
    else if (key === 'space' && this.ticked.has(spec)) this.ticked.delete(spec);
    else if (key === 'space') this.tick(session, spec);
    return key !== 'q';
  }

  private tick(session: Session, spec: PolicySpec): void {
    if (this.ticked.has(spec) || this.ticked.size < MAX_COMPARED) this.ticked.add(spec);
    else session.refuse(`Only ${MAX_COMPARED} fit on screen. Untick one first.`);
  }

  /** Lets the user type a policy with options, which is then added to the list and ticked. */
  private askForPolicy(session: Session): void {
    const { catalog } = session;
    const add = ({ policy = '' }: Record<string, string>): void => {
      const typed = validate(policySchema(catalog), policy, ['policy']);
      catalog.checkLoaded([typed]);
      this.index = this.offered.findIndex((spec) => catalog.isSame(spec, typed));
      if (this.index < 0) {
        this.index = this.offered.length;
        this.offered.push(typed);
      }
      this.tick(session, this.offered[this.index]);
      session.dialog = this;
    };
    session.dialog = new Form('Compare', [{ key: 'policy', hint: 'a name and options: cfs:latency=12' }], add, this);
  }

  private finish(session: Session): void {
    if (this.ticked.size < 2) session.refuse('A comparison needs at least two policies. Press space to tick one.');
    else {
      session.dialog = undefined;
      this.compare(this.offered.filter((spec) => this.ticked.has(spec)));
    }
  }
}
