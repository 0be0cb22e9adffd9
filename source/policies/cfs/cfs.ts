// The Completely Fair Scheduler as section 9.7 of Operating Systems: Three Easy Pieces (OSTEP) tells it. The job with
// the lowest vruntime runs for its weight's share of `latency`. A group is one more job here.
//
// Left out are the timer tick, preemption, and the debit and credit with which Linux places a newcomer: linux-cfs.ts
// has those. A heap stands in for the book's red-black tree.
import type { Entity } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';
import { type Counter, givenVruntime } from '../common/counter.ts';
import { CounterQueue, type TieRule } from '../common/counter-queue.ts';
import type { StatefulScheduler } from '../policy.ts';

/** `latency` and `granularity` are the book's sched_latency and min_granularity. */
export type CfsOptions = { latency: number; granularity: number; join: 'zero' | 'min'; tie: TieRule };
/** `forExplanation` has the weight and the load from which the last slice was worked out. */
export type CfsState = { queue: CounterQueue; forExplanation: { weight: number; load: number } };

/** `load` is the total weight of the runnable jobs. The granularity keeps a crowd from switching too often. */
export function sliceOf(weight: number, load: number, { latency, granularity }: CfsOptions): number {
  return Math.max((latency * weight) / load, granularity);
}

export function cfs(options: CfsOptions): StatefulScheduler<CfsState> {
  const queue = new CounterQueue(options.tie);
  const forExplanation = { weight: 0, load: 0 };
  const vruntime = (job: Entity): Counter => queue.counterOf(job);
  return {
    state: { queue, forExplanation },
    // 9.7, basic operation: the lowest vruntime marks the job that is furthest behind its share, so that job runs.
    pick: (runQueue) => queue.takeLowest(runQueue.now),
    // 9.7, weighting: the jobs divide the latency by weight, so a heavier job gets a longer turn.
    slice(job, runQueue) {
      forExplanation.weight = job.weight;
      forExplanation.load = runQueue.load;
      return sliceOf(job.weight, runQueue.load, options);
    },
    // 9.7, weighting: vruntime += 1024 / weight, so a heavier job can run for longer before the others are lower.
    charge: (job) => vruntime(job).add(NICE_0_WEIGHT, job.weight),
    // 9.7, sleeping processes: a job that was away is raised to the lowest vruntime, so that it cannot monopolize the
    // CPU while it catches up. `join=zero` leaves that out, to show what it prevents.
    enqueue(job, runQueue, how) {
      let start = vruntime(job).value; // 0 for a new job, and its old vruntime for a sleeper
      if (options.join === 'min') start = queue.raisedToFloor(job, runQueue.now);
      if (how === 'arrive') start = givenVruntime(job) ?? start;
      queue.insert(job, start);
    },
    // 9.7, red-black trees: only runnable jobs are kept in order, so a sleeper costs a pick nothing.
    dequeue: (job) => queue.remove(job),
    // 9.7, weighting: a new weight leaves the vruntime as it is, and changes how fast it grows from here on.
    reweigh: (job) => queue.rebase(job),
  };
}
