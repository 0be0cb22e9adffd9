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

type Writable<Fields> = { -readonly [Key in keyof Fields]: Fields[Key] };

/** One job's requests. Those that pile up are not stored, since their times follow from their numbers. */
export class Requests {
  doneCount = 0;
  readonly latencies = new Latencies();
  slowest: RequestTimes | undefined = undefined;
  /** `cameAt`, with -1 for "not known". */
  private oldestAt: number;
  // A job may answer a request every few ms, so these two are written over each time, and not made anew.
  private readonly lastTimes = { cameAt: 0, latency: 0, queued: 0, running: 0, waiting: 0, throttled: 0 };
  /** What all the job's time had gone to when the last request was done. */
  private readonly spentBefore = { running: 0, waiting: 0, throttled: 0 };

  constructor(readonly plan: RequestPlan | undefined) {
    this.oldestAt = plan ? requestTime(plan, 0) : -1;
  }

  /** When the oldest request that is not done came, or will come. It is Infinity while that is not known. */
  get cameAt(): number {
    return this.oldestAt < 0 ? Infinity : this.oldestAt;
  }

  /** The request that was done last. */
  get last(): RequestTimes | undefined {
    return this.doneCount > 0 ? { ...this.lastTimes } : undefined;
  }

  /** The job has become runnable, or has yielded. Without a plan, that is a request unless one is open already. */
  open(now: number): void {
    if (this.oldestAt < 0) this.oldestAt = now;
  }

  /** The oldest request is done. `spent` is what all the job's time has gone to. */
  close(now: number, spent: TimeSpent): void {
    const { latency } = this.fillIn(this.lastTimes, now, spent);
    this.doneCount++;
    this.latencies.add(latency);
    if (!this.slowest || latency > this.slowest.latency) this.slowest = this.last;
    this.spentBefore.running = spent.running;
    this.spentBefore.waiting = spent.waiting;
    this.spentBefore.throttled = spent.throttled;
    this.oldestAt = this.plan ? requestTime(this.plan, this.doneCount) : -1;
  }

  /** What the oldest open request's time has gone to so far. There must be one. */
  timesOfOldest(now: number, spent: TimeSpent): RequestTimes {
    return this.fillIn({ ...this.lastTimes }, now, spent);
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

  /** Turns the times of the last request into those of the oldest open one. */
  private fillIn(times: Writable<RequestTimes>, now: number, spent: TimeSpent): RequestTimes {
    const { oldestAt, spentBefore } = this;
    times.queued = Math.max(0, times.cameAt + times.latency - oldestAt);
    times.cameAt = oldestAt;
    times.latency = now - oldestAt;
    times.running = spent.running - spentBefore.running;
    times.waiting = spent.waiting - spentBefore.waiting;
    times.throttled = spent.throttled - spentBefore.throttled;
    return times;
  }
}
