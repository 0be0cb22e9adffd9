/** A job's results so far. These are the fields of the JSON report; null means "has not happened". */
export interface JobMeasures {
  readonly name: string;
  readonly weight: number;
  readonly arrive: number;
  readonly finish: number | null;
  readonly cpu: number;
  readonly fair: number;
  readonly response: number | null;
  readonly turnaround: number | null;
  readonly wait: number;
  readonly longestRun: number;
  readonly longestWait: number;
  readonly killed: boolean;
  /** The name of the group that it is in. */
  readonly group: string | null;
  /** The part of its wait that a quota caused. Only a run with groups has it. */
  readonly throttled?: number;
}

/** A group's results so far. */
export interface GroupMeasures {
  readonly name: string;
  readonly group: string | null;
  readonly weight: number;
  readonly cpu: number;
  readonly fair: number;
  /** The refills that found it throttled, which is the kernel's `nr_throttled`, and the ms that it was. */
  readonly throttles: number;
  readonly throttled: number;
  /** Its limit in ms, or null if it has none. */
  readonly quota: number | null;
  readonly period: number | null;
}

/** Means over all the jobs. Each is null until every job has arrived, run or finished, as it needs. */
export interface Means {
  readonly meanResponse: number | null;
  readonly meanWait: number | null;
  readonly meanTurnaround: number | null;
}

/** The results of a run as a whole. */
export interface Totals extends Means {
  readonly duration: number;
  readonly switches: number;
  readonly idle: number;
  readonly worstUnfairness: number;
}

/** One run as plain data: an entry of `runs` in the JSON report, and what the library returns. */
export interface RunResult extends Totals {
  readonly policy: string;
  readonly jobs: readonly JobMeasures[];
  /** Only a run with groups has it. */
  readonly groups?: readonly GroupMeasures[];
  /** An entry for each unbroken stretch of one job on the CPU, and none for idle time. */
  readonly timeline: readonly { readonly start: number; readonly end: number; readonly job: string }[];
}
