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
  readonly groups: readonly GroupEntry[];
  readonly jobs: readonly JobEntry[];
  readonly events: readonly EventEntry[];
  readonly notes: readonly Note[];
}

/** The ways to give a weight. Only a group takes the last. */
export interface Weight {
  readonly tickets?: number;
  readonly nice?: number;
  readonly 'cpu.weight'?: number;
}

/** `max` is no limit, as in the kernel's `cpu.max`. */
export interface LimitEntry {
  readonly quota?: number | 'max';
  readonly period?: number;
}

export interface GroupEntry extends Weight, LimitEntry {
  readonly name: string;
  readonly group?: string;
}

export interface JobEntry extends Omit<Weight, 'cpu.weight'> {
  readonly name: string;
  readonly group?: string;
  readonly count?: number;
  readonly arrive?: number;
  readonly work?: number;
  readonly run?: number | readonly number[];
  readonly sleep?: number | readonly number[];
  readonly slice?: number;
  readonly pass?: number;
  readonly vruntime?: number;
}

/** It happens to a job or to a group. */
export interface EventEntry extends Weight, LimitEntry {
  readonly at: number;
  readonly job?: string;
  readonly group?: string;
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
