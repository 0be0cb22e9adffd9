import type { Workload } from '../engine/workload.ts';

/** What a run is about, which decides what a report for people shows, and what comes first. */
export interface Topics {
  readonly hasSeveralCpus: boolean;
  /** Whether a group has a limit at any time. */
  readonly hasLimits: boolean;
  /** Whether a job has bursts, and so has latencies. */
  readonly hasBursts: boolean;
  /** Whether a job's requests come by the clock. Their latency is then the question. */
  readonly isService: boolean;
  /** A service with a limit has no fair shares shown. They are not its question, and under a quota need a caveat. */
  readonly hasFairShares: boolean;
}

export function topicsOf({ cpus, groups, jobs, events }: Workload): Topics {
  const hasLimits = groups.some(({ quota }) => quota < Infinity) || events.some(({ action }) => action === 'limit');
  const isService = jobs.some(({ requests }) => requests);
  return {
    hasSeveralCpus: cpus > 1,
    hasLimits,
    hasBursts: jobs.some(({ run }) => run[0] < Infinity),
    isService,
    hasFairShares: !(isService && hasLimits),
  };
}
