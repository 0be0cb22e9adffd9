import type { EntityChange } from '../engine/entity-change.ts';
import type { Simulation } from '../engine/simulation.ts';
import { firstWhere } from './binary-search.ts';
import type { Segment } from './segment.ts';

export const TAPE_TICKS = 65_536;
/** In place of a job's id, for a tick in which no job ran. */
const IDLE = -1;
/** The changes that are older than the tape are dropped once in this many ticks. */
const TRIM_EVERY = 4096;

/**
 * The recent past of a run, from which its tracks are made: who ran in each of the last `TAPE_TICKS` ticks, and what
 * changed. It is a ring buffer, so a new tick overwrites the oldest. Only a replay can bring that tick back.
 */
export class Tape {
  /** The tape has the ticks from `from` up to, but not including, `to`. */
  from = 0;
  to = 0;
  private readonly jobIds = new Int32Array(TAPE_TICKS);
  private changes: EntityChange[] = [];

  /** Steps the simulation, and records what it did. */
  stepAndRecord(simulation: Simulation): void {
    this.jobIds[this.to % TAPE_TICKS] = simulation.cpu.running?.id ?? IDLE;
    simulation.step();
    for (const change of simulation.changes) this.changes.push(change);
    this.to++;
    if (this.to - this.from > TAPE_TICKS) this.from++;
    if (this.to % TRIM_EVERY === 0) this.changes.splice(0, this.firstChangeAt(this.from));
  }

  /** Makes the simulation's instant the end of the tape. What the tape has of the time before that instant is kept. */
  resumeFrom({ now, changes }: Simulation): void {
    if (now < this.from || now > this.to) {
      this.from = now;
      this.changes = [];
    }
    this.to = now;
    this.changes = this.changes.slice(0, this.firstChangeAt(now)).concat(changes);
  }

  /** Joins the ticks from `time` on into segments. */
  segmentsSince(time: number): Segment[] {
    const { jobIds, to } = this;
    const segments: Segment[] = [];
    for (let start = time; start < to; ) {
      const job = jobIds[start % TAPE_TICKS];
      let end = start + 1;
      while (end < to && jobIds[end % TAPE_TICKS] === job) end++;
      if (job !== IDLE) segments.push({ start, end, job });
      start = end;
    }
    return segments;
  }

  changesSince(time: number): EntityChange[] {
    return this.changes.slice(this.firstChangeAt(time));
  }

  private firstChangeAt(time: number): number {
    return firstWhere(this.changes, ({ at }) => at >= time);
  }
}
