import { compare } from '../engine/compare.ts';
import { byValue, Heap, type HeapItem } from '../engine/heap.ts';
import type { Job } from '../engine/job.ts';
import type { Cpu, Entrance } from '../engine/scheduler.ts';
import { fixed, short, signed } from '../text/numbers.ts';
import type { Column, CounterGauge, ExplainedScheduler, Policy, Reading } from './policy.ts';
import { advanceVruntime, type Counter, rebase, virtual } from './shared/counter.ts';
import { HZ, timeOption } from './shared/options.ts';
import { entered, preempted, uncontested, WEIGHT_COLUMNS, wonAgainst } from './shared/phrases.ts';

type Options = { latency: number; granularity: number; wakeup: number; hz: number };

/** A job's vruntime. Its rank is the order in which it was queued. */
interface Entity extends Counter, HeapItem {
  value: number;
  rank: number;
  readonly job: Job;
  placement: Placement;
}

/** How a job last came in: min_vruntime then, its distance from that, and its contest with the running job. */
interface Placement {
  readonly how: Entrance;
  readonly minVruntime: number;
  readonly offset: number;
  contest?: { readonly rival: Job; readonly lead: number; readonly needed: number; readonly won: boolean };
}

/** Why a timer tick ended a turn: the time run, or the lead in vruntime, was more than the slice. */
interface Expiry {
  readonly job: Job;
  readonly what: 'time' | 'lead';
  readonly amount: number;
  readonly slice: number;
}

/**
 * CFS as in Linux 6.1. Unlike the book's, it ends turns only on timer ticks, makes new jobs pay a slice in advance,
 * gives sleepers some credit, and lets a job that wakes far enough behind take the CPU at once.
 */
class LinuxCfs implements ExplainedScheduler {
  readonly rule = 'the lowest vruntime runs';
  minVruntime = 0;
  private readonly entities: Entity[] = [];
  private readonly waiting = new Heap<Entity>();
  private current: Entity | undefined = undefined;
  /** The buddies: a job that has just preempted, and the job that it preempted. */
  private next: Entity | undefined = undefined;
  private last: Entity | undefined = undefined;
  private queued = 0;
  private expiry: Expiry | undefined = undefined;
  private favoured: 'next' | 'last' | undefined = undefined;

  constructor(
    private readonly cpu: Cpu,
    private readonly options: Options,
  ) {}

  pick(): Job | undefined {
    if (this.current) this.insert(this.current);
    const { lowest } = this.waiting;
    if (!lowest) return undefined;
    const chosen = this.buddy(lowest) ?? lowest;
    this.favoured = chosen === lowest ? undefined : chosen === this.next ? 'next' : 'last';
    this.waiting.remove(chosen);
    this.clearBuddies(chosen);
    this.current = chosen;
    return chosen.job;
  }

  /** The buddy that may run in place of the lowest, if there is one. */
  private buddy(lowest: Entity): Entity | undefined {
    return this.ifClose(this.next, lowest) ?? this.ifClose(this.last, lowest);
  }

  private ifClose(buddy: Entity | undefined, lowest: Entity): Entity | undefined {
    return buddy && compare(buddy.value, lowest.value + this.wakeupGap(lowest.job)) <= 0 ? buddy : undefined;
  }

  charge(job: Job): void {
    advanceVruntime(this.entities[job.id], job);
    this.updateMinVruntime();
    this.expiry = undefined;
  }

  turnIsOver(job: Job): boolean {
    this.expiry = this.cpu.now % (1000 / this.options.hz) === 0 ? this.checkTick(job) : undefined;
    return this.expiry !== undefined;
  }

  /** At a timer tick: the reason to end the turn, if there is one. */
  private checkTick(job: Job): Expiry | undefined {
    const { turn } = this.cpu;
    const { lowest } = this.waiting;
    if (!lowest) return undefined;
    const slice = this.slice(job);
    if (compare(turn, slice) > 0) return { job, what: 'time', amount: turn, slice };
    const vruntime = this.vruntime(job);
    const isFarAhead = turn >= this.options.granularity && compare(vruntime, lowest.value + slice) > 0;
    return isFarAhead ? { job, what: 'lead', amount: vruntime - lowest.value, slice } : undefined;
  }

  enqueue(job: Job, how: Entrance): void {
    const value = this.place(job, how);
    const placement = { how, minVruntime: this.minVruntime, offset: value - this.minVruntime, contest: undefined };
    const entity = { value, rank: 0, slot: 0, base: value, ms: 0, job, placement };
    this.entities[job.id] = entity;
    this.insert(entity);
    if (this.current && !this.cpu.needResched) this.checkPreempt(entity, this.current);
  }

  /** A new job starts one slice in debt. A sleeper keeps its vruntime, but no more credit than half the latency. */
  private place(job: Job, how: Entrance): number {
    if (how === 'arrive') return this.minVruntime + virtual(this.slice(job), job.weight);
    return Math.max(this.vruntime(job), this.minVruntime - this.options.latency / 2);
  }

  private checkPreempt(newcomer: Entity, current: Entity): void {
    const needed = this.wakeupGap(newcomer.job);
    const won = compare(current.value, newcomer.value + needed) > 0;
    newcomer.placement.contest = { rival: current.job, lead: current.value - newcomer.value, needed, won };
    if (!won) return;
    this.cpu.needResched = true;
    this.next = newcomer;
    if (compare(this.cpu.runnable, this.options.latency / this.options.granularity) >= 0) this.last = current;
  }

  dequeue(job: Job): void {
    const entity = this.entities[job.id];
    if (entity === this.current) this.current = undefined;
    else this.waiting.remove(entity);
    this.clearBuddies(entity);
    this.updateMinVruntime();
  }

  reweigh(job: Job): void {
    rebase(this.entities[job.id]);
    if (job.state === 'runnable') this.cpu.needResched = true;
  }

  private get period(): number {
    return Math.max(this.options.latency, this.cpu.runnable * this.options.granularity);
  }

  private slice(job: Job): number {
    return Math.max((this.period * job.weight) / this.cpu.load, this.options.granularity);
  }

  private wakeupGap(job: Job): number {
    return virtual(this.options.wakeup, job.weight);
  }

  private updateMinVruntime(): void {
    const lowest = Math.min(this.current?.value ?? Infinity, this.waiting.lowest?.value ?? Infinity);
    if (lowest > this.minVruntime && lowest < Infinity) this.minVruntime = lowest;
  }

  private insert(entity: Entity): void {
    entity.rank = this.queued++;
    this.waiting.insert(entity);
  }

  private clearBuddies(entity: Entity): void {
    if (this.next === entity) this.next = undefined;
    if (this.last === entity) this.last = undefined;
  }

  private vruntime(job: Job): number {
    return this.entities[job.id].value;
  }

  // The rest explains the above.

  why(job: Job): string {
    const { turn, load } = this.cpu;
    const { lowest, items } = this.waiting;
    if (!lowest) return `${job.name} runs: it is alone, so no timer tick ends its turn.`;
    if (turn > 0) {
      const share = `max(${short(this.period)} × ${job.weight}/${load}, ${this.options.granularity})`;
      const used = `it has run ${turn} ms, and its slice is ${share} = ${short(this.slice(job))} ms`;
      return `${job.name} keeps the CPU: ${used}. The timer checks every ${1000 / this.options.hz} ms.`;
    }
    const won = this.favoured
      ? `is within ${short(this.wakeupGap(lowest.job))} of ${lowest.job.name}'s ${short(lowest.value)}, and it is marked ${this.favoured}`
      : wonAgainst(this.vruntime(job), items, 'lowest', 'It was queued first');
    return `${job.name} runs: its vruntime ${short(this.vruntime(job))} ${won}.${this.whyExpired()}`;
  }

  private whyExpired(): string {
    if (!this.expiry) return '';
    const { job, what, amount, slice } = this.expiry;
    const excess = what === 'time' ? `${amount} ms run` : `a vruntime lead of ${short(amount)}`;
    return ` The timer tick ended ${job.name}'s turn: ${excess} > slice ${short(slice)}.`;
  }

  whyPlaced(job: Job): string {
    const { how, minVruntime, offset, contest } = this.entities[job.id].placement;
    const floor = `min_vruntime ${short(minVruntime)}`;
    const own = `its own vruntime, ${short(minVruntime + offset)}`;
    const credit = offset < 0 ? `${floor} - credit ${short(-offset)}` : own;
    const start = `${entered(job, how)} with ${how === 'arrive' ? `${floor} + start debit ${short(offset)}` : credit}.`;
    if (!contest) return `${start} ${uncontested(this.cpu, job)}`;
    const { rival, lead, needed, won } = contest;
    if (won)
      return `${start} ${preempted(this.cpu, job, rival, `it was ${short(lead)} below, which is over ${short(needed)}`)}`;
    const gap =
      lead < 0
        ? `${short(-lead)} above, not over ${short(needed)} below`
        : `${short(lead)} below, not over ${short(needed)}`;
    return `${start} It did not preempt ${rival.name}: it was ${gap}.`;
  }

  order(a: Job, b: Job): number {
    const { lowest } = this.waiting;
    const buddy = lowest && this.buddy(lowest);
    return Number(b === buddy?.job) - Number(a === buddy?.job) || byValue(this.entities[a.id], this.entities[b.id]);
  }

  columns(): Column[] {
    const placed = (job: Job): string => {
      const { how, offset } = this.entities[job.id].placement;
      if (how === 'arrive') return `debit ${signed(offset)}`;
      return offset < 0 ? `credit ${signed(offset)}` : 'as it was';
    };
    return [
      { ...WEIGHT_COLUMNS[0], optional: true },
      WEIGHT_COLUMNS[1],
      { title: 'slice', cell: (job) => (job.state === 'runnable' ? fixed(this.slice(job)) : ''), optional: true },
      { title: 'placed', cell: placed },
      { title: 'vruntime', cell: (job) => fixed(this.vruntime(job), 2), barred: true },
    ];
  }

  gauge(): CounterGauge {
    const step = (job: Job): number => virtual(this.slice(job), job.weight);
    const reference = { name: 'min_vruntime', value: this.minVruntime };
    return { kind: 'counter', name: 'vruntime', value: (job) => this.vruntime(job), step, reference };
  }

  counters(): Column[] {
    return [{ title: 'vruntime', cell: (job) => short(this.vruntime(job), 3) }];
  }

  readings(): Reading[] {
    return [{ name: 'min_vruntime', value: this.minVruntime }];
  }
}

export const linuxCfs: Policy<Options> = {
  name: 'linux-cfs',
  summary: 'CFS as in Linux 6.1: timer ticks, start debit, wake-up preemption.',
  options: {
    latency: timeOption('the time in which every job should get a turn', 24, 'sched_latency'),
    granularity: timeOption('the shortest slice', 3, 'min_granularity'),
    wakeup: { ...timeOption('the lead that a waking job needs to preempt', 4, 'wakeup_granularity'), min: 0 },
    hz: HZ,
  },
  newcomers: { fixed: "Linux's CFS has one rule: a new job starts a slice above min_vruntime." },
  pace: ({ latency, granularity }) => Math.max((2 * latency) / 3, granularity, 4),
  create: (cpu, options) => new LinuxCfs(cpu, options),
};
