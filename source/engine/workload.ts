/** The requests that Linux allows a task, in ms. */
export const SLICES = { min: 0.1, max: 100 };

export type Action = 'sleep' | 'wake' | 'kill';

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
