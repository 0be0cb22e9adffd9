import type { EntityId } from './ids.ts';

/** The shortest and the longest slice that Linux lets a task ask for, in ms. */
export const SLICES = { min: 0.1, max: 100 };

/** What an event can do to a job, apart from changing its weight. */
export type Action = 'sleep' | 'wake' | 'kill';

/** A scenario as the engine wants it: counts expanded, defaults filled in, events in time order. */
export interface Workload {
  readonly seed: number;
  /** The number of CPUs. */
  readonly cpus: number;
  /** The ms from one balancing of their loads to the next. Infinity means that no CPU ever takes a job from another. */
  readonly balance: number;
  readonly groups: readonly GroupPlan[];
  readonly jobs: readonly JobPlan[];
  readonly events: readonly PlannedEvent[];
}

interface EntityPlan {
  readonly name: string;
  readonly weight: number;
  /** The index of the group that it is in, if any. */
  readonly group: number | undefined;
}

/** A group may use `quota` ms of CPU in each `period` ms. A quota of Infinity is no limit. */
export interface Limit {
  readonly quota: number;
  readonly period: number;
}

export interface GroupPlan extends EntityPlan, Limit {}

export interface JobPlan extends EntityPlan {
  readonly priority: number;
  readonly arrive: number;
  /** Infinity for an endless job. */
  readonly work: number;
  /** The lengths of its bursts of CPU time, and of the sleep after each. Both lists repeat. A sleep of 0 is a yield. */
  readonly run: readonly number[];
  readonly sleep: readonly number[];
  /** If it has these, each burst answers a request, and it sleeps until the next request and not for `sleep` ms. */
  readonly requests: RequestPlan | undefined;
  /** The numbers of the CPUs that it may use, in rising order. Undefined means all of them. */
  readonly affinity: readonly number[] | undefined;
  /** The slice that it asks for, in ms, if it does. */
  readonly slice: number | undefined;
  /** Where its counter starts, in place of the policy's rule for newcomers. */
  readonly pass: number | undefined;
  readonly vruntime: number | undefined;
}

/** A request is due at `start` and every `every` ms after, and comes late by a random 0 to `jitter` ms. */
export interface RequestPlan {
  readonly start: number;
  readonly every: number;
  readonly jitter: number;
  /** The scenario's seed. Jobs that also have the same stream get the same random delays. */
  readonly seed: number;
  readonly stream: number;
}

/** Something that happens at a time to the job or group with this id. */
export type PlannedEvent = { readonly at: number; readonly id: EntityId } & (
  | { readonly action: Action }
  | { readonly action: 'reweigh'; readonly weight: number }
  | ({ readonly action: 'limit' } & Limit)
);
