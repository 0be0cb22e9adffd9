import { compare } from './compare.ts';
import type { Departure, Entrance } from './contract.ts';
import { Heap, type HeapItem } from './heap.ts';
import { createJob, hasExited, isRunnable, type Job, type JobState, startNextBurst } from './job.ts';
import { Ledger } from './ledger.ts';
import { PythonRandom } from './random.ts';
import type { Cpu, Scheduler } from './scheduler.ts';
import { Snapshot } from './snapshot.ts';
import type { PlannedEvent, Workload } from './workload.ts';

/** A change to one job at one instant. */
export interface Mark {
  readonly at: number;
  readonly job: number;
  readonly kind: Entrance | Departure | 'reweigh' | 'yield';
  readonly oldState: JobState;
  readonly oldWeight: number;
  readonly weight: number;
  /** The total runnable weight before it. */
  readonly oldLoad: number;
}

/** A line that a policy printed. */
export interface LogLine {
  readonly at: number;
  readonly text: string;
}

const LOG_LINES = 8;
const STATE_AFTER = { sleep: 'asleep', finish: 'finished', kill: 'killed' } as const;

/** A slice in whole ticks: the nearest, halves up, at least 1. */
export function inTicks(slice: number): number {
  const whole = Math.floor(slice);
  return Math.max(1, whole === slice || compare(slice, whole + 0.5) < 0 ? whole : whole + 1);
}

/**
 * One CPU, advanced 1 ms at a time. Between steps it rests at an instant whose decision has been made but not yet
 * charged, so the counters on view are those that the decision was made from.
 */
export class Simulation implements Cpu {
  now = 0;
  running: Job | undefined = undefined;
  turn = 0;
  granted = 1;
  count = 0;
  load = 0;
  fault: Error | undefined = undefined;
  /** The last few lines that the policy printed. */
  logged: readonly LogLine[] = [];
  /** What changed at this instant. */
  marks: Mark[] = [];
  /** The last two instants at which a turn began or a job changed. */
  decidedAt = 0;
  decidedBefore = 0;
  readonly jobs: Job[] = [];
  readonly ledger = new Ledger();
  readonly scheduler: Scheduler;
  /** Arrivals and wake-ups, by time and then in scenario order. */
  private readonly alarms = new Heap<HeapItem>();
  private needResched = false;
  private listed: Job[] | undefined = undefined;
  private stream: PythonRandom | undefined = undefined;
  private nextEvent = 0;
  private exits = 0;

  constructor(
    private workload: Workload,
    createScheduler: (cpu: Cpu) => Scheduler,
    private readonly onLog?: (text: string) => void,
  ) {
    this.scheduler = createScheduler(this);
    this.adopt(workload);
    this.decide();
  }

  get runnable(): readonly Job[] {
    this.listed ??= this.jobs.filter(isRunnable);
    return this.listed;
  }

  get hasDrawn(): boolean {
    return this.stream !== undefined;
  }

  /** Whether no job will ever run again. */
  get done(): boolean {
    if (this.count > 0 || this.alarms.size > 0) return false;
    return this.allExited || this.nextEvent === this.workload.events.length;
  }

  /** Stricter than `done`: no job is left that an edit could wake. */
  get allExited(): boolean {
    return this.exits === this.jobs.length;
  }

  /** Whether a job sleeps with nothing planned that would wake it. */
  isHeldAsleep({ id, state, alarm }: Job): boolean {
    const wakes = ({ job, action }: PlannedEvent): boolean => job === id && action === 'wake';
    return state === 'asleep' && !alarm && !this.workload.events.slice(this.nextEvent).some(wakes);
  }

  /** Runs the chosen job for 1 ms, then makes the next instant's decision. */
  step(): void {
    const job = this.running;
    this.ledger.record(job, this.now);
    this.now++;
    if (this.marks.length > 0) this.marks = [];
    if (job) {
      this.turn++;
      this.scheduler.charge?.(job, this);
      if (job.cpu === job.burstEnd) this.endBurst(job);
      else if (this.turn >= this.granted || this.scheduler.turnIsOver?.(job, this)) this.resched();
    }
    this.decide();
  }

  random(): number {
    this.stream ??= new PythonRandom(this.workload.seed);
    return this.stream.next();
  }

  lowest(key: (job: Job) => number): Job {
    let [best] = this.runnable;
    let lowest = Infinity;
    for (const job of this.runnable) {
      const value = key(job);
      if (compare(value, lowest) >= 0) continue;
      best = job;
      lowest = value;
    }
    return best;
  }

  resched(): void {
    this.needResched = true;
  }

  /** The run ends at this instant, and must not be stepped again. */
  halt(fault: Error): void {
    this.fault ??= fault;
  }

  log(text: string): void {
    this.logged = [...this.logged.slice(1 - LOG_LINES), { at: this.now, text }];
    this.onLog?.(text);
  }

  snapshot(): Snapshot<Simulation> {
    return new Snapshot(this, [this.workload]);
  }

  /** Switches to a workload that has the same past as the current one. */
  adopt(workload: Workload): void {
    if (workload === this.workload && this.jobs.length > 0) return;
    this.workload = workload;
    for (const job of this.jobs) if (job.state === 'pending') this.cancelAlarm(job);
    this.jobs.length = Math.min(this.jobs.length, workload.jobs.length);
    workload.jobs.forEach((plan, id) => {
      if (id < this.jobs.length && this.jobs[id].state !== 'pending') return;
      this.jobs[id] = createJob(plan, id);
      this.setAlarm(this.jobs[id], plan.arrive);
    });
  }

  private decide(): void {
    for (let alarm = this.alarms.lowest; alarm && alarm.value === this.now; alarm = this.alarms.lowest) {
      this.enter(this.jobs[alarm.rank]);
    }
    const { events } = this.workload;
    while (this.nextEvent < events.length && events[this.nextEvent].at === this.now) {
      this.apply(events[this.nextEvent++]);
    }
    if (!this.running || this.needResched) this.startTurn();
    if ((this.running && this.turn === 0) || this.marks.length > 0) {
      this.decidedBefore = this.decidedAt;
      this.decidedAt = this.now;
    }
  }

  private startTurn(): void {
    const { scheduler } = this;
    const job = this.count > 0 ? scheduler.pick(this) : undefined;
    this.running = this.fault ? undefined : job;
    this.turn = 0;
    if (job) this.granted = inTicks(scheduler.slice?.(job, this) ?? 1);
    else if (this.marks.length > 0) scheduler.idle?.(this);
    this.needResched = false;
  }

  private endBurst(job: Job): void {
    if (job.cpu === job.work) this.leave(job, 'finish');
    else if (job.sleep === 0) this.yield(job);
    else {
      this.leave(job, 'sleep');
      this.setAlarm(job, this.now + job.sleep);
    }
    startNextBurst(job, this.workload.jobs[job.id]);
  }

  private yield(job: Job): void {
    // The turn ends whatever the answer, but a kernel does its accounts when it is asked.
    if (this.turn < this.granted) this.scheduler.turnIsOver?.(job, this);
    this.change(job, 'yield', job.state, job.weight);
    this.resched();
  }

  private apply(event: PlannedEvent): void {
    const job = this.jobs[event.job];
    if (hasExited(job)) return;
    if (event.action === 'reweigh') this.reweigh(job, event.weight);
    else if (event.action === 'kill') this.leave(job, 'kill');
    else if (event.action === 'wake' && !isRunnable(job)) this.enter(job);
    else if (event.action === 'sleep' && isRunnable(job)) this.leave(job, 'sleep');
    else if (event.action === 'sleep') this.cancelAlarm(job);
  }

  private enter(job: Job): void {
    const how = job.state === 'pending' ? 'arrive' : 'wake';
    this.cancelAlarm(job);
    this.change(job, how, 'runnable', job.weight);
    job.joinedAt = this.now;
    job.cpuAtJoin = job.cpu;
    this.scheduler.enqueue?.(job, this, how);
    if (this.running && !this.needResched && this.scheduler.preempts?.(job, this)) this.resched();
  }

  private leave(job: Job, how: Departure): void {
    const wasRunnable = isRunnable(job);
    this.cancelAlarm(job);
    this.change(job, how, STATE_AFTER[how], job.weight);
    job.leftAt = this.now;
    if (wasRunnable) job.runnableFor += this.now - job.joinedAt;
    if (how !== 'sleep') this.exits++;
    if (job === this.running) this.running = undefined;
    if (wasRunnable) this.scheduler.dequeue?.(job, this, how);
    else this.scheduler.forget?.(job, this);
  }

  private reweigh(job: Job, weight: number): void {
    const oldWeight = job.weight;
    this.change(job, 'reweigh', job.state, weight);
    this.scheduler.reweigh?.(job, this, oldWeight);
  }

  /** Every change of state or weight passes through here, so that n, W and the ledger stay true. */
  private change(job: Job, kind: Mark['kind'], state: JobState, weight: number): void {
    const was = Number(isRunnable(job));
    const is = Number(state === 'runnable');
    const oldLoad = this.load;
    this.count += is - was;
    this.listed = undefined;
    this.load += is * weight - was * job.weight;
    this.ledger.beforeChange(job, this.now, this.load);
    this.marks.push({ at: this.now, job: job.id, kind, oldState: job.state, oldWeight: job.weight, weight, oldLoad });
    job.state = state;
    job.weight = weight;
  }

  private setAlarm(job: Job, at: number): void {
    job.alarm = { value: at, rank: job.id, slot: 0 };
    this.alarms.insert(job.alarm);
  }

  private cancelAlarm(job: Job): void {
    if (job.alarm) this.alarms.remove(job.alarm);
    job.alarm = undefined;
  }
}
