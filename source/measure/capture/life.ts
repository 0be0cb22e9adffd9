import type { Action, JobPlan } from '../../engine/workload.ts';
import type { RecordedChange } from '../recording/recording.ts';

/** What a thread can do. Times are in ms from the start of the run. */
export interface Body {
  /** Burns `ms` of CPU time, but not past `until`. Returns how much it burnt, and when it found that it had to stop. */
  spin(ms: number, until: number): { readonly ran: number; readonly at: number };
  sleepUntil(time: number): void;
}

/** One job, and the events that put it to sleep, wake it or kill it. */
export interface Part extends Pick<JobPlan, 'arrive' | 'work' | 'run' | 'sleep'> {
  readonly events: readonly { readonly at: number; readonly action: Action }[];
}

export type OwnChange = Omit<RecordedChange, 'job'>;

/** Plays a job as the engine would, until `end` or until it will never run again. Returns what became of it, and when. */
export function live({ arrive, work, run, sleep, events }: Part, end: number, body: Body): OwnChange[] {
  const changes: OwnChange[] = [];
  let isAwake = false;
  let alarm = arrive;
  let now = 0;
  let burst = 0;
  let burstLeft = Math.min(run[0], work);
  /** The work that will be left once the present burst is done. */
  let workAfter = work === Infinity ? work : work - burstLeft;

  /** Goes through its bursts and sleeps up to a time. Returns false if its work is done. */
  function runUntil(until: number): boolean {
    while (isAwake || (alarm <= until && alarm < end)) {
      if (!isAwake) {
        body.sleepUntil(alarm);
        changes.push({ at: alarm, kind: changes.length === 0 ? 'arrive' : 'wake' });
        isAwake = true;
      }
      const { ran, at } = body.spin(burstLeft, until);
      now = at;
      burstLeft -= ran;
      if (burstLeft > 0) break;
      changes.push({ at, kind: workAfter === 0 ? 'finish' : 'sleep' });
      if (workAfter === 0) return false;
      isAwake = false;
      alarm = at + sleep[burst++ % sleep.length];
      burstLeft = Math.min(run[burst % run.length], workAfter);
      workAfter -= burstLeft;
    }
    return true;
  }

  /** A job that has to wait for the CPU may not have learnt of a sleep by the time of the next event. */
  function missSleep(by: number): void {
    const last = changes.at(-1);
    if (last?.kind !== 'sleep' || last.at <= by) return;
    changes.pop();
    isAwake = true;
  }

  for (const { at, action } of events.filter((event) => event.at < end)) {
    missSleep(at);
    if (!runUntil(at)) return changes;
    if (action === 'kill') return [...changes, { at, kind: 'kill' }];
    if (action === 'sleep' && isAwake) changes.push({ at: now, kind: 'sleep' });
    if (action === 'sleep') isAwake = false;
    alarm = action === 'sleep' ? Infinity : at;
  }
  missSleep(end);
  runUntil(end);
  return changes;
}
