import type { Job, JobState } from '../../engine/job.ts';
import type { Scheduler } from '../../engine/scheduler.ts';
import type { Mark, Simulation } from '../../engine/simulation.ts';
import type { History } from '../../run/history.ts';
import type { Tape } from '../../run/tape.ts';
import { IDLE, TAPE_TICKS } from '../../run/tape.ts';

/** The stretch of a run that a timeline shows. */
export class Window {
  readonly start: number;
  readonly zoom: number;
  readonly marks: readonly Mark[];
  readonly run: Simulation;
  /** How many columns have any time in them yet. */
  readonly filled: number;
  private readonly tape: Tape;

  constructor(
    history: History<Scheduler>,
    readonly columns: number,
    zoom: number,
  ) {
    const { now } = history.simulation;
    this.zoom = Math.min(zoom, Math.floor(TAPE_TICKS / columns));
    // It turns a page at a time: sliding would change every cell in every frame, which is costly over SSH.
    const page = Math.max(1, 10 * Math.floor(columns / 30) || Math.floor(columns / 3));
    this.start = Math.max(0, Math.ceil((Math.floor(now / this.zoom) + 1 - columns) / page)) * page * this.zoom;
    this.filled = Math.ceil((now - this.start) / this.zoom);
    this.tape = history.recall(this.start);
    this.run = history.simulation;
    this.marks = this.tape.marksSince(this.start);
  }

  columnOf(time: number): number {
    return Math.floor((time - this.start) / this.zoom);
  }

  /** For each filled column, the ms that each job ran in it, by job id. */
  usage(): Map<number, number>[] {
    const usage = Array.from({ length: this.filled }, () => new Map<number, number>());
    for (let time = this.start; time < this.run.now; time++) {
      const column = usage[this.columnOf(time)];
      const id = this.tape.jobAt(time);
      if (id !== IDLE) column.set(id, (column.get(id) ?? 0) + 1);
    }
    return usage;
  }

  /** The ms that a column has had so far. */
  length(column: number): number {
    return Math.min(this.zoom, this.run.now - this.start - column * this.zoom);
  }

  /** A job's state as each filled column begins. */
  states(job: Job): JobState[] {
    const past = this.pastOf(job);
    return Array.from({ length: this.filled }, (_, column) => past(this.start + column * this.zoom).oldState);
  }

  /** What a job was owed as each filled column ended. */
  owed(job: Job): (number | undefined)[] {
    const { tape, run } = this;
    const past = this.pastOf(job);
    const gains: (number | undefined)[] = [];
    let gain = 0;
    for (let time = this.start; time < run.now; time++) {
      const { oldState, oldWeight } = past(time);
      if (oldState === 'runnable') gain += oldWeight / tape.loadAt(time) - Number(tape.jobAt(time) === job.id);
      gains[this.columnOf(time)] = oldState === 'runnable' || oldState === 'asleep' ? gain : undefined;
    }
    const atStart = run.ledger.owed(job, run.now) - gain;
    return gains.map((value) => (value === undefined ? undefined : atStart + value));
  }

  /** A job's state and weight at rising times: they are what its next mark changed, or else what they are now. */
  private pastOf(job: Job): (time: number) => Pick<Mark, 'oldState' | 'oldWeight'> {
    const marks = this.marks.filter((mark) => mark.job === job.id);
    const present = { oldState: job.state, oldWeight: job.weight };
    let next = 0;
    return (time) => {
      while (next < marks.length && marks[next].at <= time) next++;
      return next < marks.length ? marks[next] : present;
    };
  }
}
