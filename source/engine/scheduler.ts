// The contract, with the extras that the bundled policies opt into.
import type { CpuView, Departure, Hooks, Value } from './contract.ts';
import type { Group, Job } from './job.ts';

/** The CPU as one queue has it. Each queue has a scheduler of its own, to which a group is one more job. */
export interface Cpu extends CpuView<Job> {
  /** The group that owns the queue, and the queue that the group is in. The root has neither. */
  readonly group: Group | undefined;
  readonly parent: Cpu | undefined;
  readonly scheduler: Scheduler;
  /** Its members, by seat. */
  readonly jobs: readonly Job[];
  /** The number of runnable ones. Unlike the list of them, it costs nothing. */
  readonly count: number;
  /** Whether it is on the running path. If not, `running` and `turn` are as they were when it last was. */
  readonly isActive: boolean;
  /** Whether its group, or one above, is throttled. */
  readonly isThrottled: boolean;
  /** The part of the CPU that is its to share out, or would be if every group above it could run. */
  readonly share: number;
  /** The runnable jobs of all queues that are not throttled. */
  readonly competitors: number;
  /** The picks that all queues have made. */
  readonly picks: number;
  /** The ms that the turn was given: the least that any queue on its path granted. */
  readonly granted: number;
  /** The most ms that a member can run before it sleeps, finishes or is throttled. */
  stamina(member: Job): number;
  /** The same for the running job, to which every quota above it applies. */
  readonly untilStop: number;
  /** Whether the policy has drawn a random number. */
  readonly hasDrawn: boolean;
  /** Why the run can go no further, if its policy has gone wrong. */
  readonly fault: Error | undefined;
  halt(fault: Error): void;
  /** Passes on a line that the policy printed. */
  log(text: string): void;
}

/** A group also leaves its parent's queue when it is throttled, or when that leaves it empty. */
export type Exit = Departure | 'throttle';

export interface Algorithm extends Hooks<Job, Cpu, Column> {
  /** Everything that the hooks change. With it, going back starts from a checkpoint, and without it from time 0. */
  readonly state?: object;
  /** It may keep a sleeper by setting `isDelayed`, until that is enqueued again or it is told to `forget` it. */
  dequeue?(job: Job, cpu: Cpu, how: Exit): void;
  /** Whom a pick would choose, though it be delayed. A policy that delays needs this. */
  peek?(): Job | undefined;
  /** The parent has turned away from this queue: Linux's `put_prev_task`. */
  putPrev?(cpu: Cpu): void;
  /** Brings the running member's accounts up to date: Linux's `update_curr`. */
  update?(job: Job, cpu: Cpu): void;
  /** A policy with a timer has the kernel's quota, which overruns until a tick. The others' is exact. */
  isTimerTick?(now: number): boolean;
}

/** How a policy shows its work. Nothing here is called from the tick loop, so it may look at every job. */
export interface Explanation {
  /** Its rule in a few words. */
  readonly rule?: string;
  readonly show: Readonly<Record<string, Column>>;
  why(job: Job, cpu: Cpu): string;
  /** Why a runnable job is not the one that runs. */
  whyWaiting(job: Job, running: Job, cpu: Cpu): string;
  /** How the job was placed when it last arrived or woke. `contest` is a sentence to work in, or empty. */
  whyPlaced(job: Job, cpu: Cpu, contest: string): string;
  /** What then became of its claim on the CPU, if the policy lets a job cut in. */
  whyContest?(job: Job, cpu: Cpu): string;
  /** Orders two waiting jobs as they would be picked. Without it, the run queue gives no order. */
  order?(a: Job, b: Job): number;
  monopoly?(cpu: Cpu): Monopoly | undefined;
  /** What someone who reads the run so far must know, and could not tell from it. */
  caveat?(cpu: Cpu): string | undefined;
}

export type Stateful<State> = Algorithm & { readonly state: State };

export interface Scheduler extends Omit<Algorithm, keyof Explanation>, Explanation {}

/** An entry of `show`, with how to present it. It is asked only about jobs that have arrived. */
export interface Column {
  value(job: Job, cpu: Cpu): Value;
  /** The same for a plot of the past, where a mistake in a user's code must not halt the run. */
  peek?(job: Job): Value;
  /** How far it goes, if not everywhere: only to the run queue, or to traces too but not to exports. */
  readonly reach?: 'screen' | 'trace';
  /** The decimal places that the run queue gives it. Undefined means as few as will do. */
  readonly places?: number | ((cpu: Cpu) => number | undefined);
  readonly unit?: string;
  readonly isSigned?: boolean;
  /** It follows from the weight alone, and so can be asked of a group that has yet to have a job. */
  readonly isWeight?: boolean;
  /** Leaves it out of a run that has no groups. */
  readonly needsGroups?: boolean;
  /** Lets it give way on a narrow screen, and says how much it would be missed. */
  readonly spare?: 'major' | 'minor' | 'trivial';
  /** Exactly one column of a policy has bars. */
  readonly bars?: CounterBars | TicketBars;
}

export interface CounterBars {
  readonly kind: 'counter';
  /** How far one turn moves the counter. */
  step(job: Job, cpu: Cpu): number;
  /** A range that the scale should keep in view, if it is not to follow the counters. */
  span?(): readonly [low: number, high: number] | undefined;
  /** A number that belongs to no one job: a line across the bars, and a column of the trace. */
  readonly reference?: { readonly name: string; value(): number };
  /** Makes each bar a span from the counter to a deadline, for the jobs that have one. */
  readonly deadline?: { value(job: Job): number | undefined; isEligible(job: Job): boolean };
}

/** A line of tickets, of which each runnable job holds a stretch. */
export interface TicketBars {
  readonly kind: 'tickets';
  first(job: Job): number;
  count(job: Job): number;
  total(): number;
  /** The ticket drawn, for as long as it points at the running job. */
  winner(cpu: Cpu): number | undefined;
}

/** Jobs that came in so far behind that nobody else runs until they have caught up. */
export interface Monopoly {
  readonly hogs: readonly Job[];
  /** The first three of those that wait for them. */
  readonly starved: readonly Job[];
  /** What they did: "joined at pass 0, far below A's 2000". */
  readonly cause: string;
  /** The group in whose queue it happens, if not the root's. */
  readonly within?: Group;
  /** The ms that they have run since they came in. */
  readonly held: number;
  /** The counter that they came in with. */
  readonly from?: number;
  /** Whether the scenario gave that counter, which no rule for newcomers would then change. */
  readonly isGiven?: boolean;
  /** The ms to go, which only a policy's own arithmetic can tell. */
  readonly left?: number;
  /** Whether other queues have a say in that, by where they end a turn. */
  readonly isRough?: boolean;
}
