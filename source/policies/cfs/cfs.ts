import type { Entity } from '../../engine/entity.ts';
import { NICE_0_WEIGHT } from '../../engine/nice.ts';
import type { Counter } from '../common/counter.ts';
import { CounterQueue } from '../common/counter-queue.ts';
import { givenVruntime } from '../common/given-counters.ts';
import { RANK, type Tie } from '../common/ties.ts';
import type { Stateful } from '../policy.ts';

export type CfsOptions = { latency: number; granularity: number; join: 'zero' | 'min'; tie: Tie };
/** `grant` has the weights that the running job's slice was fixed from. */
export type CfsState = { queue: CounterQueue; grant: { weight: number; load: number } };

export function sliceOf(weight: number, load: number, { latency, granularity }: CfsOptions): number {
  return Math.max((latency * weight) / load, granularity);
}

/** The book's Completely Fair Scheduler: the job with the lowest vruntime runs for its weight's share of `latency`. */
export function cfs(options: CfsOptions): Stateful<CfsState> {
  const queue = new CounterQueue(RANK[options.tie]);
  const grant = { weight: 0, load: 0 };
  const vruntime = (job: Entity): Counter => queue.of(job);
  return {
    state: { queue, grant },
    pick: (cpu) => queue.takeLowest(cpu.now),
    slice(job, cpu) {
      grant.weight = job.weight;
      grant.load = cpu.load;
      return sliceOf(job.weight, cpu.load, options);
    },
    charge: (job) => vruntime(job).add(NICE_0_WEIGHT, job.weight), // vruntime += 1024 / weight
    enqueue(job, cpu, how) {
      let start = vruntime(job).value; // 0 for a new job
      if (options.join === 'min') start = queue.raised(job, cpu.now);
      if (how === 'arrive') start = givenVruntime(job) ?? start;
      queue.insert(job, start);
    },
    dequeue: (job) => queue.remove(job),
    reweigh: (job) => queue.restart(job),
  };
}
