/** A scenario as its file spells it. A run is a pure function of this and one policy. */
export interface Scenario {
  readonly title?: string;
  readonly description?: string;
  readonly policies: readonly PolicySpec[];
  readonly seed: number;
  readonly duration?: number;
  readonly speed?: number;
  readonly jobs: readonly JobEntry[];
  readonly events: readonly EventEntry[];
  readonly notes: readonly Note[];
}

export type OptionValue = number | string;

/** A policy's name and the options that were given; the others take their defaults. */
export interface PolicySpec {
  readonly name: string;
  readonly options: Readonly<Record<string, OptionValue>>;
}

export interface JobEntry {
  readonly name: string;
  readonly count?: number;
  readonly tickets?: number;
  readonly nice?: number;
  readonly arrive?: number;
  readonly work?: number;
  readonly run?: number;
  readonly sleep?: number;
  readonly slice?: number;
}

export type Action = 'sleep' | 'wake' | 'kill';

export interface EventEntry {
  readonly at: number;
  readonly job: string;
  readonly tickets?: number;
  readonly nice?: number;
  readonly do?: Action;
}

export interface Note {
  readonly at: number;
  readonly text: string;
  /** A key that the viewer must press to go on. */
  readonly press?: string;
}

/** A scenario as the engine wants it: counts expanded, defaults filled in, events in time order. */
export interface Workload {
  readonly seed: number;
  readonly jobs: readonly JobPlan[];
  readonly events: readonly PlannedEvent[];
}

export interface JobPlan {
  readonly name: string;
  readonly weight: number;
  readonly arrive: number;
  /** Infinity for an endless job. */
  readonly work: number;
  /** Infinity for a job that never sleeps by itself. */
  readonly run: number;
  readonly sleep: number;
  readonly slice: number | undefined;
}

export type PlannedEvent = { readonly at: number; readonly job: number } & (
  | { readonly action: Action }
  | { readonly action: 'reweigh'; readonly weight: number }
);
