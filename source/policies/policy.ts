import type { Entity } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { ExplainedScheduler, Explanation } from './explanation.ts';

export type OptionValue = number | string | boolean | readonly number[];

/** A policy's name and the options that were given; the others take their defaults. */
export interface PolicySpec {
  readonly name: string;
  readonly options: Readonly<Record<string, OptionValue>>;
}

export type Options = Readonly<Record<string, OptionValue>>;

/** Words, and what each means in a line. */
export type Terms = Readonly<Record<string, string>>;

/** A policy that can be named, with what the command line and the dashboard say of it. */
export interface Policy<O extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  /** What help defines while it is on screen. */
  readonly terms?: Terms;
  readonly options: { readonly [Name in keyof O]: Option };
  /** The option that sets its rule for newcomers, or why it has none. */
  readonly newcomers: { readonly option: string } | { readonly fixed: string };
  /** The key by which a job can say where its counter starts. */
  readonly startsFrom?: 'pass' | 'vruntime';
  /** Whether the seed is known to matter. */
  readonly random?: boolean;
  /** A speed, in ms a second, at which single decisions can be followed. The default is four turns a second. */
  pace?(options: O): number;
  prepare(options: O): SchedulerFactory;
  /** For a user's policy, which declares no options and takes any. */
  readonly file?: Reloadable;
}

export interface Reloadable {
  /** The options that came with it on the command line. */
  readonly given: Options;
  /** Whether it has been saved since it was last read. */
  readonly isStale: boolean;
  /** Reads it again, for the runs that are prepared from now on. Returns a way back to the version before. */
  reload(): () => void;
}

/** Whether a policy's name is the path of a user's file. */
export function isPolicyFile(name: string): boolean {
  return /\.m?js$/i.test(name);
}

export type Option = NumberOption | ListOption | ChoiceOption;

interface OptionBase {
  readonly about: string;
  readonly alias?: string;
  /** Left out of the dashboard's list of things to tune. */
  readonly hidden?: boolean;
}

export interface NumberOption extends OptionBase {
  readonly kind: 'ticks' | 'time' | 'count';
  readonly default: number;
  readonly min: number;
  readonly max: number;
  /** The values that the dashboard steps through, if round times would not do. */
  readonly usual?: readonly number[];
}

export function isTime({ kind }: Option): boolean {
  return kind === 'ticks' || kind === 'time';
}

/** Whole numbers, typed with commas. */
export interface ListOption extends OptionBase {
  readonly kind: 'list';
  readonly default: readonly number[];
  readonly min: number;
  readonly max: number;
}

export interface ChoiceOption extends OptionBase {
  readonly kind: 'choice';
  readonly default: OptionChoice['value'];
  readonly choices: readonly OptionChoice[];
}

export interface OptionChoice {
  readonly value: number | string | boolean;
  readonly meaning?: string;
  /** What else changes with it, that one would not expect. */
  readonly caveat?: string;
}

/** Makes a scheduler for one queue of a run. Every scheduler that one factory makes behaves alike. */
export type SchedulerFactory = (runQueue: RunQueue) => ExplainedScheduler;

/** The scheduler of a bundled policy, which declares all that its hooks change. */
export type Stateful<State> = Scheduler & { readonly state: State };

/** A policy with its options, ready to run. */
export interface PreparedPolicy {
  /** Its SPEC. */
  readonly label: string;
  /** Its rule for newcomers in words, if it has a choice of them. */
  readonly newcomerRule?: string;
  readonly isRandom?: boolean;
  readonly create: SchedulerFactory;
}

/** For a policy whose rules reach up the tree: the group that owns a queue, and the state of the queue that it is in. */
export interface Above<State> {
  readonly group: Entity;
  readonly state: State;
}

/** A bundled policy: its algorithm, and the explanation that looks at the algorithm's state. */
export function explained<O, State extends object>(
  algorithm: (options: O, above?: Above<State>) => Stateful<State>,
  explain: (state: State, options: O, runQueue: RunQueue) => Explanation,
): (options: O) => SchedulerFactory {
  return (options) => (runQueue) => {
    const { owner: group, parent } = runQueue;
    const hooks = algorithm(options, group && { group, state: parent?.scheduler.state as State });
    return { ...hooks, explanation: explain(hooks.state, options, runQueue) };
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
