import type { EntityChange } from '../engine/entity-change.ts';
import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { Tape } from '../timeline/tape.ts';
import { type Track, trackOf } from '../timeline/track.ts';
import { Checkpoints } from './checkpoints.ts';
import { NO_WATCH, Readings, type Watch } from './readings.ts';

export interface SeekOptions {
  /** The most ticks to simulate in this call. */
  readonly budget?: number;
  /** Whether to stop short once every job has exited. */
  readonly untilDone?: boolean;
}

/** A run that can be moved to any instant. Going back is a replay, from a checkpoint if the policy allows it. */
export class History {
  readonly checkpoints = new Checkpoints();
  readonly readings = new Readings();
  simulation: Simulation;
  /** The ms granted to the turn at time 0, or 1 if that says nothing. */
  readonly firstTurn: number;
  private readonly tape = new Tape();
  private watch = NO_WATCH;

  constructor(
    private workload: Workload,
    readonly policy: PreparedPolicy,
    watch = NO_WATCH,
  ) {
    this.simulation = new Simulation(workload, policy.create);
    const { granted } = this.simulation.cpu.root;
    this.firstTurn = granted < Infinity ? granted : 1;
    this.tape.resumeFrom(this.simulation);
    this.follow(watch);
  }

  /** Moves toward `target`, and returns false if the budget ran out on the way. It stops short at a fault. */
  seek(target: number, options: SeekOptions = {}): boolean {
    // A checkpoint ahead is a shortcut only if the stretch to be shown comes after it.
    const shortcut = this.checkpoints.latest(target - this.lookBack)?.now ?? 0;
    if (target < this.simulation.now) this.restore(target);
    else if (shortcut > this.simulation.now + 4096) this.restore(shortcut);
    return this.advance(target, options);
  }

  /** Takes a workload that differs only from `time` on. The run may be left at an earlier instant than before. */
  revise(workload: Workload, time: number): void {
    this.workload = workload;
    this.checkpoints.dropFrom(time);
    if (this.simulation.now >= time) this.restore(time - 1);
    else this.simulation.adopt(workload);
  }

  follow(watch: Watch): void {
    this.watch = watch;
    this.readings.follow(watch, this.simulation);
  }

  /** If some of what is watched is not on record, goes back to before it and says so. Seeking forward then records it. */
  rewindToRecord(): boolean {
    const { now } = this.simulation;
    const from = Math.max(0, now - this.lookBack);
    if (this.tape.from <= from && this.readings.covers(now)) return false;
    this.restore(from);
    return true;
  }

  /** The first instant from now on at which all that is watched will be on record. */
  get nextOnRecord(): number {
    const { simulation, tape, watch } = this;
    return Math.max(simulation.now + watch.span, tape.from === 0 ? 0 : tape.from + watch.reach);
  }

  /** Runs on while `goesOn` holds, to see what will happen. Returns false if the budget ran out first. */
  runWhile(goesOn: (run: Simulation) => boolean, budget: number): boolean {
    for (let ticks = 0; ticks < budget; ticks++) {
      if (this.simulation.fault || !goesOn(this.simulation)) return true;
      this.tape.record(this.simulation);
    }
    return false;
  }

  /** What has happened since `since`, as far as it is on record. It never runs the simulation. */
  track(since: number): Track {
    const from = Math.max(since, this.tape.from);
    return trackOf(this.policy, this.simulation, from, this.tape.segmentsSince(from), this.tape.changesSince(from));
  }

  changesSince(time: number): EntityChange[] {
    return this.tape.changesSince(time);
  }

  private get lookBack(): number {
    return Math.max(this.watch.reach, this.watch.span);
  }

  private advance(target: number, { budget = Infinity, untilDone = false }: SeekOptions): boolean {
    const { simulation, checkpoints, tape, readings } = this;
    const limit = Math.min(target, simulation.now + budget);
    while (simulation.now < limit) {
      const due = checkpoints.nextDue(simulation, target);
      if (readings.nextDue(simulation.now, target) === simulation.now) readings.take(simulation);
      const stop = Math.min(due, limit, readings.nextDue(simulation.now + 1, target));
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
    this.tape.resumeFrom(this.simulation);
    this.readings.cue(this.simulation.now);
  }
}
