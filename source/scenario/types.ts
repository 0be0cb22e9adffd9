import type { Action } from '../engine/workload.ts';
import type { PolicySpec } from '../policies/policy.ts';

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

/** A scenario, and how it was come by. */
export interface Loaded {
  readonly scenario: Scenario;
  readonly isTable?: boolean;
  /** What the user should be told of how it was read. */
  readonly remarks?: readonly string[];
}

export interface JobEntry {
  readonly name: string;
  readonly count?: number;
  readonly tickets?: number;
  readonly nice?: number;
  readonly arrive?: number;
  readonly work?: number;
  readonly run?: number | readonly number[];
  readonly sleep?: number | readonly number[];
  readonly slice?: number;
  readonly pass?: number;
  readonly vruntime?: number;
}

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
  /** Where the numbers that it cites are to be shown and marked. */
  readonly mark?: readonly string[];
}

export const DEFAULT_POLICY: PolicySpec = { name: 'stride', options: {} };
