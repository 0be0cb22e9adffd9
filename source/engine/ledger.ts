import { FairClock } from './fair-clock.ts';
import { isRunnable, type Job } from './job.ts';

/** Keeps the measures of a run, in constant time per tick. */
export class Ledger {
  idle = 0;
  private segments = 0;
  /** Who had the last ms, and since when. */
  private holder: Job | undefined = undefined;
  private heldSince = 0;
  private worstOwed = 0;
  private readonly clock = new FairClock();

  /** The ms that starts at `now` goes to this job, or to nobody. */
  record(job: Job | undefined, now: number): void {
    if (job !== this.holder) this.switchTo(job, now);
    if (!job) {
      this.idle++;
      return;
    }
    job.cpu++;
    job.ranUntil = now + 1;
    job.waitingSince = now + 1;
    if (now + 1 - this.heldSince > job.longestRun) job.longestRun = now + 1 - this.heldSince;
  }

  /** Called before a job's state or weight changes, with the total weight that the change will leave. */
  beforeChange(job: Job, now: number, load: number): void {
    job.longestWait = this.longestWait(job, now);
    // A sleep of no length does not break a wait.
    if (!isRunnable(job) && job.leftAt !== now) job.waitingSince = now;
    this.clock.settle(job, now, load);
  }

  get switches(): number {
    return Math.max(0, this.segments - 1);
  }

  fair(job: Job, now: number): number {
    return this.clock.due(job, now);
  }

  owed(job: Job, now: number): number {
    return this.fair(job, now) - job.cpu;
  }

  /** All the time that it has been runnable but not running. */
  wait(job: Job, now: number): number {
    return job.runnableFor + (isRunnable(job) ? now - job.joinedAt : 0) - job.cpu;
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

  // What a job is owed only grows while it waits and only shrinks while it runs, so its extremes fall on switches.
  private switchTo(job: Job | undefined, now: number): void {
    if (this.holder) this.worstOwed = Math.max(this.worstOwed, -this.owed(this.holder, now));
    this.holder = job;
    this.heldSince = now;
    if (!job) return;
    this.segments++;
    this.worstOwed = Math.max(this.worstOwed, this.owed(job, now));
    job.longestWait = Math.max(job.longestWait, now - job.waitingSince);
    if (job.firstRun < 0) job.firstRun = now;
  }
}
