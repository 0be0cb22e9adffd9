/** The list of a job that is in no group. All such jobs share it, which keeps a checkpoint of a crowd small. */
const NO_LEVELS: readonly number[] = [];

/**
 * The running totals from which an entity's metrics are worked out, as in Linux's `sched_statistics`. Times are in ms.
 */
export class EntityStats {
  /** When it first ran, and when its latest ms of CPU ended. Each is -1 until it has run. */
  firstRun = -1;
  ranUntil = -1;
  /** When its present wait began: when it last ran, or when it became runnable after that. */
  waitingSince = -1;
  /** When its latest unbroken stretch of running began. The stretch may span a move. */
  runningSince = -1;
  longestRun = 0;
  longestWait = 0;
  /** How often it has gone from one CPU to another: Linux's `nr_migrations`. */
  migrations = 0;

  /** A runnable period lasts from an arrival or wake-up until the job sleeps or exits. This is when the last began. */
  runnableSince = -1;
  cpuTimeBeforeRunnable = 0;
  // These count only the runnable periods that are over.
  runnableMs = 0;
  throttledMs = 0;
  lastRunnableMs = 0;
  // These two have a number for each group above the job, from the top down.
  /** The readings of `ThrottledTime` when the job last entered. */
  throttledReadings = NO_LEVELS;
  /** How much those readings grew in the last runnable period that is over. */
  lastThrottledMsByLevel = NO_LEVELS;

  /** The CPU time that it was due up to its last change, and the reading of its queue's `FairClock` then. */
  fair = 0;
  fairClockBase = 0;
  fairClockError = 0;
}
