// Finds the rate of the kernel's timer ticks without the kernel's config, which a container usually lacks. Linux has a
// coarse clock that moves on only at a tick. Node cannot read that clock, but the kernel stamps each new file from it.

import { closeSync, existsSync, lstatSync, openSync } from 'node:fs';
import { monotonicMs } from './worker/spinner.ts';

/** At 100 Hz, the slowest usual rate, this is time enough for 20 ticks. */
const GIVE_UP_AFTER_MS = 200;
/** At 1000 Hz, the fastest usual rate, a tick is twice this long. */
const HALF_SHORTEST_TICK_MS = 0.5;
/** Since Linux 6.13 a stamp can also fall between ticks, so a step counts as a tick only once it is seen this often. */
const STEPS_NEEDED = 3;

/** Returns the timer ticks a second, or NaN if they cannot be found. Tests pass clocks of their own, which count ms. */
export function findTimerRate(coarseClock = readCoarseClock, fineClock = monotonicMs): number {
  const timesSeen = new Map<string, number>();
  let last = { fine: fineClock(), coarse: coarseClock() };
  for (const giveUpAt = last.fine + GIVE_UP_AFTER_MS; last.fine < giveUpAt; ) {
    const next = { fine: fineClock(), coarse: coarseClock() };
    const step = next.coarse - last.coarse;
    // If this thread lost the CPU between the two readings, the step may have been of several ticks.
    if (step > HALF_SHORTEST_TICK_MS && fineClock() - last.fine < HALF_SHORTEST_TICK_MS) {
      const length = step.toFixed(2);
      timesSeen.set(length, 1 + (timesSeen.get(length) ?? 0));
      // The kernel stretches its ticks a little to keep its clock true, and two digits hide that.
      if (timesSeen.get(length) === STEPS_NEEDED) return Number((1000 / step).toPrecision(2));
    }
    last = next;
  }
  return Number.NaN;
}

/** Each open file has a link in /proc, which the kernel makes when it is first looked at. Gives NaN on a failure. */
function readCoarseClock(): number {
  try {
    const descriptor = openSync('/proc/self/stat', 'r');
    const link = `/proc/self/fd/${descriptor}`;
    const stamp = lstatSync(link, { throwIfNoEntry: false })?.ctimeMs;
    closeSync(descriptor);
    // Looking again makes the kernel drop the link, so that the next one is new even if it has the same name.
    existsSync(link);
    return Number(stamp);
  } catch {
    return Number.NaN;
  }
}
