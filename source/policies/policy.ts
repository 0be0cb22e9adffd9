// What a policy declares about itself and its options, and how a policy is named with options: a SPEC, such as
// `stride:quantum=5,join=min`.
import type { Entity } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { ExplainedScheduler, Explanation } from './explanation.ts';

export type OptionValue = number | string | boolean | readonly number[];

export type Options = Readonly<Record<string, OptionValue>>;

/** A SPEC, once it has been parsed. It has only the options that were given, and the others take their defaults. */
export interface PolicySpec {
  readonly name: string;
  readonly options: Options;
}

/** A glossary: each word, and a line that defines it. */
export type Terms = Readonly<Record<string, string>>;

/** A policy that can be named, with all that the command line and the dashboard say about the policy. */
export interface Policy<O extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  /** Any rules that the summary and the options leave open, and that a worksheet must therefore state. */
  readonly furtherRules?: readonly string[];
  /** The words that the help screen defines while this policy is shown. */
  readonly terms?: Terms;
  readonly options: { readonly [Name in keyof O]: Option };
  /** The version of Linux that the policy models with these options, such as "6.12". Most policies model none. */
  kernel?(options: O): string;
  /**
   * A rule for newcomers says where a job that arrives or wakes starts. This names the option that chooses the rule, or
   * else has a sentence that tells the user why there is no choice.
   */
  readonly newcomers: { readonly option: string } | { readonly fixed: string };
  /** The key with which a scenario can give a job its starting counter. By default the policy ignores both keys. */
  readonly startingCounterKey?: 'pass' | 'vruntime';
  /** Whether the policy favours jobs by their weight, by their priority, or by neither. The default is `weight`. */
  readonly goesBy?: 'weight' | 'priority' | 'neither';
  /** True if the policy draws random numbers. If it is not set, only a run can show whether the seed matters. */
  readonly isRandom?: boolean;
  /** The simulated ms to play each second, so that a viewer can follow each decision. The default is four turns. */
  defaultSpeed?(options: O): number;
  /** `options` must have a value for every option that is declared. */
  prepare(options: O): SchedulerFactory;
  /** Set only for a policy from a user's file. Such a policy declares no options, and accepts any. */
  readonly file?: Reloadable;
}

/** A user's policy file, which the dashboard reads again when the user saves it. */
export interface Reloadable {
  /** The options that came with the file on the command line. */
  readonly commandLineOptions: Options;
  /** Whether the file has been saved since it was last read. */
  readonly isStale: boolean;
  /** Reads the file again, for the runs that are prepared from now on. Returns a function that undoes this. */
  reload(): () => void;
}

/** Whether a policy's name is the path of a user's file. */
export function isPolicyFile(name: string): boolean {
  return /\.m?js$/i.test(name);
}

export type Option = NumberOption | ListOption | ChoiceOption;

interface OptionBase {
  /** What the option sets, as a phrase for help and the manual. */
  readonly about: string;
  /** A second name that is accepted, such as the book's or the kernel's. */
  readonly alias?: string;
  /** Leaves the option out of the dashboard's list of things to tune. The default is false. */
  readonly isHidden?: boolean;
}

export interface NumberOption extends OptionBase {
  /** `ticks` is a whole number of ms, `time` is ms that may have a fraction, and `count` is any other whole number. */
  readonly kind: 'ticks' | 'time' | 'count';
  readonly default: number;
  readonly min: number;
  readonly max: number;
  /** The values that the dashboard steps through. The default is a series of round times. */
  readonly presets?: readonly number[];
}

export function isTime({ kind }: Option): boolean {
  return kind === 'ticks' || kind === 'time';
}

/** Whole numbers, typed with commas. */
interface ListOption extends OptionBase {
  readonly kind: 'list';
  readonly default: readonly number[];
  readonly min: number;
  readonly max: number;
}

export interface ChoiceOption extends OptionBase {
  readonly kind: 'choice';
  readonly default: OptionChoice['value'];
  readonly choices: readonly OptionChoice[];
  /** What to tell a user who typed another value. By default the nearest spelling is suggested. */
  readonly advice?: string;
}

export interface OptionChoice {
  readonly value: number | string | boolean;
  readonly meaning?: string;
  /** A side effect of this choice that the user would not expect. */
  readonly caveat?: string;
}

/** Makes a scheduler for one queue of a run. Every scheduler that one factory makes behaves alike. */
export type SchedulerFactory = (runQueue: RunQueue) => ExplainedScheduler;

/** The scheduler of a bundled policy, whose `state` holds everything that its hooks change. */
export type StatefulScheduler<State> = Scheduler & { readonly state: State };

/** What a report calls a policy. */
export interface PolicyTitle {
  /** The policy's SPEC, as text. */
  readonly label: string;
  /** The version of Linux that the policy models, if it models any. */
  readonly kernel?: string;
}

/** A policy with its options, ready to run. */
export interface PreparedPolicy extends PolicyTitle {
  /** The rule for newcomers in words, if the policy has several such rules. */
  readonly newcomerRule?: string;
  readonly isRandom?: boolean;
  readonly create: SchedulerFactory;
}

/**
 * Makes a bundled policy's `prepare` from its two halves: the algorithm, and the explanation that reads the algorithm's
 * state. Linux's rules reach from a group's queue into the queue above. So for a group's queue, the algorithm is also
 * given the state of the queue above, together with the group.
 */
export function withExplanation<O, State extends object>(
  algorithm: (options: O, parent?: State & { readonly group: Entity }) => StatefulScheduler<State>,
  explain: (state: State, options: O, runQueue: RunQueue) => Explanation,
): (options: O) => SchedulerFactory {
  return (options) => (runQueue) => {
    const { owner, parent } = runQueue;
    // Every queue of a run has the same policy, and so the same type of state.
    const parentState = parent?.scheduler.state as State;
    const scheduler = algorithm(options, owner ? { ...parentState, group: owner } : undefined);
    return { ...scheduler, explanation: explain(scheduler.state, options, runQueue) };
  };
}

export function formatValue(value: OptionValue): string {
  return Array.isArray(value) && value.length === 0 ? 'none' : String(value);
}

export function formatPolicy({ name, options }: PolicySpec): string {
  const pairs = Object.entries(options).map(([key, value]) => `${key}=${formatValue(value)}`);
  return pairs.length > 0 ? `${name}:${pairs.join(',')}` : name;
}

export function withOption(spec: PolicySpec, name: string, value: OptionValue): PolicySpec {
  return { ...spec, options: { ...spec.options, [name]: value } };
}

export function withoutOption(spec: PolicySpec, name: string): PolicySpec {
  const { [name]: _, ...options } = spec.options;
  return { ...spec, options };
}

/** A title for a run: "eevdf (Linux 6.12)", or only the label if that names the kernel or none is modelled. */
export function labelWithKernel({ label, kernel }: PolicyTitle): string {
  return kernel && !label.includes(`kernel=${kernel}`) ? `${label} (Linux ${kernel})` : label;
}
