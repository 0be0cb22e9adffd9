import type { RunQueue } from '../engine/run-queue.ts';
import { timeHeld } from '../policies/common/monopoly.ts';
import type { Monopoly } from '../policies/explanation.ts';

/**
 * Finds the new-job problem from the outside: since some jobs came in, they alone have run, and for longer than their
 * weight and a turn each explain. With no sight of the policy's arithmetic, it cannot say how long that will last.
 */
export function findTakeover({
  running,
  runnable,
  load,
  granted,
  run: { hasDrawn },
}: RunQueue): Pick<Monopoly, 'newcomers' | 'starved' | 'ranMs'> | undefined {
  // Under a lottery, a long streak is only luck.
  if (!running || hasDrawn) return undefined;
  const byEntry = runnable.toSorted((a, b) => a.joinedAt - b.joinedAt);
  let lastRun = 0;
  let weight = 0;
  for (const [index, elder] of byEntry.entries()) {
    const newcomer = byEntry.at(index + 1);
    if (!newcomer || newcomer.joinedAt > running.joinedAt) return undefined;
    lastRun = Math.max(lastRun, elder.stats.ranUntil);
    weight += elder.weight;
    // The turn in progress when it came may still end.
    if (newcomer.joinedAt === elder.joinedAt || lastRun > newcomer.joinedAt + granted) continue;

    const hogs = byEntry.slice(index + 1);
    const held = timeHeld(hogs);
    const due = (granted * (load - weight)) / weight;
    return held > due + (hogs.length + 1) * granted
      ? { newcomers: hogs, starved: byEntry.slice(0, Math.min(3, index + 1)), ranMs: held }
      : undefined;
  }
  return undefined;
}
