import type { Cpu, Scheduler } from '../engine/scheduler.ts';
import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import { Checkpoints } from './checkpoints.ts';
import { Tape } from './tape.ts';

export interface SeekOptions {
  /** The most ticks to simulate in this call. */
  readonly budget?: number;
  /** Whether to stop short once every job has exited. */
  readonly untilDone?: boolean;
}

/** A run that can be moved to any instant. Going back is a replay from a checkpoint. */
export class History<S extends Scheduler> {
  readonly checkpoints = new Checkpoints<S>();
  simulation: Simulation<S>;
  private readonly tape = new Tape();

  constructor(
    private workload: Workload,
    private readonly createScheduler: (cpu: Cpu) => S,
  ) {
    this.simulation = new Simulation(workload, createScheduler);
    this.tape.cue(this.simulation);
  }

  /** Moves toward `target`, and returns false if the budget ran out on the way. */
  seek(target: number, options: SeekOptions = {}): boolean {
    const shortcut = this.checkpoints.latest(target)?.now ?? 0;
    if (target < this.simulation.now || shortcut > this.simulation.now + 4096) this.restore(target);
    return this.advance(target, options);
  }

  /** Takes a workload that differs only from `time` on. The run may be left at an earlier instant than before. */
  revise(workload: Workload, time: number): void {
    this.workload = workload;
    this.checkpoints.dropFrom(time);
    if (this.simulation.now >= time) this.restore(time - 1);
    else this.simulation.adopt(workload);
  }

  /** The tape, covering at least the time since `from`, which must be within its length of the present. */
  recall(from: number): Tape {
    if (from < this.tape.from) {
      const { now } = this.simulation;
      this.restore(from);
      this.advance(now, {});
    }
    return this.tape;
  }

  private advance(target: number, { budget = Infinity, untilDone = false }: SeekOptions): boolean {
    const { simulation, checkpoints, tape } = this;
    const limit = Math.min(target, simulation.now + budget);
    while (simulation.now < limit) {
      const due = checkpoints.nextDue(simulation, target);
      const stop = Math.min(due, limit);
      while (simulation.now < stop) {
        if (untilDone && simulation.allExited) return true;
        tape.record(simulation);
      }
      if (simulation.now >= due) checkpoints.save(simulation);
    }
    return simulation.now === target;
  }

  private restore(time: number): void {
    const checkpoint = this.checkpoints.latest(time);
    this.simulation = checkpoint?.snapshot.restore() ?? new Simulation(this.workload, this.createScheduler);
    this.simulation.adopt(this.workload);
    this.tape.cue(this.simulation);
  }
}
