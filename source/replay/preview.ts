// A short run is played once, unseen, before it is shown. The timeline can then be fitted to the whole of it.

import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { isEndless } from '../scenario/to-workload.ts';

/** No screen has room for more turns than this, so a preview gives up there. */
const MAX_TURNS = 400;
/** These two limits keep a key from waiting for a preview. The second is real time, for a user's slow policy. */
const MAX_TICKS = 20_000;
const MAX_REAL_MS = 500;

export interface Preview {
  /** When the last job exits, or the scenario's duration is reached. */
  readonly end: number;
  /** In ms. Here a turn lasts for as long as one job keeps the CPU. Both are Infinity if no turn was completed. */
  readonly shortestTurn: number;
  readonly medianTurn: number;
}

/** One preview for all the policies: the latest end, and the shortest turns. A long or faulty run has none. */
export function previewRuns(
  workload: Workload,
  policies: readonly PreparedPolicy[],
  duration = Infinity,
): Preview | undefined {
  if (workload.jobs.length > MAX_TURNS || (duration > MAX_TICKS && isEndless(workload))) return undefined;
  const deadline = performance.now() + MAX_REAL_MS;
  let [end, shortestTurn, medianTurn] = [0, Infinity, Infinity];
  for (const policy of policies) {
    const run = new Simulation(workload, policy.create);
    const turns: number[] = [];
    for (let turnStart = 0; !run.allExited && run.now < duration; ) {
      if (run.fault || run.now === MAX_TICKS || turns.length === MAX_TURNS || performance.now() > deadline)
        return undefined;
      const { running } = run.cpu;
      run.step();
      if (run.cpu.running === running) continue;
      if (running) turns.push(run.now - turnStart);
      turnStart = run.now;
    }
    turns.sort((a, b) => a - b);
    end = Math.max(end, run.now);
    shortestTurn = Math.min(shortestTurn, turns[0] ?? Infinity);
    medianTurn = Math.min(medianTurn, turns[Math.floor(turns.length / 2)] ?? Infinity);
  }
  return { end, shortestTurn, medianTurn };
}
