import type { EntityChange } from '../engine/entity-change.ts';
import type { Simulation } from '../engine/simulation.ts';
import { firstWhere } from './binary-search.ts';
import type { Segment } from './segment.ts';

export const TAPE_TICKS = 65_536;
const IDLE = -1;

/** Where a tick is on the ring. Its length is a power of two, which spares a division each tick. */
const slotOf = (time: number): number => time & (TAPE_TICKS - 1);

/** The recent past of a run, tick by tick, from which tracks are made. Older ticks are overwritten; replay brings them back. */
export class Tape {
  /** The ticks on the tape are those from `from` up to `to`. */
  from = 0;
  to = 0;
  private readonly jobs = new Int32Array(TAPE_TICKS);
  private marks: EntityChange[] = [];

  segmentsSince(time: number): Segment[] {
    const { jobs, to } = this;
    const segments: Segment[] = [];
    for (let start = time, end = time + 1; start < to; start = end++) {
      const job = jobs[slotOf(start)];
      while (end < to && jobs[slotOf(end)] === job) end++;
      if (job !== IDLE) segments.push({ start, end, job });
    }
    return segments;
  }

  changesSince(time: number): EntityChange[] {
    return this.marks.slice(this.firstMarkAt(time));
  }

  /** Steps the simulation and records what it did. */
  record(simulation: Simulation): void {
    const slot = slotOf(this.to);
    this.jobs[slot] = simulation.cpu.running ? simulation.cpu.running.id : IDLE;
    simulation.step();
    this.to++;
    if (this.to - this.from > TAPE_TICKS) this.from++;
    // Most ticks have none, and even an empty loop shows in a long run.
    if (simulation.changes.length > 0) for (const mark of simulation.changes) this.marks.push(mark);
    if (slot % 4096 === 0) this.marks.splice(0, this.firstMarkAt(this.from));
  }

  /** Carries on from the simulation's instant, keeping whatever is known of the time before it. */
  resumeFrom({ now, changes }: Simulation): void {
    if (now < this.from || now > this.to) {
      this.from = now;
      this.marks = [];
    }
    this.to = now;
    this.marks = this.marks.slice(0, this.firstMarkAt(now)).concat(changes);
  }

  private firstMarkAt(time: number): number {
    return firstWhere(this.marks, ({ at }) => at >= time);
  }
}
