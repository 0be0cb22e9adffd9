import type { PolicySpec } from '../../policies/policy.ts';
import type { Experiment } from '../../replay/experiment.ts';
import type { History } from '../../replay/history.ts';

/** The most policies that fit on screen side by side. */
export const MAX_COMPARED = 4;

/** Which of the experiment's policies is in focus, and what is remembered of policies that have left the screen. */
export class PolicyChoice {
  /** The index of the policy that keys act on. */
  focus = 0;
  /** The policies to come back to when the comparison is next opened. */
  lastComparison: readonly PolicySpec[] | undefined;
  /** By name, each policy with the options that it had when it was last on screen. */
  readonly lastSpecs = new Map<string, PolicySpec>();

  constructor(private readonly experiment: Experiment) {}

  /** Whether several policies are being run. A guess or a measurement may have the screen all the same. */
  get isComparing(): boolean {
    return this.experiment.scenario.policies.length > 1;
  }

  /** The history of the run under the policy in focus. */
  get history(): History {
    return this.experiment.histories[this.focus];
  }
}
