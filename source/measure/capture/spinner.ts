import { pause } from '../../files/failures.ts';
import { RESOLUTION } from '../../timeline/track.ts';
import type { Body } from './life.ts';

/** Reading the clock makes garbage, and collecting that makes a gap. So it is read only every microsecond or so. */
const LOOKS_PER_READING = 200;
/** Asking for the vruntime is the thread's own work, and with cold caches can take this many ms. */
const LONGEST_READING = 0.6;

/** The kernel's monotonic clock in ms, which is the same in every thread. */
export function monotonic(): number {
  const time = process.hrtime();
  return time[0] * 1e3 + time[1] / 1e6;
}

/** A thread that watches its own schedule: while it has the CPU, the clock moves on in tiny steps. */
export class Spinner implements Body {
  /** The start, the end and the starting vruntime of each stretch that it ran. Plain numbers make no garbage. */
  readonly stints: number[] = [];

  /** `holder` has the id of the thread that ran last, by which even the shortest turn of another is noticed. */
  constructor(
    private readonly id: number,
    private readonly holder: Int32Array,
    private readonly origin: number,
    private readonly readVruntime: () => number,
  ) {}

  spin(ms: number, until: number): { ran: number; at: number } {
    for (let ran = 0; ; ) {
      Atomics.store(this.holder, 0, this.id);
      const start = monotonic() - this.origin;
      if (start >= until) return { ran, at: start };
      const vruntime = this.readVruntime();
      const end = Math.min(until, this.hold(start, Math.min(until, start + ms - ran)));
      if (end > start) this.stints.push(start, end, vruntime);
      ran += end - start;
      if (ran >= ms) return { ran, at: end };
    }
  }

  sleepUntil(time: number): void {
    const ms = this.origin + time - monotonic();
    if (ms > 0) pause(ms);
    // The wait is rounded, and a job must not run before it is due.
    while (monotonic() - this.origin < time);
  }

  /** Spins until `stop`, or until it finds that it has been away. Returns the last time at which it surely had the CPU. */
  private hold(start: number, stop: number): number {
    const { id, holder, origin } = this;
    let last = start;
    while (last < stop) {
      for (let look = 0; look < LOOKS_PER_READING; look++) Atomics.load(holder, 0);
      const now = monotonic() - origin;
      if (now - last > (last === start ? LONGEST_READING : RESOLUTION) || Atomics.load(holder, 0) !== id) break;
      last = now;
    }
    return last;
  }
}
