// A short run is played once, unseen, before it is shown. The timeline can then be fitted to the whole of it.

import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { isEndless } from '../scenario/to-workload.ts';
import { tapeLength } from '../timeline/tape.ts';

/** No strip has room for more turns than this, so a preview gives up there. */
const MAX_TURNS = 400;
/** A timeline cannot reach back much further than this, as its tape ends. With many CPUs, the tape ends sooner. */
const MAX_TICKS = 60_000;
/** A user's policy may be slow, and a key must not wait for long. */
const MAX_REAL_MS = 500;

/** Here a turn lasts for as long as one job keeps a CPU. The lengths are in ms, and Infinity if no turn ended. */
export interface Preview {
  /** When the last job exits, or the scenario's duration is reached. */
  readonly end: number;
  readonly shortestTurn: number;
  /** Half of the CPU time is spent in turns that are at least this long. */
  readonly usualTurn: number;
}

/** One preview for all the policies: the latest end, and the shortest turns. A long or faulty run has none. */
export function previewRuns(
  workload: Workload,
  policies: readonly PreparedPolicy[],
  duration = Infinity,
): Preview | undefined {
  if (workload.jobs.length > MAX_TURNS || (duration > maxTicksOf(workload) && isEndless(workload))) return undefined;
  const deadline = performance.now() + MAX_REAL_MS;
  const previews: Preview[] = [];
  for (const policy of policies) {
    const preview = previewRun(new Simulation(workload, policy.create), duration, deadline);
    if (!preview) return undefined;
    previews.push(preview);
  }
  const least = (key: keyof Preview): number => Math.min(...previews.map((preview) => preview[key]));
  return {
    end: Math.max(...previews.map(({ end }) => end)),
    shortestTurn: least('shortestTurn'),
    usualTurn: least('usualTurn'),
  };
}

function maxTicksOf({ cpus }: Workload): number {
  return (MAX_TICKS * tapeLength(cpus)) / tapeLength(1);
}

function previewRun(run: Simulation, duration: number, deadline: number): Preview | undefined {
  const turns: number[] = [];
  const maxTurns = MAX_TURNS * Math.min(run.cpus.length, run.jobs.length);
  const ran = run.cpus.map(({ running }) => running);
  const turnStarts = run.cpus.map(() => 0);
  while (!run.allExited && run.now < duration) {
    if (run.fault || run.now >= maxTicksOf(run.workload) || turns.length >= maxTurns || performance.now() > deadline)
      return undefined;
    run.step();
    for (const { id, running } of run.cpus) {
      if (running === ran[id]) continue;
      if (ran[id]) turns.push(run.now - turnStarts[id]);
      turnStarts[id] = run.now;
      ran[id] = running;
    }
  }
  turns.sort((a, b) => a - b);
  const turnOfEachMs = turns.flatMap((turn) => Array<number>(turn).fill(turn));
  const usualTurn = turnOfEachMs[Math.floor(turnOfEachMs.length / 2)] ?? Infinity;
  return { end: run.now, shortestTurn: turns[0] ?? Infinity, usualTurn };
}
