import { type Entity, type GroupEntity, isRunnable, type Job } from '../entity.ts';
import { FairClock } from './fair-clock.ts';
import { ThrottledTime, total } from './throttled-time.ts';

/** The time from a job's arrival or wake-up until it leaves, or until now. */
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
  /** The ms in which no job ran. */
  idle = 0;
  readonly throttledTime = new ThrottledTime();
  /** A segment is one job's unbroken stretch on the CPU. */
  private segmentCount = 0;
  /** The job that had the last ms, and when its segment began. */
  private lastRunning: Job | undefined = undefined;
  private runningSince = 0;
  private worstOwed = 0;
  private readonly rootClock = new FairClock();
  /** The fair clock of each group's queue, by the group's index. */
  private readonly groupClocks: FairClock[] = [];

  /** The ms that starts at `now` goes to this job, or to none. */
  recordTick(job: Job | undefined, now: number): void {
    if (job !== this.lastRunning) this.recordSwitch(job, now);
    if (!job) {
      this.idle++;
      return;
    }
    const end = now + 1;
    for (let entity: Entity | undefined = job; entity; entity = entity.parent) {
      entity.cpuTime++;
      entity.stats.ranUntil = end;
      entity.stats.waitingSince = end;
    }
    if (end - this.runningSince > job.stats.longestRun) job.stats.longestRun = end - this.runningSince;
  }

  /** It must be called before an entity's state or weight changes, with the W that its queue will have afterwards. */
  beforeChange(entity: Entity, now: number, newLoad: number): void {
    const { stats, parent } = entity;
    stats.longestWait = this.longestWait(entity, now);
    // A job that leaves and comes back within one instant goes on with the same wait.
    if (!isRunnable(entity) && entity.leftAt !== now) stats.waitingSince = now;
    if (parent) this.clockOf(parent).beforeChange(entity, this.fair(parent, now), newLoad);
    else this.rootClock.beforeChange(entity, now, newLoad);
  }

  afterEntering({ stats, parent }: Job, now: number): void {
    if (parent) stats.throttledReadings = this.throttledTime.byLevel(parent, now);
  }

  afterLeaving(job: Job, now: number): void {
    const { stats } = job;
    stats.lastRunnableMs = now - job.joinedAt;
    stats.runnableMs += stats.lastRunnableMs;
    if (!job.parent) return;
    stats.lastThrottledMsByLevel = this.throttledSinceEntering(job, now);
    stats.throttledMs += total(stats.lastThrottledMsByLevel);
  }

  get switches(): number {
    return Math.max(0, this.segmentCount - 1);
  }

  /** The CPU time that the entity has been due under ideal sharing, in which each ms is split by weight. */
  fair(entity: Entity, now: number): number {
    const { parent } = entity;
    return parent ? this.clockOf(parent).due(entity, this.fair(parent, now)) : this.rootClock.due(entity, now);
  }

  /** How far the entity is behind its fair share, in ms. It is negative for one that is ahead. */
  owed(entity: Entity, now: number): number {
    return this.fair(entity, now) - entity.cpuTime;
  }

  /** All the time for which the job has been runnable but not running. */
  wait(job: Job, now: number): number {
    return job.stats.runnableMs + (isRunnable(job) ? now - job.joinedAt : 0) - job.cpuTime;
  }

  /** The part of the job's wait that a quota caused. */
  throttled(job: Job, now: number): number {
    return job.stats.throttledMs + (isRunnable(job) ? total(this.throttledSinceEntering(job, now)) : 0);
  }

  /** The job's present runnable period, or its last one if it is not runnable now. */
  lastRunnablePeriod(job: Job, now: number): RunnablePeriod {
    const lengthMs = isRunnable(job) ? now - job.joinedAt : job.stats.lastRunnableMs;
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

  /** What a job is owed only grows while it waits and only shrinks while it runs, so its extremes fall on switches. */
  private recordSwitch(next: Job | undefined, now: number): void {
    if (this.lastRunning) this.noteUnfairness(-this.owed(this.lastRunning, now));
    this.lastRunning = next;
    this.runningSince = now;
    if (!next) return;
    const { stats } = next;
    this.segmentCount++;
    this.noteUnfairness(this.owed(next, now));
    stats.longestWait = Math.max(stats.longestWait, now - stats.waitingSince);
    if (stats.firstRun < 0) stats.firstRun = now;
  }

  private noteUnfairness(ms: number): void {
    if (ms > this.worstOwed) this.worstOwed = ms;
  }

  private clockOf({ group }: GroupEntity): FairClock {
    this.groupClocks[group.index] ??= new FairClock();
    return this.groupClocks[group.index];
  }

  private throttledSinceEntering({ parent, stats }: Job, now: number): number[] {
    return this.throttledTime.byLevel(parent, now).map((ms, level) => ms - stats.throttledReadings[level]);
  }
}
