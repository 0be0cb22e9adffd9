// A scenario says what to simulate: the jobs, the groups, the events and the policies. The types here use the keys of a
// scenario file. The other files of this folder take a scenario from a user's text to the engine, in this order:
//
//   yaml-tree.ts        parses a file into lists, mappings and strings. table/ does the like for a table of jobs.
//   validate.ts         reads those strings by the schema, and words the first mistake that it finds.
//     schema.ts         says which keys there are, and what each key may hold, taken by itself.
//     read-values.ts    reads one number, time, list or choice, as people type them.
//     read-cpus.ts      reads a number of CPUs, a list of them, or an amount such as 500m.
//     spec.ts           reads `name:key=value,key=value`, the form of a policy and of flags such as --job.
//   check-scenario.ts   refuses values that are each valid but do not fit together, such as two jobs with one name.
//   remarks.ts          warns of what is allowed but is probably not what the author meant, with quota-remarks.ts.
//   to-workload.ts      fills in the defaults, and gives the engine its input.
//
// commentary.ts decides whether a scenario's title, description and notes still hold once its run has been changed.
import type { Action } from '../engine/workload.ts';
import type { PolicySpec } from '../policies/policy.ts';

/** A run depends on nothing but a scenario and one of its policies. All times are in ms. */
export interface Scenario {
  readonly title?: string;
  readonly description?: string;
  /** There is at least one. Several policies are run side by side, to compare them. */
  readonly policies: readonly PolicySpec[];
  readonly seed: number;
  /** The number of CPUs. The default is 1. */
  readonly cpus?: number;
  /** The time from one balancing of the CPUs' loads to the next. The default is `DEFAULT_BALANCE`. */
  readonly balance?: number | 'off';
  /** How long the run lasts. By default it ends when every job has exited, if that ever happens. */
  readonly duration?: number;
  /** The dashboard's speed, in simulated ms for each real second. The default depends on the policy. */
  readonly speed?: number;
  readonly groups: readonly GroupEntry[];
  readonly jobs: readonly JobEntry[];
  readonly events: readonly EventEntry[];
  readonly notes: readonly Note[];
  /** What was written about the run before it was changed. It is saved so as not to be lost, but is never shown. */
  readonly outdated?: readonly Note[];
}

/** The ways to give a weight, of which an entry may use one. `defaultWeight` applies if it uses none. */
export interface WeightKeys {
  readonly tickets?: number;
  readonly nice?: number;
  /** Only a group may have this key, and those below it. */
  readonly 'cpu.weight'?: number;
  readonly 'cpu.shares'?: number;
  /** In CPUs, as a Kubernetes container asks for them. */
  readonly request?: number;
}

/** A group may use `quota` ms of CPU in each `period` ms. */
export interface QuotaKeys {
  /** `max` is no limit, as in Linux's `cpu.max`, and is the default. */
  readonly quota?: number | 'max';
  /** In place of `quota`, and in CPUs: the quota is this times the period, whatever the period becomes. */
  readonly limit?: number | 'max';
  /** The default is `DEFAULT_PERIOD`. */
  readonly period?: number;
}

export interface GroupEntry extends WeightKeys, QuotaKeys {
  readonly name: string;
  /** The name of the group that this group is in. The default is none. */
  readonly group?: string;
}

export interface JobEntry extends Pick<WeightKeys, 'tickets' | 'nice'> {
  readonly name: string;
  /** The name of the group that the job is in. The default is none. */
  readonly group?: string;
  /** Makes the entry stand for this many jobs, numbered from 1. The default is one job, with no number. */
  readonly count?: number;
  /** A rank for a policy that schedules by priority, which is no weight. The default is 0. */
  readonly priority?: number;
  /** When the job first becomes runnable. The default is 0. */
  readonly arrive?: number;
  /** The CPU time after which the job finishes. The default is never to finish. */
  readonly work?: number;
  /** The job runs for `run` ms and sleeps for `sleep` ms, by turns. A list repeats. The default is never to sleep. */
  readonly run?: number | readonly number[];
  readonly sleep?: number | readonly number[];
  /** In place of `sleep`: a request for `run` ms comes every `every` ms, late by a random 0 to `jitter` ms. */
  readonly every?: number;
  readonly jitter?: number;
  /** The CPUs that the job may use, numbered from 0. The default is all of them. */
  readonly affinity?: readonly number[];
  /** The slice that the job asks of EEVDF. The default is the policy's. */
  readonly slice?: number;
  /** Where the job's counter starts, under stride or under CFS. The default is the policy's rule for newcomers. */
  readonly pass?: number;
  readonly vruntime?: number;
}

/** One thing that happens to one job or one group: a new weight, a new quota, or the action in `do`. */
export interface EventEntry extends WeightKeys, QuotaKeys {
  readonly at: number;
  readonly job?: string;
  readonly group?: string;
  readonly do?: Action;
}

/** A text that the dashboard pauses to show. */
export interface Note {
  readonly at: number;
  readonly text: string;
  /** A key that the viewer must press to go on. */
  readonly press?: string;
  /** The places on screen that hold the numbers which the text cites, such as `A.pass`. They are shown and marked. */
  readonly mark?: readonly string[];
}

export const DEFAULT_POLICY: PolicySpec = { name: 'stride', options: {} };
