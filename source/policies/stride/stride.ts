import type { Entity } from '../../engine/entity.ts';
import type { Counter } from '../common/counter.ts';
import { CounterQueue } from '../common/counter-queue.ts';
import { givenPass } from '../common/given-counters.ts';
import { RANK, type Tie } from '../common/ties.ts';
import type { Stateful } from '../policy.ts';
import { GlobalPass } from './global-pass.ts';

export type StrideOptions = { quantum: number; join: 'zero' | 'min' | 'global'; constant: number; tie: Tie };
export type StrideState = { queue: CounterQueue; global: GlobalPass | undefined };

/** More tickets mean a shorter stride, and so more turns. */
export const strideOf = (job: Entity, constant: number): number => constant / job.weight;

/** Stride scheduling: the job with the lowest pass runs for a quantum, and its pass grows by its stride. */
export function stride({ quantum, join, constant, tie }: StrideOptions): Stateful<StrideState> {
  const queue = new CounterQueue(RANK[tie]);
  const global = join === 'global' ? new GlobalPass() : undefined;
  const pass = (job: Entity): Counter => queue.of(job);
  return {
    state: { queue, global },
    pick: (cpu) => queue.takeLowest(cpu.now),
    slice: () => quantum,
    charge(job, cpu) {
      pass(job).add(constant, job.weight * quantum); // pass += stride, over the ms of a quantum
      global?.add(constant, cpu.load * quantum);
    },
    enqueue(job, cpu, how) {
      let start = pass(job).value; // 0 for a new job, far below the others: the new-job problem
      if (join === 'min') start = queue.raised(job, cpu.now);
      if (global) start = global.enter(job, strideOf(job, constant));
      if (how === 'arrive') start = givenPass(job) ?? start;
      queue.insert(job, start);
    },
    dequeue(job) {
      global?.leave(job, pass(job).value);
      queue.remove(job);
    },
    reweigh: (job, _cpu, oldWeight) => queue.restart(job, global?.rescale(job, pass(job).value, oldWeight)),
  };
}
