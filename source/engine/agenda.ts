import { Heap, type HeapItem } from './heap.ts';
import type { Job } from './job.ts';
import type { PlannedEvent } from './workload.ts';

/** Later than any run goes, and unlike Infinity a small integer, which is quicker to compare. */
const NEVER = 2 ** 30 - 1;

/** What is still to happen: arrivals and wake-ups, by time and then in scenario order, and the scenario's events. */
export class Agenda {
  /** Nothing is due before this. At most instants, nothing is. */
  nextDue = 0;
  private readonly alarms = new Heap<HeapItem>();
  private events: readonly PlannedEvent[] = [];
  private nextEvent = 0;

  get hasAlarms(): boolean {
    return this.alarms.size > 0;
  }

  get hasEvents(): boolean {
    return this.nextEvent < this.events.length;
  }

  /** Takes a list of events that has the same past as the current one. */
  adopt(events: readonly PlannedEvent[]): void {
    this.events = events;
    this.nextDue = 0;
  }

  willWake({ id, alarm }: Job): boolean {
    const wakes = ({ job, action }: PlannedEvent): boolean => job === id && action === 'wake';
    return alarm !== undefined || this.events.slice(this.nextEvent).some(wakes);
  }

  setAlarm(job: Job, at: number): void {
    job.alarm = { value: at, rank: job.id, slot: 0 };
    this.alarms.insert(job.alarm);
    this.nextDue = Math.min(this.nextDue, at);
  }

  cancelAlarm(job: Job): void {
    if (job.alarm) this.alarms.remove(job.alarm);
    job.alarm = undefined;
  }

  /** The id of a job whose alarm is due, or -1. It stays due until it is cancelled. */
  dueJob(now: number): number {
    const { lowest } = this.alarms;
    return lowest?.value === now ? lowest.rank : -1;
  }

  /** The next event that is due. Events come last in an instant, so once there is none, it looks ahead. */
  takeEvent(now: number): PlannedEvent | undefined {
    const at = this.hasEvents ? this.events[this.nextEvent].at : NEVER;
    if (at === now) return this.events[this.nextEvent++];
    this.nextDue = Math.min(this.alarms.lowest?.value ?? NEVER, at);
    return undefined;
  }
}
