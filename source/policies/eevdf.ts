import { compare } from '../engine/compare.ts';
import type { Job } from '../engine/job.ts';
import type { Cpu, Departure, Entrance } from '../engine/scheduler.ts';
import { SLICES } from '../engine/workload.ts';
import { fixed, short, signed } from '../text/numbers.ts';
import { names } from '../text/words.ts';
import type { Column, CounterGauge, ExplainedScheduler, Policy, Reading } from './policy.ts';
import { advanceVruntime, type Counter, setCounter, virtual } from './shared/counter.ts';
import { DeadlineTree, type TreeNode } from './shared/deadline-tree.ts';
import { HZ, timeOption } from './shared/options.ts';
import { entered, preempted, uncontested, WEIGHT_COLUMNS, wonAgainst } from './shared/phrases.ts';

type Options = { slice: number; hz: number };

/** A job's vruntime (`value`) and what else EEVDF keeps for it. */
interface Entity extends Counter, TreeNode<Entity> {
  value: number;
  deadline: number;
  weight: number;
  readonly job: Job;
  /** V - v when it last left the queue. */
  savedLag: number;
  /** Asleep, but kept in the queue until it has worked off the CPU time that it got in advance. */
  delayed: boolean;
  placement: Placement | undefined;
}

/** How a job last came in, and what became of its claim on the CPU. */
interface Placement {
  readonly how: Entrance;
  readonly vruntime: number;
  readonly deadline: number;
  readonly lag: number;
  readonly rival: Job | undefined;
  readonly verdict: Verdict;
  /** Whom a pick would have chosen instead. */
  readonly chosen: Job | undefined;
}

type Verdict = 'no contest' | 'preempts' | 'shorter slice' | 'not eligible' | 'protected' | 'later deadline';

/**
 * Earliest Eligible Virtual Deadline First, as in Linux 6.12. V is the queue's weighted mean vruntime, and a job's lag
 * is V - v. Only jobs that have not had more than their share (v <= V) are eligible, and of those the one with the
 * earliest deadline runs. A short slice brings the deadline nearer without changing the share.
 */
export class Eevdf implements ExplainedScheduler {
  readonly rule = 'the earliest eligible deadline runs';
  private readonly entities: Entity[] = [];
  /** The queue, but for the running job. */
  private readonly tree = new DeadlineTree<Entity>();
  private current: Entity | undefined = undefined;
  /** Whether the running job may finish its slice, for as long as it stays eligible. */
  private isProtected = false;
  private lastV = 0;
  private ended: { readonly job: Job; readonly why: 'reached its deadline' | 'was no longer eligible' } | undefined =
    undefined;

  constructor(
    private readonly cpu: Cpu,
    private readonly options: Options,
  ) {}

  get V(): number {
    const { current, load } = this;
    if (load === 0) return this.lastV;
    return ((this.tree.root?.weightedSum ?? 0) + (current ? current.weight * current.value : 0)) / load;
  }

  /** The weight of the queue, delayed jobs included. */
  private get load(): number {
    return (this.tree.root?.totalWeight ?? 0) + (this.current?.weight ?? 0);
  }

  /** V, or the lowest vruntime if rounding has put V below it: somebody must be eligible. */
  private get eligibleUpTo(): number {
    return Math.max(this.V, Math.min(this.tree.root?.lowestValue ?? Infinity, this.current?.value ?? Infinity));
  }

  private isEligible(entity: Entity): boolean {
    return compare(entity.value, this.eligibleUpTo) <= 0;
  }

  /** Whom a pick would choose. */
  private choose(): Entity | undefined {
    const { current } = this;
    const best = this.tree.earliest(this.eligibleUpTo);
    if (!current || !this.isEligible(current)) return best;
    return this.isProtected || !best || compare(current.deadline, best.deadline) < 0 ? current : best;
  }

  pick(): Job | undefined {
    let chosen = this.choose();
    for (; chosen?.delayed; chosen = this.choose()) this.endDelay(chosen);
    if (chosen && chosen !== this.current) {
      this.tree.remove(chosen);
      if (this.current) this.tree.insert(this.current);
      this.current = chosen;
      this.isProtected = true;
    }
    return chosen?.job;
  }

  charge(job: Job): void {
    advanceVruntime(this.entities[job.id], job);
    this.ended = undefined;
  }

  turnIsOver(job: Job): boolean {
    return this.cpu.now % this.timerTick === 0 && this.update(this.entities[job.id]);
  }

  /** Renews the running job's deadline if it has reached it, and says whether its turn is over. */
  private update(current: Entity): boolean {
    const { job } = current;
    const renewed = compare(current.value, current.deadline) >= 0;
    if (renewed) {
      current.deadline = current.value + this.virtualSlice(job);
      this.isProtected = false;
    }
    const over = this.tree.root !== undefined && (renewed || (!this.isProtected && !this.isEligible(current)));
    if (over) this.ended ??= { job, why: renewed ? 'reached its deadline' : 'was no longer eligible' };
    return over;
  }

  enqueue(job: Job, how: Entrance): void {
    if (this.current && this.update(this.current)) this.cpu.needResched = true;
    this.entities[job.id] ??= createEntity(job);
    const entity = this.entities[job.id];
    if (!entity.delayed) this.place(entity, how);
    else if (compare(this.V, entity.value) > 0) {
      this.endDelay(entity);
      this.place(entity, how);
    }
    entity.delayed = false;
    const { value: vruntime, deadline } = entity;
    const verdict = this.checkPreempt(entity);
    const chosen = verdict === 'later deadline' ? this.choose()?.job : undefined;
    entity.placement = { how, vruntime, deadline, lag: this.V - vruntime, rival: this.current?.job, verdict, chosen };
  }

  /** Joining moves V toward the newcomer, so its lag is enlarged to come out as it was saved. */
  private place(entity: Entity, how: Entrance): void {
    const { V, load } = this;
    setCounter(entity, load === 0 ? V : V - (entity.savedLag * (load + entity.weight)) / load);
    entity.deadline = entity.value + this.virtualSlice(entity.job) / (how === 'arrive' ? 2 : 1);
    this.tree.insert(entity);
  }

  /** Ends the running job's turn if a pick would choose the newcomer, and says why or why not. */
  private checkPreempt(newcomer: Entity): Verdict {
    const { current } = this;
    if (!current || this.cpu.needResched) return 'no contest';
    if (!this.isEligible(newcomer)) return 'not eligible';
    const isShorter = this.slice(newcomer.job) < this.slice(current.job);
    const isEarlier = compare(newcomer.deadline, current.deadline) < 0;
    const overrides = this.isProtected && isShorter && (isEarlier || !this.isEligible(current));
    if (overrides) this.isProtected = false;
    const chosen = this.choose();
    if (chosen !== newcomer) return chosen === current && this.isProtected ? 'protected' : 'later deadline';
    this.cpu.needResched = true;
    return overrides ? 'shorter slice' : 'preempts';
  }

  dequeue(job: Job, how: Departure): void {
    const entity = this.entities[job.id];
    if (entity === this.current) {
      this.update(entity);
      this.ended = undefined;
      this.current = undefined;
      this.tree.insert(entity);
    }
    if (how === 'sleep' && !this.isEligible(entity)) entity.delayed = true;
    else this.leave(entity);
  }

  forget(job: Job): void {
    if (this.entities[job.id].delayed) this.leave(this.entities[job.id]);
  }

  private leave(entity: Entity): void {
    this.lastV = this.V;
    entity.savedLag = this.clampedLag(entity);
    entity.delayed = false;
    this.tree.remove(entity);
  }

  /** A delayed job has worked off its debt. It earns no credit by sleeping on: the kernel's DELAY_ZERO. */
  private endDelay(entity: Entity): void {
    this.leave(entity);
    entity.savedLag = 0;
  }

  /** Lag and deadline are distances from V in virtual time, which a new weight stretches. */
  reweigh(job: Job, oldWeight: number): void {
    const entity = this.entities[job.id];
    const ratio = oldWeight / job.weight;
    if (!this.isQueued(entity)) {
      entity.savedLag *= ratio;
      entity.weight = job.weight;
      return;
    }
    const { V } = this;
    const lag = this.clampedLag(entity);
    if (entity !== this.current) this.tree.remove(entity);
    setCounter(entity, V - ratio * lag);
    entity.deadline = V + ratio * (entity.deadline - V);
    entity.weight = job.weight;
    if (entity !== this.current) this.tree.insert(entity);
    this.cpu.needResched = true;
  }

  private clampedLag(entity: Entity): number {
    const limit = virtual(Math.max(2 * this.slice(entity.job), this.timerTick), entity.weight);
    return Math.max(-limit, Math.min(limit, this.V - entity.value));
  }

  private isQueued(entity: Entity): boolean {
    return entity.delayed || entity.job.state === 'runnable';
  }

  private slice(job: Job): number {
    return job.slice ?? this.options.slice;
  }

  private virtualSlice(job: Job): number {
    return virtual(this.slice(job), job.weight);
  }

  private get timerTick(): number {
    return 1000 / this.options.hz;
  }

  // The rest explains the above.

  /** V - v for a job in the queue; for one that has left, the lag that it saved. */
  lag(job: Job): number {
    const entity = this.entities[job.id];
    return this.isQueued(entity) ? this.V - entity.value : entity.savedLag;
  }

  /** Where a job stands in the queue, if it is in it. */
  standing(job: Job): 'yes' | 'no' | 'delayed' | '' {
    const entity = this.entities[job.id];
    if (!entity || !this.isQueued(entity)) return '';
    if (entity.delayed) return 'delayed';
    return this.isEligible(entity) ? 'yes' : 'no';
  }

  why(job: Job): string {
    const { value, deadline } = this.entities[job.id];
    if (!this.tree.root) return `${job.name} runs: it is alone in the queue, so V follows its vruntime.`;
    if (this.cpu.turn > 0) {
      const reached = compare(value, deadline) >= 0 ? 'has reached' : 'is short of';
      const progress = `its vruntime ${short(value)} ${reached} its deadline ${short(deadline)}`;
      const best = this.isProtected ? this.tree.earliest(this.eligibleUpTo) : undefined;
      const isOvertaken = best && !best.delayed && compare(best.deadline, deadline) < 0;
      const shield = isOvertaken ? ` Its slice is protected, so ${best.job.name}'s earlier deadline waits.` : '';
      return `${job.name} keeps the CPU: ${progress}.${shield} The timer checks every ${this.timerTick} ms.`;
    }
    const rivals = this.cpu.jobs
      .filter((other) => other !== job && this.standing(other) === 'yes')
      .map((other) => ({ job: other, value: this.entities[other.id].deadline, rank: this.entities[other.id].rank }));
    const earlier = rivals.filter((rival) => compare(rival.value, deadline) < 0).map((rival) => rival.job);
    const eligible = `it is eligible (vruntime ${short(value)} <= V ${short(this.V)})`;
    const won =
      earlier.length > 0
        ? `it may finish its slice before ${names(earlier)}`
        : `its deadline ${short(deadline)} ${wonAgainst(deadline, rivals, 'earliest', 'It was queued first')}`;
    const ended = this.ended ? ` ${this.ended.job.name} ${this.ended.why}.` : '';
    return `${job.name} runs: ${eligible}, and ${rivals.length > 0 ? won : 'no other job is'}.${ended}`;
  }

  whyPlaced(job: Job): string {
    const { placement } = this.entities[job.id];
    if (!placement) return '';
    const { how, vruntime, deadline, lag } = placement;
    const at = how === 'arrive' ? `vruntime V = ${short(vruntime)}` : `lag ${signed(lag, 2)}`;
    const halved = how === 'arrive' ? " A new job's deadline is only half a slice away." : '';
    return `${entered(job, how)} with ${at}, deadline ${short(deadline)}. ${this.whyVerdict(job, placement)}${halved}`;
  }

  private whyVerdict(job: Job, { rival, verdict, chosen }: Placement): string {
    if (!rival || verdict === 'no contest')
      return uncontested(this.cpu, job, this.standing(job) === 'no' ? 'as it is not eligible' : undefined);
    const { name } = rival;
    switch (verdict) {
      case 'preempts':
        return preempted(this.cpu, job, rival, 'it had the earliest eligible deadline');
      case 'shorter slice':
        return preempted(this.cpu, job, rival, `its shorter slice lifted ${name}'s protection`);
      case 'not eligible':
        return `It did not preempt ${name}: with a negative lag it was not eligible.`;
      case 'protected':
        return `It did not preempt ${name}, which is protected until its slice ends.`;
      case 'later deadline':
        return `It did not preempt ${name}: ${chosen?.name}'s deadline came first.`;
    }
  }

  order(a: Job, b: Job): number {
    const first = this.entities[a.id];
    const second = this.entities[b.id];
    const eligibility = Number(this.isEligible(second)) - Number(this.isEligible(first));
    return eligibility || compare(first.deadline, second.deadline) || first.rank - second.rank;
  }

  columns(): Column[] {
    const deadline = (job: Job): string => (this.standing(job) ? fixed(this.entities[job.id].deadline, 2) : '');
    return [
      ...WEIGHT_COLUMNS.map((column) => ({ ...column, optional: true })),
      { title: 'slice', cell: (job) => short(this.slice(job)), optional: true },
      { title: 'vruntime', cell: (job) => fixed(this.entities[job.id].value, 2), barred: true },
      { title: 'lag', cell: (job) => signed(this.lag(job), 2) },
      { title: 'eligible', cell: (job) => this.standing(job) },
      { title: 'deadline', cell: deadline },
    ];
  }

  gauge(): CounterGauge {
    const value = (job: Job): number => this.entities[job.id].value;
    const step = (job: Job): number => virtual(Math.max(this.slice(job), this.timerTick), job.weight);
    return { kind: 'counter', name: 'vruntime', value, step, reference: { name: 'V', value: this.V } };
  }

  counters(): Column[] {
    return [
      { title: 'vruntime', cell: (job) => short(this.entities[job.id].value, 3) },
      { title: 'deadline', cell: (job) => short(this.entities[job.id].deadline, 3) },
    ];
  }

  readings(): Reading[] {
    return [{ name: 'V', value: this.V }];
  }
}

function createEntity(job: Job): Entity {
  return {
    value: 0,
    base: 0,
    ms: 0,
    deadline: 0,
    weight: job.weight,
    job,
    savedLag: 0,
    delayed: false,
    placement: undefined,
    rank: 0,
    parent: undefined,
    left: undefined,
    right: undefined,
    lowestValue: 0,
    totalWeight: 0,
    weightedSum: 0,
  };
}

export const eevdf: Policy<Options> = {
  name: 'eevdf',
  summary: 'Linux 6.12: of the jobs not ahead of their share, the earliest deadline runs.',
  options: {
    slice: { ...timeOption('the request of a job with no slice of its own', 2.8, 'base_slice'), ...SLICES },
    hz: HZ,
  },
  newcomers: { fixed: 'EEVDF has one rule: new jobs start at V, and sleepers keep their lag.' },
  pace: ({ slice, hz }) => 2 * Math.max(slice, 1000 / hz, 2),
  create: (cpu, options) => new Eevdf(cpu, options),
};
