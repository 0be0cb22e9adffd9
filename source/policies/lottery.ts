import type { Job } from '../engine/job.ts';
import { PythonRandom } from '../engine/random.ts';
import type { Cpu, Entrance } from '../engine/scheduler.ts';
import { percent } from '../text/numbers.ts';
import type { Column, ExplainedScheduler, Policy, Reading, TicketGauge } from './policy.ts';
import { QUANTUM } from './shared/options.ts';
import { entered } from './shared/phrases.ts';
import { TicketLine } from './shared/ticket-line.ts';

type Options = { quantum: number; draw: 'scale' | 'modulo'; skip: number };

/** The book's homework script draws a whole number below this. */
export const HOMEWORK_RANGE = 1_000_001;

/** Lottery scheduling: each turn goes to the holder of a ticket drawn at random. It remembers nothing of the past. */
export class Lottery implements ExplainedScheduler {
  readonly rule = 'the holder of the ticket drawn runs';
  /** The last draw: the random number, the ticket that it gave, and how many tickets there were. */
  readonly draw = { random: 0, ticket: 0, total: 0 };
  private readonly tickets = new TicketLine();
  private readonly random: PythonRandom;

  constructor(
    private readonly cpu: Cpu,
    private readonly options: Options,
  ) {
    this.random = new PythonRandom(cpu.seed, options.skip);
  }

  pick(): Job | undefined {
    if (this.cpu.load === 0) return undefined;
    return this.cpu.jobs[this.tickets.holder(this.drawTicket(this.cpu.load))];
  }

  private drawTicket(total: number): number {
    const { draw } = this;
    const u = this.random.next();
    draw.total = total;
    if (this.options.draw === 'scale') {
      draw.random = u;
      draw.ticket = Math.floor(u * total);
    } else {
      draw.random = Math.floor(u * HOMEWORK_RANGE);
      draw.ticket = draw.random % total;
    }
    return draw.ticket;
  }

  charge(): void {}

  turnIsOver(): boolean {
    return this.cpu.turn >= this.options.quantum;
  }

  enqueue(job: Job): void {
    this.tickets.add(job.id, job.weight);
  }

  dequeue(job: Job): void {
    this.tickets.add(job.id, -job.weight);
  }

  reweigh(job: Job, oldWeight: number): void {
    if (job.state === 'runnable') this.tickets.add(job.id, job.weight - oldWeight);
  }

  // The rest explains the above.

  why(job: Job): string {
    const { random, ticket, total } = this.draw;
    const { turn } = this.cpu;
    if (turn > 0) {
      return `${job.name} keeps the CPU: it won with ticket ${ticket}, and ${turn} ms of its ${this.options.quantum} ms quantum are used.`;
    }
    const draw =
      this.options.draw === 'scale' ? `floor(${enoughDigits(random, total)} × ${total})` : `${random} mod ${total}`;
    return `${job.name} runs: it holds ${this.holding(job)}, and ticket ${ticket} won. ${draw} = ${ticket}.`;
  }

  whyPlaced(job: Job): string {
    const how: Entrance = job.joinedAt === job.arrive ? 'arrive' : 'wake';
    return `${entered(job, how)}: a lottery has no counter to catch up.`;
  }

  order(a: Job, b: Job): number {
    return a.id - b.id;
  }

  columns(): Column[] {
    const chance = (job: Job): string => (job.state === 'runnable' ? percent(job.weight, this.cpu.load, 1) : '');
    return [
      { title: 'tickets', cell: (job) => String(job.weight) },
      { title: 'chance', cell: chance, optional: true },
      { title: 'holds', cell: (job) => this.holding(job), spoiler: true, barred: true },
    ];
  }

  gauge(): TicketGauge {
    const { load, running, turn, jobs } = this.cpu;
    // Once the line has changed under a running turn, the ticket drawn no longer points at the winner.
    const current =
      running && (turn === 0 || (load === this.draw.total && jobs[this.tickets.holder(this.draw.ticket)] === running));
    const first = (job: Job): number => this.tickets.first(job.id);
    return {
      kind: 'tickets',
      name: 'tickets held',
      total: load,
      winner: current ? this.draw.ticket : undefined,
      first,
    };
  }

  counters(): Column[] {
    return [{ title: 'tickets', cell: (job) => this.holding(job), given: true }];
  }

  private holding(job: Job): string {
    const first = this.tickets.first(job.id);
    return job.state === 'runnable' ? `${first}..${first + job.weight - 1}` : '';
  }

  readings(): Reading[] {
    return [
      { name: 'ticket', value: this.cpu.running && this.cpu.turn === 0 ? this.draw.ticket : undefined, drawn: true },
    ];
  }
}

/** u to enough places that the product on screen gives the ticket. */
function enoughDigits(u: number, total: number): string {
  let places = String(total).length + 1;
  while (places < 20 && Math.floor(Number(u.toFixed(places)) * total) !== Math.floor(u * total)) places++;
  return u.toFixed(places);
}

export const lottery: Policy<Options> = {
  name: 'lottery',
  summary: 'Each turn goes to the holder of a ticket drawn at random.',
  options: {
    quantum: QUANTUM,
    draw: {
      kind: 'choice',
      about: "how a random number picks a ticket; modulo is the homework's way",
      default: 'scale',
      choices: [{ value: 'scale' }, { value: 'modulo' }],
      hidden: true,
    },
    skip: { kind: 'count', about: 'random numbers to pass over first', default: 0, min: 0, max: 1e7, hidden: true },
  },
  newcomers: { fixed: 'Nothing to fix: a lottery keeps no counter for a newcomer to catch up.' },
  random: true,
  pace: ({ quantum }) => 4 * quantum,
  create: (cpu, options) => new Lottery(cpu, options),
};
