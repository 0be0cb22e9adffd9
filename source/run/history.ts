import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { Contender } from '../policies/catalog.ts';
import { Checkpoints } from './checkpoints.ts';
import { Tape } from './tape.ts';
import type { Track } from './track.ts';
import { trackOf } from './track.ts';

export interface SeekOptions {
  /** The most ticks to simulate in this call. */
  readonly budget?: number;
  /** Whether to stop short once every job has exited. */
  readonly untilDone?: boolean;
}

/** A run that can be moved to any instant. Going back is a replay, from a checkpoint if the policy allows it. */
export class History {
  readonly checkpoints = new Checkpoints();
  simulation: Simulation;
  /** The ms granted to the turn at time 0, or 1 if that says nothing. */
  readonly firstTurn: number;
  private readonly tape = new Tape();

  constructor(
    private workload: Workload,
    readonly policy: Contender,
  ) {
    this.simulation = new Simulation(workload, policy.create);
    this.firstTurn = this.simulation.granted < Infinity ? this.simulation.granted : 1;
    this.tape.cue(this.simulation);
  }

  /** Moves toward `target`, and returns false if the budget ran out on the way. It stops short at a fault. */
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

  /** What has happened since `from`, which must be within the tape's length of the present. */
  track(from: number): Track {
    if (from < this.tape.from) {
      const { now } = this.simulation;
      this.restore(from);
      this.advance(now, {});
    }
    return trackOf(this.policy, this.simulation, from, this.tape.segmentsSince(from), this.tape.marksSince(from));
  }

  private advance(target: number, { budget = Infinity, untilDone = false }: SeekOptions): boolean {
    const { simulation, checkpoints, tape } = this;
    const limit = Math.min(target, simulation.now + budget);
    while (simulation.now < limit) {
      const due = checkpoints.nextDue(simulation, target);
      const stop = Math.min(due, limit);
      while (simulation.now < stop) {
        if (simulation.fault || (untilDone && simulation.allExited)) return true;
        tape.record(simulation);
      }
      if (simulation.now >= due) checkpoints.save(simulation);
    }
    return simulation.now === target;
  }

  private restore(time: number): void {
    const checkpoint = this.checkpoints.latest(time);
    this.simulation = checkpoint?.snapshot.restore() ?? new Simulation(this.workload, this.policy.create);
    this.simulation.adopt(this.workload);
    this.tape.cue(this.simulation);
  }
}
