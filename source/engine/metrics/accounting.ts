import { type Entity, type GroupEntity, isRunnable, type Job, totalCpuTime } from '../entity.ts';
import type { TimeSpent } from '../requests.ts';
import { FairClock } from './fair-clock.ts';
import { IdealSharing } from './ideal-sharing.ts';
import { ThrottledTime, total } from './throttled-time.ts';

/** The time from a job's arrival or wake-up until it sleeps or exits, or until now. */
interface RunnablePeriod {
  readonly lengthMs: number;
  /** How much of that time the job was throttled for: in all, and by each group above it, from the top down. */
  readonly throttledMs: number;
  readonly throttledMsByLevel: readonly number[];
}

/**
 * Keeps the `stats` of every entity, and the totals of the run. A tick touches only the running job and the groups
 * above it. A waiting job's numbers are worked out from the times in its `stats`, when something asks for them.
 */
export class Accounting {
  readonly throttledTime = new ThrottledTime();
  /** Several CPUs have this in place of the fair clocks. */
  readonly idealSharing: IdealSharing | undefined;
  /** A segment is one job's unbroken stretch on one CPU. */
  private segmentCount = 0;
  /** The numbers of the CPUs that have run a job. */
  private readonly usedCpus = new Set<number>();
  private worstOwed = 0;
  private readonly rootClock = new FairClock();
  /** The fair clock of each group's queue, by the group's index. */
  private readonly groupClocks: FairClock[] = [];

  constructor(cpuCount: number) {
    this.idealSharing = cpuCount > 1 ? new IdealSharing(cpuCount) : undefined;
  }

  /** The ms that starts at `now` goes to this job. */
  recordTick(job: Job, now: number): void {
    const { stats } = job;
    const end = now + 1;
    job.cpuTime++;
    stats.ranUntil = end;
    stats.waitingSince = end;
    if (end - stats.runningSince > stats.longestRun) stats.longestRun = end - stats.runningSince;
    for (let group = job.parent; group; group = group.parent) {
      group.cpuTime++;
      group.group.cpuTime++;
      group.stats.ranUntil = end;
      group.stats.waitingSince = end;
    }
  }

  /** A segment starts at `now`. `previous` had the ms before on the same CPU, unless that CPU was idle. */
  recordSwitch(next: Job, previous: Job | undefined, now: number): void {
    const { stats } = next;
    if (previous) this.recordStop(previous, now);
    else this.usedCpus.add(next.cpuId);
    this.segmentCount++;
    this.noteUnfairness(this.fair(next, now) - next.cpuTime);
    stats.longestWait = Math.max(stats.longestWait, now - stats.waitingSince);
    if (stats.ranUntil !== now) stats.runningSince = now;
    if (stats.firstRun < 0) stats.firstRun = now;
  }

  /** What a job is owed only grows while it waits and only shrinks while it runs, so it is least as the job stops. */
  recordStop(job: Job, now: number): void {
    this.noteUnfairness(job.cpuTime - this.fair(job, now));
  }

  /** It must be called before an entity's state or weight changes. */
  beforeChange(entity: Entity, now: number): void {
    const { stats, parent } = entity;
    stats.longestWait = this.longestWait(entity, now);
    // A job that leaves and comes back within one instant goes on with the same wait.
    if (!isRunnable(entity) && entity.leftAt !== now) stats.waitingSince = now;
    if (!this.idealSharing) this.clockIn(parent).beforeChange(entity, parent ? this.fair(parent, now) : now);
  }

  /** `load` is the W that the entity's queue now has. */
  afterChange({ parent }: Entity, load: number): void {
    if (!this.idealSharing) this.clockIn(parent).load = load;
  }

  afterEntering({ stats, parent, cpuTime, requests }: Job, now: number): void {
    stats.runnableSince = now;
    stats.cpuTimeBeforeRunnable = cpuTime;
    requests?.open(now);
    if (parent) stats.throttledReadings = this.throttledTime.byLevel(parent, now);
  }

  beforeLeaving(job: Job, now: number): void {
    const { stats } = job;
    stats.lastRunnableMs = now - stats.runnableSince;
    stats.runnableMs += stats.lastRunnableMs;
    if (!job.parent) return;
    stats.lastThrottledMsByLevel = this.throttledSinceEntering(job, now);
    stats.throttledMs += total(stats.lastThrottledMsByLevel);
  }

  /** The job's groups have other readings on its new CPU. Those are set back by what the job had gained on the old. */
  afterMigrating({ stats, parent }: Job, oldParent: GroupEntity | undefined, now: number): void {
    stats.migrations++;
    if (!parent) return;
    const gains = this.throttledTime.byLevel(oldParent, now).map((ms, level) => ms - stats.throttledReadings[level]);
    stats.throttledReadings = this.throttledTime.byLevel(parent, now).map((ms, level) => ms - gains[level]);
  }

  /** A CPU's first segment is no switch. */
  get switches(): number {
    return this.segmentCount - this.usedCpus.size;
  }

  /** The CPU time that a job or a whole group has been due under ideal sharing, in which each ms is split by weight. */
  fair(entity: Entity, now: number): number {
    if (this.idealSharing) return this.idealSharing.due(entity.id, now);
    const { parent } = entity;
    return parent ? this.clockIn(parent).due(entity, this.fair(parent, now)) : this.rootClock.due(entity, now);
  }

  /** How far the entity is behind its fair share, in ms. It is negative for one that is ahead. */
  owed(entity: Entity, now: number): number {
    return this.fair(entity, now) - totalCpuTime(entity);
  }

  /** All the time for which the job has been runnable but not running. */
  wait(job: Job, now: number): number {
    return job.stats.runnableMs + (isRunnable(job) ? now - job.stats.runnableSince : 0) - job.cpuTime;
  }

  /** The part of the job's wait that a quota caused. */
  throttled(job: Job, now: number): number {
    return job.stats.throttledMs + (job.parent && isRunnable(job) ? total(this.throttledSinceEntering(job, now)) : 0);
  }

  timeSpent(job: Job, now: number): TimeSpent {
    const throttled = this.throttled(job, now);
    return { running: job.cpuTime, waiting: this.wait(job, now) - throttled, throttled };
  }

  /** The job's present runnable period, or its last one if it is not runnable now. */
  lastRunnablePeriod(job: Job, now: number): RunnablePeriod {
    const lengthMs = isRunnable(job) ? now - job.stats.runnableSince : job.stats.lastRunnableMs;
    const throttledMsByLevel = isRunnable(job)
      ? this.throttledSinceEntering(job, now)
      : job.stats.lastThrottledMsByLevel;
    return { lengthMs, throttledMs: total(throttledMsByLevel), throttledMsByLevel };
  }

  longestWait(entity: Entity, now: number): number {
    const { longestWait, waitingSince } = entity.stats;
    return isRunnable(entity) ? Math.max(longestWait, now - waitingSince) : longestWait;
  }

  /** The furthest that any of these entities is from its fair share, ahead or behind. */
  unfairness(entities: readonly Entity[], now: number): number {
    return entities.reduce((worst, entity) => Math.max(worst, Math.abs(this.owed(entity, now))), 0);
  }

  /** The furthest that any job has ever been from its fair share. */
  worstUnfairness(jobs: readonly Job[], now: number): number {
    return Math.max(this.worstOwed, this.unfairness(jobs, now));
  }

  private noteUnfairness(ms: number): void {
    if (ms > this.worstOwed) this.worstOwed = ms;
  }

  /** The fair clock of a group's queue, or with undefined of the root queue. */
  private clockIn(owner: GroupEntity | undefined): FairClock {
    if (!owner) return this.rootClock;
    const { group } = owner;
    this.groupClocks[group.index] ??= new FairClock();
    return this.groupClocks[group.index];
  }

  private throttledSinceEntering({ parent, stats }: Job, now: number): number[] {
    return this.throttledTime.byLevel(parent, now).map((ms, level) => ms - stats.throttledReadings[level]);
  }
}
