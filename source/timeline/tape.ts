import { firstWhere } from '../engine/binary-search.ts';
import type { EntityChange } from '../engine/entity-change.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Segment } from './segment.ts';

const MAX_TICKS = 65_536;
/** The ticks of all the CPUs together. With more than 8 CPUs the tape gets shorter, so that it grows no larger. */
const MAX_CPU_TICKS = 8 * MAX_TICKS;
/** In place of a job's id, for a tick in which no job ran. */
const IDLE = -1;
/** The changes that are older than the tape are dropped once in this many ticks. */
const TRIM_EVERY = 4096;

/** How many ms of the past a tape holds. */
export function tapeLength(cpuCount: number): number {
  return Math.min(MAX_TICKS, Math.floor(MAX_CPU_TICKS / cpuCount));
}

/**
 * The recent past of a run, from which its tracks are made: who ran on each CPU in each of the last ticks, and what
 * changed. It is a ring buffer, so a new tick overwrites the oldest. Only a replay can bring that tick back.
 */
export class Tape {
  /** The tape has the ticks from `from` up to, but not including, `to`. */
  from = 0;
  to = 0;
  private readonly length: number;
  /** A row for each tick, with a job's id for each CPU. */
  private readonly jobIds: Int32Array;
  private changes: EntityChange[] = [];

  constructor(private readonly cpuCount: number) {
    this.length = tapeLength(cpuCount);
    this.jobIds = new Int32Array(this.length * cpuCount);
  }

  /** Steps the simulation, and records what it did. */
  stepAndRecord(simulation: Simulation): void {
    const { cpus } = simulation;
    const row = this.rowOf(this.to);
    for (let cpu = 0; cpu < cpus.length; cpu++) this.jobIds[row + cpu] = cpus[cpu].running?.id ?? IDLE;
    simulation.step();
    for (const change of simulation.changes) this.changes.push(change);
    this.to++;
    if (this.to - this.from > this.length) this.from++;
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

  /** Joins the ticks from `time` on into segments, which are in order of their ends and then of their CPUs. */
  segmentsSince(time: number): Segment[] {
    const { jobIds, to, cpuCount } = this;
    const segments: Segment[] = [];
    const starts = Array<number>(cpuCount).fill(time);
    for (let end = time + 1; end <= to; end++) {
      const row = this.rowOf(end - 1);
      const nextRow = this.rowOf(end);
      for (let cpu = 0; cpu < cpuCount; cpu++) {
        const job = jobIds[row + cpu];
        if (end < to && jobIds[nextRow + cpu] === job) continue;
        if (job !== IDLE) segments.push({ start: starts[cpu], end, job, cpu });
        starts[cpu] = end;
      }
    }
    return segments;
  }

  changesSince(time: number): EntityChange[] {
    return this.changes.slice(this.firstChangeAt(time));
  }

  private rowOf(time: number): number {
    return (time % this.length) * this.cpuCount;
  }

  private firstChangeAt(time: number): number {
    return firstWhere(this.changes, ({ at }) => at >= time);
  }
}
