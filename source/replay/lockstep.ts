import type { History, SeekOptions } from './history.ts';

type Runs = readonly History[];

/** A job alone on the CPU may never face a decision, so a long quiet spell has a stop every so many ms. */
const QUIET_STOP = 1000;

/** The earliest instant at which a run has been halted by a fault, or Infinity. */
function haltOf(runs: Runs): number {
  return Math.min(...runs.map(({ simulation }) => (simulation.fault ? simulation.now : Infinity)));
}

/** Brings several runs to one instant, or to the first fault. With `untilDone`, it is no later than the end of the slowest. */
export function seekAll(runs: Runs, target: number, options: SeekOptions = {}): boolean {
  if (!runs.map((run) => run.seek(Math.min(target, haltOf(runs)), options)).every(Boolean)) return false;
  const reached = Math.min(Math.max(...runs.map((run) => run.simulation.now)), haltOf(runs));
  // On its way back a run can meet a fault that it did not have before, if its policy is not repeatable.
  return runs.map((run) => run.seek(reached, { budget: options.budget })).every(Boolean) && reached <= haltOf(runs);
}

/** Advances to the next instant at which any run decides something, or to `limit`. */
export function stepAll(runs: Runs, limit: number): void {
  for (let now = runs[0].simulation.now + 1; now <= limit; now++) {
    seekAll(runs, now);
    const quiet = now - Math.max(...runs.map((run) => run.simulation.decidedAt));
    if (haltOf(runs) <= now || quiet === 0 || (quiet >= QUIET_STOP && now % QUIET_STOP === 0)) return;
  }
}

/** The last instant before this one at which `stepAll` would have stopped. */
export function previousStop(runs: Runs): number {
  const { now } = runs[0].simulation;
  const decided = Math.max(
    ...runs.map(({ simulation }) => (simulation.decidedAt < now ? simulation.decidedAt : simulation.decidedBefore)),
  );
  const round = Math.floor((now - 1) / QUIET_STOP) * QUIET_STOP;
  return round - decided >= QUIET_STOP ? round : decided;
}
