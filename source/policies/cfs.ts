import { compare } from '../engine/compare.ts';
import type { Job } from '../engine/job.ts';
import type { Cpu, Entrance } from '../engine/scheduler.ts';
import { fixed, short } from '../text/numbers.ts';
import type { Column, CounterGauge, ExplainedScheduler, Monopoly, Policy, Reading } from './policy.ts';
import { advanceVruntime, virtual } from './shared/counter.ts';
import { CounterQueue } from './shared/counter-queue.ts';
import { findMonopoly } from './shared/monopoly.ts';
import { JOIN_MIN, JOIN_ZERO, timeOption } from './shared/options.ts';
import { placedByFloor, WEIGHT_COLUMNS, wonAgainst } from './shared/phrases.ts';

type Options = { latency: number; granularity: number; join: 'zero' | 'min' };

/** A slice in whole ticks: the nearest, halves up, at least 1. */
function inTicks(slice: number): number {
  const whole = Math.floor(slice);
  return Math.max(1, compare(slice, whole + 0.5) < 0 ? whole : whole + 1);
}

/**
 * The book's Completely Fair Scheduler: the job with the lowest vruntime runs for its weight's share of `latency`.
 * A heavier job's vruntime grows more slowly.
 */
class Cfs implements ExplainedScheduler {
  readonly rule = 'the lowest vruntime runs';
  private readonly queue: CounterQueue;
  /** The running job's slice, and the weights that it was fixed from. */
  private readonly grant = { ticks: 0, weight: 0, load: 0 };

  constructor(
    private readonly cpu: Cpu,
    private readonly options: Options,
  ) {
    this.queue = new CounterQueue(cpu);
  }

  pick(): Job | undefined {
    const job = this.queue.takeLowest();
    if (!job) return undefined;
    this.grant.weight = job.weight;
    this.grant.load = this.cpu.load;
    this.grant.ticks = inTicks(this.slice(job.weight, this.cpu.load));
    return job;
  }

  private slice(weight: number, load: number): number {
    return Math.max((this.options.latency * weight) / load, this.options.granularity);
  }

  charge(job: Job): void {
    advanceVruntime(this.queue.of(job), job);
  }

  turnIsOver(): boolean {
    return this.cpu.turn >= this.grant.ticks;
  }

  /** A new job brings a vruntime of 0, and a sleeper the one it had. */
  enqueue(job: Job, how: Entrance): void {
    const own = this.vruntime(job);
    this.queue.insert(job, how, this.options.join === 'min' ? Math.max(own, this.queue.floor) : own);
  }

  dequeue(job: Job): void {
    this.queue.remove(job);
  }

  /** The vruntime stays, and grows at the new rate from here. */
  reweigh(job: Job): void {
    this.queue.reset(job, this.vruntime(job));
  }

  private vruntime(job: Job): number {
    return this.queue.of(job).value;
  }

  // The rest explains the above.

  why(job: Job): string {
    if (this.cpu.turn > 0) {
      const rate = `1024/${job.weight} = ${short(virtual(1, job.weight), 3)}`;
      const used = `${this.cpu.turn} ms of its ${this.grant.ticks} ms slice are used`;
      return `${job.name} keeps the CPU: ${used}, and each adds ${rate} to its vruntime. ${this.sliceArithmetic()}`;
    }
    const won = wonAgainst(this.vruntime(job), this.queue.waiting.items, 'lowest', 'It is listed first');
    return `${job.name} runs: its vruntime ${short(this.vruntime(job))} ${won}. ${this.sliceArithmetic()}`;
  }

  private sliceArithmetic(): string {
    const { latency, granularity } = this.options;
    const { ticks, weight, load } = this.grant;
    const share = (latency * weight) / load;
    const raised = share < granularity ? `, raised to the granularity, ${granularity} ms` : '';
    const rounded = ticks === this.slice(weight, load) ? '' : `, run as ${ticks}`;
    return `Slice: ${latency} × ${weight}/${load} = ${short(share)} ms${raised}${rounded}.`;
  }

  whyPlaced(job: Job): string {
    const { running, turn } = this.cpu;
    const waits = running && running !== job && turn > 0 && job.joinedAt === this.cpu.now;
    const placed = placedByFloor(this.queue.of(job), 'vruntime', this.options.join);
    return waits ? `${placed} It waits for ${running.name}'s slice to end.` : placed;
  }

  monopoly(): Monopoly | undefined {
    const turn = (job: Job): number => inTicks(this.slice(job.weight, this.cpu.load));
    const rate = (job: Job): number => virtual(1, job.weight);
    return findMonopoly(this.cpu, this.queue, { counter: 'vruntime', turn, rate }, this.grant.ticks);
  }

  order(a: Job, b: Job): number {
    return this.queue.order(a, b);
  }

  columns(): Column[] {
    const { cpu, grant } = this;
    const slice = (job: Job): string => {
      if (job.state !== 'runnable') return '';
      return fixed(job === cpu.running ? this.slice(grant.weight, grant.load) : this.slice(job.weight, cpu.load), 2);
    };
    return [
      ...WEIGHT_COLUMNS,
      { title: 'slice', cell: slice },
      { title: 'vruntime', cell: (job) => fixed(this.vruntime(job), 2), barred: true },
    ];
  }

  gauge(): CounterGauge {
    const step = (job: Job): number => virtual(this.slice(job.weight, this.cpu.load), job.weight);
    return { kind: 'counter', name: 'vruntime', value: (job) => this.vruntime(job), step };
  }

  counters(): Column[] {
    return [{ title: 'vruntime', cell: (job) => short(this.vruntime(job), 3) }];
  }

  readings(): Reading[] {
    return [];
  }
}

export const cfs: Policy<Options> = {
  name: 'cfs',
  summary: "The book's CFS: the lowest vruntime runs for its share of the latency.",
  options: {
    latency: timeOption('the time in which every job should get a turn', 48, 'sched_latency'),
    granularity: timeOption('the shortest slice', 6, 'min_granularity'),
    join: {
      kind: 'choice',
      about: 'the vruntime of a job that joins or wakes',
      default: 'min',
      choices: [JOIN_ZERO, JOIN_MIN],
    },
  },
  newcomers: { option: 'join' },
  pace: ({ latency, granularity }) => Math.max(latency / 3, granularity, 4),
  create: (cpu, options) => new Cfs(cpu, options),
};
