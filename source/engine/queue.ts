import { compare } from './compare.ts';
import { type Group, isRunnable, type Job } from './job.ts';
import type { Cpu, Scheduler } from './scheduler.ts';

/** What all the queues of a run have in common. */
export type Machine = Pick<
  Cpu,
  | 'now'
  | 'competitors'
  | 'picks'
  | 'stamina'
  | 'untilStop'
  | 'hasDrawn'
  | 'fault'
  | 'random'
  | 'resched'
  | 'halt'
  | 'log'
>;

/** The root's queue or a group's, with the scheduler that orders it. */
export class Queue implements Cpu {
  readonly jobs: Job[] = [];
  running: Job | undefined = undefined;
  isActive: boolean;
  turn = 0;
  /** The least that it, or any queue below it, has granted the turn. */
  grant = 1;
  count = 0;
  load = 0;
  /** The members that its policy has: the runnable ones, and any that it has delayed. */
  size = 0;
  /** The runnable jobs at any depth below it, and those of them that no group on the way has throttled. */
  busy = 0;
  ready = 0;
  /** When its policy was last told that it was idle. */
  idledAt = -1;
  readonly scheduler: Scheduler;
  private listed: Job[] | undefined = undefined;

  constructor(
    private readonly machine: Machine,
    readonly group: Group | undefined,
    readonly parent: Queue | undefined,
    createScheduler: (cpu: Cpu) => Scheduler,
  ) {
    this.isActive = !group;
    this.scheduler = createScheduler(this);
  }

  get granted(): number {
    return this.isActive && this.parent ? this.parent.granted : this.grant;
  }

  get runnable(): readonly Job[] {
    this.listed ??= this.jobs.filter(isRunnable);
    return this.listed;
  }

  get isThrottled(): boolean {
    const { group, parent } = this;
    return group !== undefined && (group.quota.isThrottled || parent?.isThrottled === true);
  }

  get share(): number {
    const { group, parent } = this;
    if (!group || !parent) return 1;
    return (parent.share * group.weight) / (parent.load + (isRunnable(group) ? 0 : group.weight));
  }

  /** A member's state or weight is about to change. */
  recount(member: Job, willBeRunnable: boolean, weight: number): void {
    const was = isRunnable(member) ? 1 : 0;
    const is = willBeRunnable ? 1 : 0;
    this.count += is - was;
    this.load += is * weight - was * member.weight;
    this.listed = undefined;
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

  /** Off the running path there is no turn to end: the queue picks anew when it is next chosen. */
  resched(): void {
    if (this.isActive) this.machine.resched();
  }

  get now(): number {
    return this.machine.now;
  }

  get competitors(): number {
    return this.machine.competitors;
  }

  get picks(): number {
    return this.machine.picks;
  }

  get untilStop(): number {
    return this.machine.untilStop;
  }

  get hasDrawn(): boolean {
    return this.machine.hasDrawn;
  }

  get fault(): Error | undefined {
    return this.machine.fault;
  }

  stamina(member: Job): number {
    return this.machine.stamina(member);
  }

  random(): number {
    return this.machine.random();
  }

  halt(fault: Error): void {
    this.machine.halt(fault);
  }

  log(text: string): void {
    this.machine.log(text);
  }
}
