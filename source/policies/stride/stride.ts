// Stride scheduling, as in section 9.6 of Operating Systems: Three Easy Pieces (OSTEP). The job with the lowest pass
// runs for a quantum, and its pass grows by its stride. The book leaves open what pass a newcomer should get, and
// `join` chooses among three answers. There is no preemption, and no transfer of tickets. A group is one more job here.
import type { Entity } from '../../engine/entity.ts';
import { type Counter, givenPass } from '../common/counter.ts';
import { CounterQueue, type TieRule } from '../common/counter-queue.ts';
import type { StatefulScheduler } from '../policy.ts';
import { GlobalPass } from './global-pass.ts';

export type StrideOptions = { quantum: number; join: 'zero' | 'min' | 'global'; constant: number; tie: TieRule };
export type StrideState = { queue: CounterQueue; global: GlobalPass | undefined };

/** A job's weight is its tickets. More tickets mean a shorter stride, and so more turns. */
export const strideOf = (job: Entity, constant: number): number => constant / job.weight;

export function stride({ quantum, join, constant, tie }: StrideOptions): StatefulScheduler<StrideState> {
  const queue = new CounterQueue(tie);
  const global = join === 'global' ? new GlobalPass() : undefined;
  const pass = (job: Entity): Counter => queue.counterOf(job);
  return {
    state: { queue, global },
    // 9.6: the lowest pass marks the job that has had the least CPU for its tickets, so that job runs.
    pick: (runQueue) => queue.takeLowest(runQueue.now),
    // 9.6: every turn is one quantum, so tickets decide how often a job runs, and not for how long.
    slice: () => quantum,
    // 9.6: pass += stride. The stride is spread over the quantum, so a job that stops early pays only for what it used.
    charge(job, runQueue) {
      pass(job).add(constant, job.weight * quantum);
      global?.add(constant, runQueue.load * quantum);
    },
    // 9.6, the new-job problem: a job that joins at pass 0 is far below the others, so it monopolizes the CPU.
    // A throttled group that is released comes in here too, as a sleeper that wakes.
    enqueue(job, runQueue, how) {
      let start = pass(job).value; // 0 for a new job, and its old pass for a sleeper
      if (join === 'min') start = queue.raisedToFloor(job, runQueue.now);
      if (global) start = global.enter(job, strideOf(job, constant));
      if (how === 'arrive') start = givenPass(job) ?? start;
      queue.insert(job, start);
    },
    // Beyond 9.6: a sleeper's pass stands still while the others grow, so on waking it can cause the same problem.
    dequeue(job) {
      global?.leave(job, pass(job).value);
      queue.remove(job);
    },
    // 9.2, ticket inflation: new tickets mean a new stride from here on. Only `join=global` moves the pass as well.
    reweigh: (job, _runQueue, oldWeight) => queue.rebase(job, global?.rescale(job, pass(job).value, oldWeight)),
  };
}
