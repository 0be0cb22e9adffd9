// Each burst of a job answers a request. For a job that sleeps for a set time, a request comes as the job arrives or
// wakes, so a slow answer delays the next request. With `every`, requests come by the clock however slow the answers
// are, as they do to a server. They can then pile up, and are answered in order.
import { Latencies } from './metrics/latencies.ts';
import { randomFrom } from './random.ts';
import type { RequestPlan } from './workload.ts';

/** What some of a job's time went to, in ms. */
export interface TimeSpent {
  readonly running: number;
  /** Runnable, while other jobs had its CPU. */
  readonly waiting: number;
  readonly throttled: number;
}

/** One request, and what its time went to. The parts add up to its latency, unless an event put the job to sleep. */
export interface RequestTimes extends TimeSpent {
  readonly cameAt: number;
  readonly latency: number;
  /** The ms before the job had answered the earlier requests. */
  readonly queued: number;
}

/** When the request of this number comes, counting from 0. */
export function requestTime({ start, every, jitter, seed, stream }: RequestPlan, number: number): number {
  const delay = jitter > 0 ? Math.floor(randomFrom(Math.abs(seed), stream, number) * (jitter + 1)) : 0;
  return start + number * every + delay;
}

const NOTHING_SPENT: TimeSpent = { running: 0, waiting: 0, throttled: 0 };

/** One job's requests. Those that pile up are not stored, since their times follow from their numbers. */
export class Requests {
  doneCount = 0;
  /** When the oldest request that is not done came, or will come. It is Infinity while that is not known. */
  cameAt: number;
  readonly latencies = new Latencies();
  last: RequestTimes | undefined = undefined;
  slowest: RequestTimes | undefined = undefined;
  /** What all the job's time had gone to when the last request was done. */
  private spentBefore = NOTHING_SPENT;

  constructor(readonly plan: RequestPlan | undefined) {
    this.cameAt = plan ? requestTime(plan, 0) : Infinity;
  }

  /** The job has become runnable, or has yielded. Without a plan, that is a request unless one is open already. */
  open(now: number): void {
    if (this.cameAt === Infinity) this.cameAt = now;
  }

  /** The oldest request is done. `spent` is what all the job's time has gone to. */
  close(now: number, spent: TimeSpent): void {
    const times = this.timesOfOldest(now, spent);
    this.latencies.add(times.latency);
    this.last = times;
    if (!this.slowest || times.latency > this.slowest.latency) this.slowest = times;
    this.spentBefore = spent;
    this.doneCount++;
    this.cameAt = this.plan ? requestTime(this.plan, this.doneCount) : Infinity;
  }

  /** What the oldest open request's time has gone to so far. */
  timesOfOldest(now: number, spent: TimeSpent): RequestTimes {
    const { cameAt, last, spentBefore } = this;
    return {
      cameAt,
      latency: now - cameAt,
      queued: last ? Math.max(0, last.cameAt + last.latency - cameAt) : 0,
      running: spent.running - spentBefore.running,
      waiting: spent.waiting - spentBefore.waiting,
      throttled: spent.throttled - spentBefore.throttled,
    };
  }

  /** How many requests came before `time` and are not done. */
  openCount(time: number): number {
    const { plan, cameAt, doneCount } = this;
    if (cameAt >= time) return 0;
    if (!plan) return 1;
    // A delay is less than `every`, so of the requests that were due only the last may not have come.
    const lastDue = Math.floor((time - 1 - plan.start) / plan.every);
    return lastDue + Number(requestTime(plan, lastDue) < time) - doneCount;
  }
}
