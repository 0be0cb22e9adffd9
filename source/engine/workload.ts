/** The requests that Linux allows a task, in ms. */
export const SLICES = { min: 0.1, max: 100 };

export type Action = 'sleep' | 'wake' | 'kill';

/** A scenario as the engine wants it: counts expanded, defaults filled in, events in time order. */
export interface Workload {
  readonly seed: number;
  readonly groups: readonly GroupPlan[];
  readonly jobs: readonly JobPlan[];
  readonly events: readonly PlannedEvent[];
}

interface MemberPlan {
  readonly name: string;
  readonly weight: number;
  /** The index of the group that it is in, if any. */
  readonly group: number | undefined;
}

/** So many ms of CPU in each period. A quota of Infinity is no limit. */
export interface Limit {
  readonly quota: number;
  readonly period: number;
}

export interface GroupPlan extends MemberPlan, Limit {}

export interface JobPlan extends MemberPlan {
  readonly arrive: number;
  /** Infinity for an endless job. */
  readonly work: number;
  /** Its bursts of CPU time, and the sleep after each. Both repeat. A sleep of 0 is a yield. */
  readonly run: readonly number[];
  readonly sleep: readonly number[];
  readonly slice: number | undefined;
  /** Where its counter starts, in place of the policy's rule for newcomers. */
  readonly pass: number | undefined;
  readonly vruntime: number | undefined;
}

/** `job` is an id, and so may be a group's. */
export type PlannedEvent = { readonly at: number; readonly job: number } & (
  | { readonly action: Action }
  | { readonly action: 'reweigh'; readonly weight: number }
  | ({ readonly action: 'limit' } & Limit)
);
