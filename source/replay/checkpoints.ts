import type { Simulation } from '../engine/simulation.ts';
import { Snapshot } from './snapshot.ts';

// Together with the tape, these two bound the memory that history takes.
const MAX_CHECKPOINTS = 32;
const MAX_JOB_RECORDS = 200_000;

/** A group has a queue and a scheduler too, and takes the room of this many jobs. */
const GROUP_RECORDS = 10;

function recordsIn({ jobs, groups }: Simulation): number {
  return jobs.length + GROUP_RECORDS * groups.length;
}

export interface Checkpoint {
  readonly now: number;
  readonly snapshot: Snapshot<Simulation>;
}

/** Snapshots of a run at past instants: close together near the present, further apart away from it. */
export class Checkpoints {
  private saved: Checkpoint[] = [];

  get count(): number {
    return this.saved.length;
  }

  latest(time: number): Checkpoint | undefined {
    return this.saved.findLast((checkpoint) => checkpoint.now <= time);
  }

  /** When the next one is due on the way to `target`. A long journey saves at each halfway point. */
  nextDue(simulation: Simulation, target: number): number {
    const { now, cpu } = simulation;
    if (!cpu.root.scheduler.state) return Infinity;
    const last = this.latest(now)?.now ?? 0;
    // A snapshot costs time for each job, so a crowded run takes fewer.
    const interval = Math.max(1024, 4 * recordsIn(simulation));
    return Math.max(last + interval, Math.ceil((last + target) / 2));
  }

  save(simulation: Simulation): void {
    const capacity = Math.min(MAX_CHECKPOINTS, Math.max(2, Math.floor(MAX_JOB_RECORDS / recordsIn(simulation))));
    while (this.saved.length >= capacity) this.evict(simulation.now);
    const { now, workload } = simulation;
    this.saved.push({ now, snapshot: new Snapshot(simulation, [workload, workload.events]) });
    this.saved.sort((a, b) => a.now - b.now);
  }

  dropFrom(time: number): void {
    this.saved = this.saved.filter((checkpoint) => checkpoint.now < time);
  }

  /** Drops the one that leaves the smallest gap for its distance from the present. */
  private evict(now: number): void {
    const times = [0, ...this.saved.map((checkpoint) => checkpoint.now)];
    const losses = this.saved.map((checkpoint, index) => {
      const next = times[index + 2] ?? Math.max(now, checkpoint.now);
      return (next - times[index]) / (Math.abs(checkpoint.now - now) + 1);
    });
    this.saved.splice(losses.indexOf(Math.min(...losses)), 1);
  }
}
