import type { Simulation } from '../engine/simulation.ts';
import { Snapshot } from './snapshot.ts';

// Together with the length of the tape, these two limits bound the memory that a history takes. A job record is what
// one job takes in one checkpoint.
const MAX_CHECKPOINTS = 32;
const MAX_JOB_RECORDS = 200_000;
/** Each further CPU, and each group on each CPU, has a queue and a scheduler, which take the room of this many jobs. */
const JOB_RECORDS_PER_QUEUE = 10;
const LATENCIES_PER_JOB_RECORD = 64;

const MIN_INTERVAL_MS = 1024;
/** A snapshot costs time for each job, so the checkpoints of a crowded run are further apart. */
const INTERVAL_MS_PER_JOB_RECORD = 4;

interface Checkpoint {
  readonly now: number;
  readonly snapshot: Snapshot<Simulation>;
}

/**
 * Snapshots of a run, from which a replay can start. They are close together near the present, so that a step back is
 * quick, and further apart away from it.
 */
export class Checkpoints {
  /** In order of time. */
  private saved: Checkpoint[] = [];

  get count(): number {
    return this.saved.length;
  }

  latestAtOrBefore(time: number): Checkpoint | undefined {
    return this.saved.findLast((checkpoint) => checkpoint.now <= time);
  }

  /**
   * When the next checkpoint is due on the way to `target`. A long seek saves one each time that it has halved the
   * distance. None is ever due under a scheduler that declares no `state`, since a snapshot could not restore it.
   */
  nextDue(simulation: Simulation, target: number): number {
    const { now, firstQueue } = simulation;
    if (!firstQueue.scheduler.state) return Infinity;
    const lastTime = this.latestAtOrBefore(now)?.now ?? 0;
    const interval = Math.max(MIN_INTERVAL_MS, INTERVAL_MS_PER_JOB_RECORD * jobRecordsIn(simulation));
    const halfway = Math.ceil((lastTime + target) / 2);
    return Math.max(lastTime + interval, halfway);
  }

  save(simulation: Simulation): void {
    const { now, workload } = simulation;
    const countThatFits = Math.floor(MAX_JOB_RECORDS / jobRecordsIn(simulation));
    const capacity = Math.min(MAX_CHECKPOINTS, Math.max(2, countThatFits));
    while (this.saved.length >= capacity) this.dropLeastUseful(now);
    this.saved.push({ now, snapshot: new Snapshot(simulation, [workload, workload.events]) });
    this.saved.sort((a, b) => a.now - b.now);
  }

  dropFrom(time: number): void {
    this.saved = this.saved.filter((checkpoint) => checkpoint.now < time);
  }

  /** Drops the checkpoint that leaves the smallest gap, in proportion to its distance from the present. */
  private dropLeastUseful(now: number): void {
    const usefulness = this.saved.map((checkpoint, index) => {
      const previousTime = this.saved[index - 1]?.now ?? 0;
      const nextTime = this.saved[index + 1]?.now ?? Math.max(now, checkpoint.now);
      return (nextTime - previousTime) / (Math.abs(checkpoint.now - now) + 1);
    });
    this.saved.splice(usefulness.indexOf(Math.min(...usefulness)), 1);
  }
}

function jobRecordsIn({ jobs, groups, cpus }: Simulation): number {
  const extraQueues = cpus.length * (groups.length + 1) - 1;
  let records = jobs.length + JOB_RECORDS_PER_QUEUE * extraQueues;
  for (const { requests, earlierCpus } of jobs)
    records += (requests?.latencies.size ?? 0) / LATENCIES_PER_JOB_RECORD + (earlierCpus?.size ?? 0);
  return Math.ceil(records);
}
