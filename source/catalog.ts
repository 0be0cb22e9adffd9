import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { POLICIES } from './policies/bundled-policies.ts';
import {
  formatPolicy,
  isPolicyFile,
  type OptionChoice,
  type Options,
  type Policy,
  type PolicySpec,
  type PreparedPolicy,
  withOption,
} from './policies/policy.ts';
import { InputError } from './text/input-error.ts';
import { shellWord } from './text/printable.ts';
import { EXAMPLES } from './user-policy/examples.ts';

/** The policies that a SPEC can name. */
export class Catalog {
  /** `others` work by name too, but are not put forward. */
  constructor(
    readonly policies: readonly Policy[],
    readonly others: readonly Policy[],
  ) {}

  get files(): Policy[] {
    return this.others.filter(({ file }) => file);
  }

  with(policy: Policy): Catalog {
    return new Catalog(this.policies, [...this.others, policy]);
  }

  find(name: string): Policy | undefined {
    if (isPolicyFile(name)) return this.files.find((policy) => resolve(policy.name) === resolve(name));
    return [...this.policies, ...this.others].find((policy) => policy.name === name);
  }

  /** Refuses SPECs that need a file which was not named on the command line. */
  checkLoaded(specs: readonly PolicySpec[], scenarioPath = '.'): void {
    const missing = specs.find(({ name }) => !this.find(name));
    if (!missing) return;
    // A path was saved as it was typed, perhaps in the scenario's folder and not in this one.
    const fromHere = (name: string): string => {
      const beside = join(dirname(scenarioPath), name);
      return isPolicyFile(name) && !existsSync(name) && existsSync(beside) ? beside : name;
    };
    const flags = specs
      .map(({ name, options }) => `--policy ${shellWord(formatPolicy({ name: fromHere(name), options }))}`)
      .join(' ');
    throw new InputError(
      `${missing.name} is code, which runs only if named on the command line. If you trust it, pass ${flags}`,
    );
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

  /** Whether two SPECs come to the same, however they are spelt. */
  isSame(a: PolicySpec, b: PolicySpec): boolean {
    return this.find(a.name) === this.find(b.name) && isDeepStrictEqual(this.optionsOf(a), this.optionsOf(b));
  }

  distinct(specs: readonly PolicySpec[]): PolicySpec[] {
    return specs.filter((spec, index) => specs.findIndex((other) => this.isSame(spec, other)) === index);
  }

  /** The policy under each of its rules for newcomers. */
  variants(spec: PolicySpec): PolicySpec[] {
    const rules = this.newcomerRules(spec);
    return rules?.choices.map(({ value }) => withOption(spec, rules.option, value)) ?? [spec];
  }

  newcomerRule(spec: PolicySpec): OptionChoice | undefined {
    const rules = this.newcomerRules(spec);
    return rules?.choices.find(({ value }) => value === this.optionsOf(spec)[rules.option]);
  }

  prepare(spec: PolicySpec): PreparedPolicy {
    const policy = this.policyOf(spec);
    return {
      label: formatPolicy(spec),
      newcomerRule: this.newcomerRule(spec)?.meaning,
      isRandom: policy.random,
      create: policy.prepare(this.optionsOf(spec)),
    };
  }

  private newcomerRules(spec: PolicySpec): { option: string; choices: readonly OptionChoice[] } | undefined {
    const { newcomers, options } = this.policyOf(spec);
    if (!('option' in newcomers)) return undefined;
    const option = options[newcomers.option];
    return option.kind === 'choice' ? { option: newcomers.option, choices: option.choices } : undefined;
  }
}

/** The policies that any scenario may name. */
export const CATALOG = new Catalog(POLICIES, EXAMPLES);
