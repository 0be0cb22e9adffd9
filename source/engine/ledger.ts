import { FairClock } from './fair-clock.ts';
import { groupId } from './group.ts';
import { type Group, isRunnable, type Job } from './job.ts';

/** What is kept for each group's queue. */
class Account {
  readonly clock = new FairClock();
  /** How long the group has been throttled while none above it was, up to a reading of the time in which none was. */
  held = 0;
  readAt = 0;
}

export interface Stretch {
  readonly length: number;
  /** How much of it the job was throttled for, in all and by each group above it, from the top down. */
  readonly throttled: number;
  readonly held: readonly number[];
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** Keeps the measures of a run, in constant time per tick and level of groups. */
export class Ledger {
  idle = 0;
  private segments = 0;
  /** Who had the last ms, and since when. */
  private holder: Job | undefined = undefined;
  private heldSince = 0;
  private worstOwed = 0;
  private readonly clock = new FairClock();
  private readonly accounts: Account[] = [];

  /** The ms that starts at `now` goes to this job, or to nobody. */
  record(job: Job | undefined, now: number): void {
    if (job !== this.holder) this.switchTo(job, now);
    if (!job) {
      this.idle++;
      return;
    }
    this.charge(job, now + 1);
    if (now + 1 - this.heldSince > job.longestRun) job.longestRun = now + 1 - this.heldSince;
  }

  /** Called before a job's state or weight changes, with the total weight that the change will leave in its queue. */
  beforeChange(job: Job, now: number, load: number): void {
    job.longestWait = this.longestWait(job, now);
    // A sleep of no length does not break a wait.
    if (!isRunnable(job) && job.leftAt !== now) job.waitingSince = now;
    if (job.group) this.accountOf(job.group).clock.settle(job, this.fair(job.group, now), load);
    else this.clock.settle(job, now, load);
  }

  entered(job: Job, now: number): void {
    job.held = this.heldOver(job.group, now);
  }

  /** Called once it has ceased to be runnable. */
  left(job: Job, now: number): void {
    job.lastStretch = now - job.joinedAt;
    job.runnableFor += job.lastStretch;
    if (!job.group) return;
    job.held = this.heldSinceEntering(job, now);
    job.throttledFor += sum(job.held);
  }

  /** Called before a group is throttled or released. */
  beforeThrottling(group: Group, now: number): void {
    const held = this.heldOver(group, now);
    const account = this.accountOf(group);
    account.held = held[held.length - 1];
    account.readAt = now - sum(held) + account.held;
  }

  get switches(): number {
    return Math.max(0, this.segments - 1);
  }

  fair(job: Job, now: number): number {
    return job.group ? this.accountOf(job.group).clock.due(job, this.fair(job.group, now)) : this.clock.due(job, now);
  }

  owed(job: Job, now: number): number {
    return this.fair(job, now) - job.cpu;
  }

  /** All the time that it has been runnable but not running. */
  wait(job: Job, now: number): number {
    return job.runnableFor + (isRunnable(job) ? now - job.joinedAt : 0) - job.cpu;
  }

  /** The part of its wait that a quota caused. */
  throttled(job: Job, now: number): number {
    return job.throttledFor + (isRunnable(job) ? sum(this.heldSinceEntering(job, now)) : 0);
  }

  /** A job's present or last stretch of being runnable. */
  stretch(job: Job, now: number): Stretch {
    const held = isRunnable(job) ? this.heldSinceEntering(job, now) : job.held;
    return { length: isRunnable(job) ? now - job.joinedAt : job.lastStretch, throttled: sum(held), held };
  }

  longestWait(job: Job, now: number): number {
    return isRunnable(job) ? Math.max(job.longestWait, now - job.waitingSince) : job.longestWait;
  }

  /** The furthest that any job is from its due. */
  unfairness(jobs: readonly Job[], now: number): number {
    return jobs.reduce((worst, job) => Math.max(worst, Math.abs(this.owed(job, now))), 0);
  }

  /** The furthest that any job has ever been from its due. */
  worstUnfairness(jobs: readonly Job[], now: number): number {
    return Math.max(this.worstOwed, this.unfairness(jobs, now));
  }

  private charge(member: Job, until: number): void {
    member.cpu++;
    member.ranUntil = until;
    member.waitingSince = until;
    if (member.group) this.charge(member.group, until);
  }

  private accountOf({ id }: Group): Account {
    while (this.accounts.length <= groupId(id)) this.accounts.push(new Account());
    return this.accounts[groupId(id)];
  }

  private heldSinceEntering(job: Job, now: number): number[] {
    return this.heldOver(job.group, now).map((ms, level) => ms - job.held[level]);
  }

  /** How long each group down to this one has held up all below it. Time in which several did is the highest's. */
  private heldOver(group: Group | undefined, now: number): number[] {
    if (!group) return [];
    const above = this.heldOver(group.group, now);
    const { held, readAt } = this.accountOf(group);
    above.push(held + (group.quota.isThrottled ? now - sum(above) - readAt : 0));
    return above;
  }

  // What a job is owed only grows while it waits and only shrinks while it runs, so its extremes fall on switches.
  private switchTo(job: Job | undefined, now: number): void {
    if (this.holder) this.noteError(-this.owed(this.holder, now));
    this.holder = job;
    this.heldSince = now;
    if (!job) return;
    this.segments++;
    this.noteError(this.owed(job, now));
    job.longestWait = Math.max(job.longestWait, now - job.waitingSince);
    if (job.firstRun < 0) job.firstRun = now;
  }

  private noteError(ms: number): void {
    if (ms > this.worstOwed) this.worstOwed = ms;
  }
}
