/** A job's results so far. These are the fields of the JSON report; null means "has not happened". */
export interface JobMetrics {
  readonly name: string;
  readonly weight: number;
  readonly arrive: number;
  readonly finish: number | null;
  /** The ms that it ran. */
  readonly cpu: number;
  /** The ms that it was due under ideal sharing by weight. */
  readonly fair: number;
  /** From its arrival to its first run. */
  readonly response: number | null;
  /** From its arrival to its finish. */
  readonly turnaround: number | null;
  /** All the time for which it was runnable but not running. */
  readonly wait: number;
  /** Its longest unbroken stretch of running, and of waiting. */
  readonly longestRun: number;
  readonly longestWait: number;
  readonly killed: boolean;
  /** The name of the group that it is in. */
  readonly group: string | null;
  /** The part of its wait that a quota caused. Only a run with groups has it. */
  readonly throttled?: number;
  /** How often it went from one CPU to another. */
  readonly migrations: number;
  /** Null for a job that has no bursts. */
  readonly latency: LatencyMetrics | null;
}

/** The ms from when a request came until its last ms had run. The four figures are null until a request is done. */
export interface LatencyMetrics {
  /** The number of requests that are done. Only those are in the figures. */
  readonly count: number;
  readonly mean: number | null;
  /** By nearest rank. */
  readonly p50: number | null;
  readonly p99: number | null;
  readonly max: number | null;
  /** The number of requests that have come and are not done. */
  readonly unfinished: number;
}

/** A group's results so far. */
export interface GroupMetrics {
  readonly name: string;
  readonly group: string | null;
  readonly weight: number;
  readonly cpu: number;
  readonly fair: number;
  /** The number of refills that found it throttled: the kernel's `nr_throttled`. */
  readonly throttles: number;
  /** The number of periods of its limit in which it had work, or had just had: the kernel's `nr_periods`. */
  readonly periods: number;
  /** The ms for which it was throttled, added up over the CPUs. */
  readonly throttled: number;
  /** Its limit in ms, or null if it has none. */
  readonly quota: number | null;
  readonly period: number | null;
  /** Of all the requests of the jobs below it, or null if none of those has bursts. */
  readonly latency: LatencyMetrics | null;
}

/** Means over all the jobs. Each is null until every job has the metric: a turnaround, for one, needs a finish. */
export interface Means {
  readonly meanResponse: number | null;
  readonly meanWait: number | null;
  readonly meanTurnaround: number | null;
}

/** The results of a run as a whole. */
export interface Totals extends Means {
  readonly duration: number;
  /** How often a CPU went from one job to another, or back to a job after idling. */
  readonly switches: number;
  /** The ms in which a CPU ran no job, added up over the CPUs. */
  readonly idle: number;
  /** The furthest that any job ever was from its fair share, in ms. */
  readonly worstUnfairness: number;
}

/** One run as plain data: an entry of `runs` in the JSON report, and what the library returns. */
export interface RunResult extends Totals {
  readonly policy: string;
  /** The version of Linux that the policy models, such as "6.12". Only a model of Linux has it. */
  readonly kernel?: string;
  readonly cpus: number;
  readonly jobs: readonly JobMetrics[];
  /** Only a run with groups has it. */
  readonly groups?: readonly GroupMetrics[];
  /** In order of `end`, and then of `cpu`. Idle time has no entry. */
  readonly timeline: readonly TimelineEntry[];
}

/** One job's unbroken stretch on one CPU. */
export interface TimelineEntry {
  readonly start: number;
  readonly end: number;
  readonly job: string;
  readonly cpu: number;
}
