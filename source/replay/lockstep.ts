// Moves the runs of several policies together, so that a comparison always shows them at the same instant.

import { runsUserCode } from '../policies/explanation.ts';
import type { History, SeekOptions } from './history.ts';

/** The most ticks in one batch, over all the runs and all their CPUs together. */
const BATCH_TICKS = 50_000;
/** A user's policy may be slow, so its batches are limited by the clock too. */
const BATCH_MS = 100;
/** A job alone on the CPU may never face a decision. After this long without one, a step stops at a multiple of it. */
const QUIET_STEP_MS = 1000;

/** The earliest instant at which a fault has halted a run, or Infinity. */
function firstFaultTime(histories: readonly History[]): number {
  return Math.min(...histories.map(({ simulation }) => (simulation.fault ? simulation.now : Infinity)));
}

/**
 * Brings every run to `target`, or to the first fault in any of them. With `untilAllExited`, they go no further than
 * the end of the slowest. Returns false if the runs are not there yet, and it must be called again.
 */
export function seekAll(histories: readonly History[], target: number, options: SeekOptions = {}): boolean {
  const arrived = histories.map((history) => history.seek(Math.min(target, firstFaultTime(histories)), options));
  if (arrived.includes(false)) return false;

  // A run that ended early has to catch up, and one that went past a later run's fault has to come back.
  const furthestTime = Math.max(...histories.map(({ simulation }) => simulation.now));
  const commonTime = Math.min(furthestTime, firstFaultTime(histories));
  const aligned = histories.map((history) => history.seek(commonTime, { budget: options.budget }));
  // On its way back a run can meet a fault that it did not have before, if its policy is not repeatable.
  return !aligned.includes(false) && commonTime <= firstFaultTime(histories);
}

/**
 * Does as much of a long task as fits between two reads of the keyboard, and returns true if the task is finished. The
 * task may simulate `budget` ticks of each run, and returns true if that was enough.
 */
export function runBatch(histories: readonly History[], task: (budget: number) => boolean): boolean {
  const maxBudget = Math.ceil(BATCH_TICKS / histories.length / histories[0].simulation.cpus.length);
  if (!histories.some(({ simulation }) => runsUserCode(simulation.firstQueue))) return task(maxBudget);
  // The cost of a tick is unknown, so the budget starts small and doubles while there is time left.
  const deadline = performance.now() + BATCH_MS;
  for (let budget = 1; budget <= maxBudget && performance.now() < deadline; budget *= 2) if (task(budget)) return true;
  return false;
}

/** Advances to the next instant at which any run decides something or has a fault, but no further than `limit`. */
export function stepAll(histories: readonly History[], limit: number): void {
  for (let now = histories[0].simulation.now + 1; now <= limit; now++) {
    seekAll(histories, now);
    const msSinceDecision = now - Math.max(...histories.map(({ simulation }) => simulation.decidedAt));
    const isQuietStop = msSinceDecision >= QUIET_STEP_MS && now % QUIET_STEP_MS === 0;
    if (firstFaultTime(histories) <= now || msSinceDecision === 0 || isQuietStop) return;
  }
}

/** The last instant before the present one at which `stepAll` would have stopped. */
export function previousStepTime(histories: readonly History[]): number {
  const { now } = histories[0].simulation;
  const lastDecision = Math.max(
    ...histories.map(({ simulation: { decidedAt, decidedBefore } }) => (decidedAt < now ? decidedAt : decidedBefore)),
  );
  const lastMultiple = Math.floor((now - 1) / QUIET_STEP_MS) * QUIET_STEP_MS;
  return lastMultiple - lastDecision >= QUIET_STEP_MS ? lastMultiple : lastDecision;
}
