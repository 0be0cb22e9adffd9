// How a thread finds out when it ran, with no help from the kernel: it reads the clock in a tight loop. While it has
// the CPU, the clock moves on in tiny steps. A large step means that the thread was off the CPU in between.

import { sleepSync } from '../../../files/system-errors.ts';
import { RESOLUTION } from '../../../timeline/track.ts';
import type { JobThread } from './play-job.ts';

/**
 * Reading the clock makes garbage, and collecting garbage would look like time off the CPU. So between two readings the
 * loop does this many loads of shared memory, which take about a microsecond and cannot be optimised away.
 */
const LOADS_PER_CLOCK_READ = 200;
/** Reading the vruntime is the thread's own work, and with cold caches can take this many ms. */
const MAX_VRUNTIME_READ_MS = 0.6;

/** The kernel's monotonic clock, which is the same in every thread. */
export function monotonicMs(): number {
  const time = process.hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

export class Spinner implements JobThread {
  /** The start, the end and the starting vruntime of each time that it ran. Plain numbers make no garbage. */
  readonly packedSegments: number[] = [];

  constructor(
    private readonly id: number,
    /** Each job writes its id to element 0 as it gets the CPU, so even the shortest turn of another is noticed. */
    private readonly lastRunner: Int32Array,
    /** What the monotonic clock reads at time 0 of the run. */
    private readonly timeZero: number,
    private readonly readVruntime: () => number,
  ) {}

  spin(ms: number, until: number): { ran: number; at: number } {
    // Each pass of this loop is one unbroken stretch on the CPU.
    for (let ran = 0; ; ) {
      Atomics.store(this.lastRunner, 0, this.id);
      const start = monotonicMs() - this.timeZero;
      if (start >= until) return { ran, at: start };
      const vruntime = this.readVruntime();
      const end = Math.min(until, this.spinUntilPreempted(start, Math.min(until, start + ms - ran)));
      if (end > start) this.packedSegments.push(start, end, vruntime);
      ran += end - start;
      if (ran >= ms) return { ran, at: end };
    }
  }

  sleepUntil(time: number): void {
    const ms = this.timeZero + time - monotonicMs();
    if (ms > 0) sleepSync(ms);
    // The sleep's length is rounded, so it may end early, but a job must not run before it is due.
    while (monotonicMs() - this.timeZero < time);
  }

  /** Spins until `stop`, or until it finds that it lost the CPU. Returns the last time at which it surely had it. */
  private spinUntilPreempted(start: number, stop: number): number {
    const { id, lastRunner, timeZero } = this;
    let last = start;
    while (last < stop) {
      for (let load = 0; load < LOADS_PER_CLOCK_READ; load++) Atomics.load(lastRunner, 0);
      const now = monotonicMs() - timeZero;
      // The first step of the clock includes the reading of the vruntime, and so may be longer.
      const maxStep = last === start ? MAX_VRUNTIME_READ_MS : RESOLUTION;
      if (now - last > maxStep || Atomics.load(lastRunner, 0) !== id) break;
      last = now;
    }
    return last;
  }
}
