import type { Job } from '../engine/job.ts';
import type { Cpu, Entrance } from '../engine/scheduler.ts';
import { fixed, short } from '../text/numbers.ts';
import type { Column, CounterGauge, ExplainedScheduler, Monopoly, Policy, Reading } from './policy.ts';
import { advanceCounter, type Counter, rebase } from './shared/counter.ts';
import { CounterQueue } from './shared/counter-queue.ts';
import { findMonopoly } from './shared/monopoly.ts';
import { JOIN_MIN, JOIN_ZERO, QUANTUM } from './shared/options.ts';
import { entered, placedByFloor, wonAgainst } from './shared/phrases.ts';

type Options = { quantum: number; join: 'zero' | 'min' | 'global' };

/** The stride of a job with one ticket. */
const STRIDE1 = 10_000;

const strideOf = (job: Job): number => STRIDE1 / job.weight;

/**
 * Stride scheduling: the job with the lowest pass runs for a quantum, and its pass grows by its stride.
 * More tickets mean a shorter stride, and so more turns.
 */
class Stride implements ExplainedScheduler {
  readonly rule = 'the lowest pass runs';
  private readonly queue: CounterQueue;
  /** For `join=global` only: the pass of an imaginary job that holds every ticket and always runs. */
  private readonly globalPass: Counter = { value: 0, base: 0, ms: 0 };
  /** How far each sleeper stood from the global pass when it left. */
  private readonly remain: number[] = [];

  constructor(
    private readonly cpu: Cpu,
    private readonly options: Options,
  ) {
    this.queue = new CounterQueue(cpu);
  }

  pick(): Job | undefined {
    return this.queue.takeLowest();
  }

  charge(job: Job): void {
    const { quantum } = this.options;
    // Over a whole quantum, this is the book's `pass += stride`.
    advanceCounter(this.queue.of(job), STRIDE1, job.weight * quantum);
    advanceCounter(this.globalPass, STRIDE1, this.cpu.load * quantum);
  }

  turnIsOver(): boolean {
    return this.cpu.turn >= this.options.quantum;
  }

  enqueue(job: Job, how: Entrance): void {
    rebase(this.globalPass);
    this.queue.insert(job, how, this.place(job, how));
  }

  /** What pass does a newcomer get? A new job brings 0, and a sleeper the pass it had. */
  private place(job: Job, how: Entrance): number {
    switch (this.options.join) {
      case 'zero':
        return this.pass(job);
      case 'min':
        return Math.max(this.pass(job), this.queue.floor);
      case 'global':
        return this.globalPass.value + (how === 'arrive' ? strideOf(job) : this.remain[job.id]);
    }
  }

  dequeue(job: Job): void {
    rebase(this.globalPass);
    this.remain[job.id] = this.pass(job) - this.globalPass.value;
    this.queue.remove(job);
  }

  reweigh(job: Job, oldWeight: number): void {
    rebase(this.globalPass);
    let pass = this.pass(job);
    if (this.options.join === 'global') {
      const ratio = oldWeight / job.weight;
      if (job.state === 'asleep') this.remain[job.id] *= ratio;
      else pass = this.globalPass.value + (pass - this.globalPass.value) * ratio;
    }
    this.queue.reset(job, pass);
  }

  private pass(job: Job): number {
    return this.queue.of(job).value;
  }

  // The rest explains the above.

  why(job: Job): string {
    const { turn } = this.cpu;
    const { quantum } = this.options;
    const pass = short(this.pass(job));
    if (turn > 0) {
      const step = `${short(strideOf(job))} / ${quantum} = ${short(strideOf(job) / quantum)}`;
      return `${job.name} keeps the CPU: ${turn} ms of its ${quantum} ms quantum are used. Each adds ${step} to its pass.`;
    }
    const won = wonAgainst(this.pass(job), this.queue.waiting.items, 'lowest', 'It is listed first');
    const sum = `${pass} + ${short(strideOf(job))} = ${short(this.pass(job) + strideOf(job))}`;
    return `${job.name} runs: its pass ${pass} ${won}. ${sum}.`;
  }

  whyPlaced(job: Job): string {
    const entry = this.queue.of(job);
    if (this.options.join !== 'global') return placedByFloor(entry, 'pass', this.options.join);
    const offset = entry.entrance === 'arrive' ? 'one stride' : `the ${short(this.remain[job.id])} that it saved`;
    return `${entered(job, entry.entrance)} with pass ${short(entry.placed)}: the global pass plus ${offset}.`;
  }

  monopoly(): Monopoly | undefined {
    const { quantum, join } = this.options;
    // The global pass is where a job belongs by definition, so starting from it is no head start.
    if (join === 'global') return undefined;
    const rate = (job: Job): number => strideOf(job) / quantum;
    return findMonopoly(this.cpu, this.queue, { counter: 'pass', turn: () => quantum, rate }, quantum);
  }

  order(a: Job, b: Job): number {
    return this.queue.order(a, b);
  }

  columns(): Column[] {
    const { quantum, join } = this.options;
    const whole = this.cpu.jobs.every((job) => job.state === 'pending' || STRIDE1 % (job.weight * quantum) === 0);
    const format = (value: number): string => (whole && join !== 'global' ? short(value) : fixed(value, 2));
    return [
      { title: 'tickets', cell: (job) => String(job.weight) },
      { title: 'stride', cell: (job) => short(strideOf(job)) },
      { title: 'pass', cell: (job) => format(this.pass(job)), barred: true },
    ];
  }

  gauge(): CounterGauge {
    const reference = this.options.join === 'global' ? { name: 'global', value: this.globalPass.value } : undefined;
    return { kind: 'counter', name: 'pass', value: (job) => this.pass(job), step: strideOf, reference };
  }

  counters(): Column[] {
    return [{ title: 'pass', cell: (job) => short(this.pass(job), 3) }];
  }

  readings(): Reading[] {
    return this.options.join === 'global' ? [{ name: 'global pass', value: this.globalPass.value }] : [];
  }
}

export const stride: Policy<Options> = {
  name: 'stride',
  summary: 'The lowest pass runs, then grows by its stride, 10000 / tickets.',
  options: {
    quantum: QUANTUM,
    join: {
      kind: 'choice',
      about: 'the pass of a job that joins or wakes',
      default: 'zero',
      choices: [JOIN_ZERO, JOIN_MIN, { value: 'global', meaning: 'newcomers follow the global pass' }],
    },
  },
  newcomers: { option: 'join' },
  pace: ({ quantum }) => 4 * quantum,
  create: (cpu, options) => new Stride(cpu, options),
};
