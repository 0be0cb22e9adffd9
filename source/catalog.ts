import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { POLICIES } from './policies/bundled-policies.ts';
import {
  formatPolicy,
  isPolicyFile,
  type Option,
  type OptionChoice,
  type Options,
  type Policy,
  type PolicySpec,
  type PolicyTitle,
  type PreparedPolicy,
  withOption,
} from './policies/policy.ts';
import { InputError } from './text/input-error.ts';
import { shellWord } from './text/printable.ts';
import { EXAMPLE_POLICIES } from './user-policy/examples.ts';

/**
 * The policies that a SPEC, such as `stride:quantum=5`, can name: the bundled policies, the examples, and any files of
 * the user's that have been loaded.
 */
export class Catalog {
  constructor(
    readonly policies: readonly Policy[],
    /** A SPEC can name these too, but the dashboard does not cycle through an example until it has been used. */
    readonly examplesAndFiles: readonly Policy[],
  ) {}

  /** The policies that were loaded from the user's files. */
  get files(): Policy[] {
    return this.examplesAndFiles.filter(({ file }) => file);
  }

  /** Returns a new catalog that has this policy too. */
  with(policy: Policy): Catalog {
    return new Catalog(this.policies, [...this.examplesAndFiles, policy]);
  }

  find(name: string): Policy | undefined {
    if (isPolicyFile(name)) return this.files.find((policy) => resolve(policy.name) === resolve(name));
    return [...this.policies, ...this.examplesAndFiles].find((policy) => policy.name === name);
  }

  /**
   * Throws if a SPEC needs a file that has not been loaded. A scenario must not be able to run code just by naming it,
   * so the message tells the user which flags would load the file.
   */
  checkLoaded(specs: readonly PolicySpec[], scenarioPath = '.'): void {
    const missing = specs.find(({ name }) => !this.find(name));
    if (!missing) return;
    // A saved scenario has a policy's path as it was typed, which may be relative to the scenario's folder.
    const pathFromHere = (name: string): string => {
      const besideScenario = join(dirname(scenarioPath), name);
      return isPolicyFile(name) && !existsSync(name) && existsSync(besideScenario) ? besideScenario : name;
    };
    const flags = specs
      .map(({ name, options }) => `--policy ${shellWord(formatPolicy({ name: pathFromHere(name), options }))}`)
      .join(' ');
    throw new InputError(
      `${missing.name} is code, which runs only if named on the command line. If you trust it, pass ${flags}`,
    );
  }

  /** The SPEC must name a policy of this catalog. */
  policyOf(spec: PolicySpec): Policy {
    const policy = this.find(spec.name);
    if (!policy) throw new Error(`unchecked policy ${spec.name}`);
    return policy;
  }

  /** The options that the SPEC gives, and the policy's defaults for the rest. */
  optionsOf(spec: PolicySpec): Options {
    const defaults = Object.entries(this.policyOf(spec).options).map(([name, option]) => [name, option.default]);
    return { ...Object.fromEntries(defaults), ...spec.options };
  }

  /** Whether two SPECs mean the same policy with the same options, as `stride` and `stride:quantum=1` do. */
  isSame(a: PolicySpec, b: PolicySpec): boolean {
    // A file that has not been loaded is the same as no policy that has been.
    const policy = this.find(a.name);
    if (!policy || policy !== this.find(b.name)) return false;
    return isDeepStrictEqual(this.optionsOf(a), this.optionsOf(b));
  }

  /** Whether a job's weight, or its priority, may matter under the SPEC. A user's file may read either. */
  mayGoBy({ name }: PolicySpec, key: 'weight' | 'priority'): boolean {
    return isPolicyFile(name) || (this.find(name)?.goesBy ?? 'weight') === key;
  }

  /** Drops each SPEC that means the same as an earlier SPEC. */
  distinct(specs: readonly PolicySpec[]): PolicySpec[] {
    return specs.filter((spec, index) => specs.findIndex((other) => this.isSame(spec, other)) === index);
  }

  /** The SPEC once for each of its policy's rules for newcomers, or just the SPEC if there is no choice of rule. */
  withEachNewcomerRule(spec: PolicySpec): PolicySpec[] {
    return this.withEachChoice(spec, this.newcomerOption(spec));
  }

  /** The rule for newcomers that the SPEC uses, if its policy has a choice of them. */
  newcomerRule(spec: PolicySpec): OptionChoice | undefined {
    return this.choiceOf(spec, this.newcomerOption(spec));
  }

  /** The name of the option that chooses the rule for newcomers, or nothing if the policy has only one rule. */
  newcomerOption(spec: PolicySpec): string {
    const { newcomers } = this.policyOf(spec);
    return 'option' in newcomers ? newcomers.option : '';
  }

  /** The SPEC once for each choice of an option, or just the SPEC if its policy has no such choice. */
  withEachChoice(spec: PolicySpec, option: string): PolicySpec[] {
    return this.choicesOf(spec, option)?.map(({ value }) => withOption(spec, option, value)) ?? [spec];
  }

  /** What the SPEC chooses for an option, if its policy has such a choice. */
  choiceOf(spec: PolicySpec, option: string): OptionChoice | undefined {
    return this.choicesOf(spec, option)?.find(({ value }) => value === this.optionsOf(spec)[option]);
  }

  /** The version of Linux that the SPEC models, such as "6.12", if it models any. */
  kernelOf(spec: PolicySpec): string | undefined {
    return this.find(spec.name)?.kernel?.(this.optionsOf(spec));
  }

  /** Unlike `prepare`, this also takes the SPEC of a file that has not been loaded. */
  titleOf(spec: PolicySpec): PolicyTitle {
    return { label: formatPolicy(spec), kernel: this.kernelOf(spec) };
  }

  prepare(spec: PolicySpec): PreparedPolicy {
    const policy = this.policyOf(spec);
    return {
      ...this.titleOf(spec),
      newcomerRule: this.newcomerRule(spec)?.meaning,
      isRandom: policy.isRandom,
      create: policy.prepare(this.optionsOf(spec)),
    };
  }

  private choicesOf(spec: PolicySpec, name: string): readonly OptionChoice[] | undefined {
    const option: Option | undefined = this.policyOf(spec).options[name];
    return option?.kind === 'choice' ? option.choices : undefined;
  }
}

/** The policies that any scenario may name. */
export const CATALOG = new Catalog(POLICIES, EXAMPLE_POLICIES);
