import type { EntityChange } from '../engine/entity-change.ts';
import { Simulation } from '../engine/simulation.ts';
import type { Workload } from '../engine/workload.ts';
import type { PreparedPolicy } from '../policies/policy.ts';
import { Tape } from '../timeline/tape.ts';
import { type Track, trackOf } from '../timeline/track.ts';
import { Checkpoints } from './checkpoints.ts';
import { CounterSamples, type HistoryNeeds, NO_NEEDS } from './counter-samples.ts';

/** A seek jumps forward to a checkpoint only if that saves more ticks than this. */
const MIN_JUMP_TICKS = 4096;

export interface SeekOptions {
  /** The most ticks to simulate in this call. The default is no limit. */
  readonly budget?: number;
  /** Whether to stop early once every job has exited. The default is false. */
  readonly untilAllExited?: boolean;
}

/**
 * A run that can be moved to any instant. A simulation only steps forward, so going back means restoring an earlier
 * checkpoint and replaying from there, or from time 0 if there is none.
 *
 * As it goes, it records the recent past for the screen: who ran on the `tape`, and the policy's counters in `samples`.
 * Both are bounded, and whatever they have dropped is recorded again by a replay when a view needs it.
 */
export class History {
  readonly checkpoints = new Checkpoints();
  readonly samples = new CounterSamples();
  /** Going back can replace this with another object, so do not keep it across a seek. */
  simulation: Simulation;
  /** The ms granted to the turn at time 0, or 1 if that turn has no limit. */
  readonly firstTurnMs: number;
  private readonly tape: Tape;
  private needs = NO_NEEDS;

  constructor(
    private workload: Workload,
    readonly policy: PreparedPolicy,
    needs = NO_NEEDS,
  ) {
    this.simulation = new Simulation(workload, policy.create);
    this.tape = new Tape(workload.cpus);
    const { granted } = this.simulation.firstQueue;
    this.firstTurnMs = granted < Infinity ? granted : 1;
    this.tape.resumeFrom(this.simulation);
    this.setNeeds(needs);
  }

  /** Moves toward `target`, and stops early at a fault. Returns false if the budget ran out on the way. */
  seek(target: number, options: SeekOptions = {}): boolean {
    // A jump records nothing, so it must land before the part of the past that will be on screen.
    const jumpTime = this.checkpoints.latestAtOrBefore(target - this.neededMs)?.now ?? 0;
    if (target < this.simulation.now) this.restoreAtOrBefore(target);
    else if (jumpTime > this.simulation.now + MIN_JUMP_TICKS) this.restoreAtOrBefore(jumpTime);
    return this.advance(target, options);
  }

  /**
   * Switches to a workload that differs from the old one only from the instant `since` on. If the run has reached that
   * instant, it is left at an earlier one, and the caller must seek forward again.
   */
  changeWorkload(workload: Workload, since: number): void {
    this.workload = workload;
    this.checkpoints.dropFrom(since);
    if (this.simulation.now >= since) this.restoreAtOrBefore(since - 1);
    else this.simulation.adopt(workload);
  }

  /** Sets what to record from now on. */
  setNeeds(needs: HistoryNeeds): void {
    this.needs = needs;
    this.samples.setNeeds(needs, this.simulation);
  }

  /**
   * If some of the past that the view needs is not recorded, goes back to before that part and returns true. Seeking
   * forward again then records it.
   */
  rewindIfUnrecorded(): boolean {
    const { now } = this.simulation;
    const neededFrom = Math.max(0, now - this.neededMs);
    if (this.tape.from <= neededFrom && this.samples.coversNeeds(now)) return false;
    this.restoreAtOrBefore(neededFrom);
    return true;
  }

  /** The first instant from now on at which all that the view needs is sure to have been recorded. */
  get earliestDrawableTime(): number {
    const { simulation, tape, needs } = this;
    const tapeReadyAt = tape.from === 0 ? 0 : tape.from + needs.trackMs;
    return Math.max(simulation.now + needs.plotMs, tapeReadyAt);
  }

  /** Runs on until `shouldStop` holds or the policy has a fault. Returns false if the budget of ticks ran out first. */
  runUntil(shouldStop: (run: Simulation) => boolean, budget: number): boolean {
    for (let ticks = 0; ticks < budget; ticks++) {
      if (this.simulation.fault || shouldStop(this.simulation)) return true;
      this.tape.stepAndRecord(this.simulation);
    }
    return false;
  }

  /** What has happened from the instant `since` on, as far as it is recorded. This never runs the simulation. */
  track(since: number): Track {
    const from = Math.max(since, this.tape.from);
    return trackOf(this.policy, this.simulation, from, this.tape.segmentsSince(from), this.tape.changesSince(from));
  }

  changesSince(time: number): EntityChange[] {
    return this.tape.changesSince(time);
  }

  /** How many ms of the past the view needs. */
  private get neededMs(): number {
    return Math.max(this.needs.trackMs, this.needs.plotMs);
  }

  private advance(target: number, { budget = Infinity, untilAllExited = false }: SeekOptions): boolean {
    const { simulation, checkpoints, tape } = this;
    const limit = Math.min(target, simulation.now + budget);
    while (simulation.now < limit) {
      const checkpointDue = checkpoints.nextDue(simulation, target);
      if (this.samples.nextDue(simulation.now, target) === simulation.now) this.samples.take(simulation);
      const sampleDue = this.samples.nextDue(simulation.now + 1, target);
      // The inner loop is the hot one. The tape steps the simulation, until a checkpoint or a sample is due.
      const pauseAt = Math.min(checkpointDue, sampleDue, limit);
      while (simulation.now < pauseAt) {
        if (simulation.fault || (untilAllExited && simulation.allExited)) return true;
        tape.stepAndRecord(simulation);
      }
      if (simulation.now >= checkpointDue) checkpoints.save(simulation);
    }
    return simulation.now === target;
  }

  /** Puts the run at the latest checkpoint that is not after `time`, or at time 0 if there is none. */
  private restoreAtOrBefore(time: number): void {
    const checkpoint = this.checkpoints.latestAtOrBefore(time);
    this.simulation = checkpoint?.snapshot.restore() ?? new Simulation(this.workload, this.policy.create);
    // The checkpoint may have been saved before the latest edit.
    this.simulation.adopt(this.workload);
    this.tape.resumeFrom(this.simulation);
    this.samples.dropFrom(this.simulation.now);
  }
}
