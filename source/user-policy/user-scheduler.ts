// How a user's policy becomes a scheduler. Start here.
//
//  1. Loading. `loader/policy-file.ts` reads the file and compiles it into `PolicyCode`, which can be run from the top
//     any number of times. The examples, and a function passed to the library, are loaded already and skip this step.
//  2. Guarding. Each run queue gets a `Guard`, which runs the code to get its hooks. The guard gives the hooks
//     read-only views, checks what they return, and turns any mistake into a fault that halts the run.
//  3. Explaining. `user-scheduler.explain.ts` adds the columns and sentences that a bundled policy writes for itself.
//  4. Reloading. When the file is saved, `PolicyFile.reload` reads it again, and the dashboard replays the run under
//     the new version. `replay/reload-trial.ts` decides whether that version is kept.

import type { Value } from '../engine/contract.ts';
import type { Entity } from '../engine/entity.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { ExplainedScheduler } from '../policies/explanation.ts';
import type { Options } from '../policies/policy.ts';
import { CounterTracker } from './counter-tracker.ts';
import { Guard } from './guard.ts';
import type { PolicyCode } from './policy-code.ts';
import { explainUserPolicy } from './user-scheduler.explain.ts';

/** Makes the scheduler for one run queue. If the user's code fails to load, that halts the run and does not throw. */
export function createUserScheduler(code: PolicyCode, options: Options, runQueue: RunQueue): ExplainedScheduler {
  const guard = new Guard(code, options, runQueue);
  const guarded = guard.createScheduler();
  const tracker = new CounterTracker();
  const [counterName] = guard.columnNames;
  const counterOf = (entity: Entity): Value =>
    counterName === undefined ? undefined : guard.valueWithoutHalting(counterName, entity);

  return {
    ...guarded,
    enqueue(entity, _, how) {
      guarded.enqueue?.(entity, runQueue, how);
      tracker.recordJoin(entity, counterOf(entity));
    },
    pick() {
      const entity = guarded.pick(runQueue);
      tracker.recordPick(entity, counterOf(entity));
      tracker.settleJoins(runQueue.now, counterOf);
      return entity;
    },
    runsUserCode: true,
    explanation: explainUserPolicy(guard, tracker, runQueue),
  };
}
