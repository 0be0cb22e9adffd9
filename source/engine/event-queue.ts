import type { JobId } from './ids.ts';
import { Timers } from './timers.ts';
import type { PlannedEvent } from './workload.ts';

/** No instant has this time. */
const NEVER = -1;

/** What is still to happen in a run: arrivals and wake-ups, and the events that the scenario lists. */
export class EventQueue {
  /** When each job that is pending or asleep will next become runnable, by the job's id. */
  readonly wakeUps = new Timers();
  /** In order of time. Those before `nextEvent` have happened. */
  private events: readonly PlannedEvent[] = [];
  private nextEvent = 0;
  /** The time of that event. It is kept at hand because every instant asks. */
  private nextEventAt = NEVER;

  get hasEvents(): boolean {
    return this.nextEvent < this.events.length;
  }

  /** The new list must agree with the old one on all the events that have happened. */
  replaceEvents(events: readonly PlannedEvent[]): void {
    this.events = events;
    this.nextEventAt = events[this.nextEvent]?.at ?? NEVER;
  }

  isEventDue(now: number): boolean {
    return this.nextEventAt === now;
  }

  /** There must be an event to come. */
  takeEvent(): PlannedEvent {
    this.nextEventAt = this.events[this.nextEvent + 1]?.at ?? NEVER;
    return this.events[this.nextEvent++];
  }

  /** Whether a timer or an event is going to wake the job. */
  willWake(job: JobId): boolean {
    const wakesJob = ({ id, action }: PlannedEvent): boolean => id === job && action === 'wake';
    return this.wakeUps.timeOf(job) !== undefined || this.events.slice(this.nextEvent).some(wakesJob);
  }
}
