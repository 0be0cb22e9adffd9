// Takes a real thread through the bursts, sleeps and events of one job, by the same rules as the engine. Times are in
// ms from the start of the run.

import type { Action, JobPlan } from '../../../engine/workload.ts';
import type { RecordedChange } from '../../recording/recording.ts';

/** The two things that a job's thread does. The Spinner does them for real, and tests do them on a fake clock. */
export interface JobThread {
  /**
   * Uses `ms` of CPU time, but none after `until`. Returns how much it used, and when it stopped. That can be well
   * after `until`, because a thread that is waiting for the CPU cannot look at the clock.
   */
  spin(ms: number, until: number): { readonly ran: number; readonly at: number };
  sleepUntil(time: number): void;
}

/** One job, and the events that put it to sleep, wake it or kill it, in order of time. */
export interface JobScript extends Pick<JobPlan, 'arrive' | 'work' | 'run' | 'sleep'> {
  readonly events: readonly { readonly at: number; readonly action: Action }[];
}

export type LoggedChange = Omit<RecordedChange, 'job'>;

/** Plays the job until `end`, or until it will never run again. Returns the changes of state that it went through. */
export function playJob(
  { arrive, work, run, sleep, events }: JobScript,
  end: number,
  thread: JobThread,
): LoggedChange[] {
  const changes: LoggedChange[] = [];
  let isAwake = false;
  let wakeAt = arrive;
  /** When the thread last stopped spinning. */
  let stoppedAt = 0;
  let burstsDone = 0;
  let burstLeft = Math.min(run[0], work);
  let workAfterBurst = work === Infinity ? work : work - burstLeft;

  /** Goes through the job's bursts and sleeps up to a time. Returns true if the job finished. */
  function playUntil(until: number): boolean {
    while (isAwake || (wakeAt <= until && wakeAt < end)) {
      if (!isAwake) {
        thread.sleepUntil(wakeAt);
        changes.push({ at: wakeAt, kind: changes.length === 0 ? 'arrive' : 'wake' });
        isAwake = true;
      }
      const { ran, at } = thread.spin(burstLeft, until);
      stoppedAt = at;
      burstLeft -= ran;
      if (burstLeft > 0) break;
      changes.push({ at, kind: workAfterBurst === 0 ? 'finish' : 'sleep' });
      if (workAfterBurst === 0) return true;
      isAwake = false;
      wakeAt = at + sleep[burstsDone % sleep.length];
      burstsDone++;
      burstLeft = Math.min(run[burstsDone % run.length], workAfterBurst);
      workAfterBurst -= burstLeft;
    }
    return false;
  }

  /**
   * A job that is waiting for the CPU learns of a `sleep` event only when it next runs. If that was after `time`, at
   * which the next event was due, then the job never slept.
   */
  function undoSleepAfter(time: number): void {
    const last = changes.at(-1);
    if (last?.kind !== 'sleep' || last.at <= time) return;
    changes.pop();
    isAwake = true;
  }

  for (const { at, action } of events.filter((event) => event.at < end)) {
    undoSleepAfter(at);
    const hasFinished = playUntil(at);
    if (hasFinished) return changes;
    if (action === 'kill') return [...changes, { at, kind: 'kill' }];
    if (action === 'sleep') {
      if (isAwake) changes.push({ at: stoppedAt, kind: 'sleep' });
      isAwake = false;
      wakeAt = Infinity;
    } else {
      wakeAt = at;
    }
  }
  undoSleepAfter(end);
  playUntil(end);
  return changes;
}
