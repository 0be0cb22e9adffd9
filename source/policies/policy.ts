import type { Job } from '../engine/job.ts';
import type { Cpu, Scheduler } from '../engine/scheduler.ts';

export type OptionValue = number | string;

/** A policy's name and the options that were given; the others take their defaults. */
export interface PolicySpec {
  readonly name: string;
  readonly options: Readonly<Record<string, OptionValue>>;
}

export type Options = Readonly<Record<string, OptionValue>>;

/** All that the rest of the program knows of a policy. */
export interface Policy<O extends Options = Options> {
  readonly name: string;
  readonly summary: string;
  readonly options: { readonly [Name in keyof O]: Option };
  /** The option that sets its rule for newcomers, or why it has none. */
  readonly newcomers: { readonly option: string } | { readonly fixed: string };
  /** Whether the seed matters. */
  readonly random?: boolean;
  /** A speed, in ms a second, at which single decisions can be followed. */
  pace(options: O): number;
  create(cpu: Cpu, options: O): ExplainedScheduler;
}

export type Option = NumberOption | ChoiceOption;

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
}

export interface ChoiceOption extends OptionBase {
  readonly kind: 'choice';
  readonly default: OptionValue;
  readonly choices: readonly { readonly value: OptionValue; readonly meaning?: string }[];
}

export type ExplainedScheduler = Scheduler & Explainer;

/** How a policy shows its work. Nothing here is called from the tick loop, so it may look at every job. */
export interface Explainer {
  /** Its rule in a few words. */
  readonly rule: string;
  /** Orders two runnable jobs as the run queue lists them. */
  order(a: Job, b: Job): number;
  columns(): Column[];
  gauge(): CounterGauge | TicketGauge;
  /** Why this job has the CPU at this instant. */
  why(job: Job): string;
  /** How the job was placed when it last arrived or woke. */
  whyPlaced(job: Job): string;
  monopoly?(): Monopoly | undefined;
  /** The columns that a trace has for each job. */
  counters(): Column[];
  /** The numbers that belong to no one job. */
  readings(): Reading[];
}

/** A column of the run queue. Its cells are asked for only for jobs that have arrived. */
export interface Column {
  readonly title: string;
  cell(job: Job): string;
  /** Dropped when the screen is narrow. */
  readonly optional?: boolean;
  /** Gives the decision away, so it is hidden while the user guesses. */
  readonly spoiler?: boolean;
  /** It is part of the question, so a worksheet must give it. */
  readonly given?: boolean;
  /** The bar stands after this column. */
  readonly barred?: boolean;
}

export interface Reading {
  readonly name: string;
  readonly value: number | undefined;
  /** It came by chance, so a worksheet must give it. */
  readonly drawn?: boolean;
}

/** Bars for one counter per job. */
export interface CounterGauge {
  readonly kind: 'counter';
  readonly name: string;
  value(job: Job): number;
  /** How far one turn moves the counter. */
  step(job: Job): number;
  /** A line across all the bars. */
  readonly reference?: { readonly name: string; readonly value: number };
}

/** A line of tickets, of which each runnable job holds a stretch. */
export interface TicketGauge {
  readonly kind: 'tickets';
  readonly name: string;
  readonly total: number;
  readonly winner: number | undefined;
  first(job: Job): number;
}

/** Jobs that came in so far behind that nobody else runs until they have caught up. */
export interface Monopoly {
  readonly hogs: readonly Job[];
  /** What they did: "joined at pass 0 while A stood at 2000". */
  readonly cause: string;
  /** The counter that they came in with. */
  readonly from: number;
  readonly held: number;
  readonly left: number;
}
