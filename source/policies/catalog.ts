import type { Options, Policy, PolicySpec, SchedulerFactory } from './policy.ts';
import { formatPolicy } from './policy.ts';

/** A policy with its options, ready to run. */
export interface Contender {
  /** Its SPEC. */
  readonly label: string;
  /** Its rule for newcomers in words, if it has a choice of them. */
  readonly newcomerRule?: string;
  readonly isRandom?: boolean;
  readonly create: SchedulerFactory;
}

/** The policies that a SPEC can name. */
export class Catalog {
  constructor(readonly policies: readonly Policy[]) {}

  find(name: string): Policy | undefined {
    return this.policies.find((policy) => policy.name === name);
  }

  policyOf(spec: PolicySpec): Policy {
    const policy = this.find(spec.name);
    if (!policy) throw new Error(`unchecked policy ${spec.name}`);
    return policy;
  }

  /** The options given, over the policy's defaults. */
  optionsOf(spec: PolicySpec): Options {
    const defaults = Object.entries(this.policyOf(spec).options).map(([name, option]) => [name, option.default]);
    return { ...Object.fromEntries(defaults), ...spec.options };
  }

  newcomerRule(spec: PolicySpec): string | undefined {
    const { newcomers, options } = this.policyOf(spec);
    if (!('option' in newcomers)) return undefined;
    const option = options[newcomers.option];
    const chosen = this.optionsOf(spec)[newcomers.option];
    return option.kind === 'choice' ? option.choices.find((choice) => choice.value === chosen)?.meaning : undefined;
  }

  prepare(spec: PolicySpec): Contender {
    const policy = this.policyOf(spec);
    return {
      label: formatPolicy(spec),
      newcomerRule: this.newcomerRule(spec),
      isRandom: policy.random,
      create: policy.prepare(this.optionsOf(spec)),
    };
  }
}
