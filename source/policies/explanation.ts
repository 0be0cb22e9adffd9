import type { Entity, GroupEntity } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { CellValue, Column } from '../text/column.ts';
/** How a policy shows its work. Nothing here is called from the tick loop, so it may look at every job. */
export interface Explanation {
  /** Its rule in a few words. */
  readonly rule?: string;
  /** Its columns, in the order that the run queue has them. */
  readonly columns: readonly PolicyColumn[];
  why(job: Entity, runQueue: RunQueue): string;
  /** Why a runnable job is not the one that runs. */
  whyWaiting(job: Entity, running: Entity, runQueue: RunQueue): string;
  /** How the job was placed when it last arrived or woke. `contest` is a sentence to work in, or empty. */
  whyPlaced(job: Entity, runQueue: RunQueue, contest: string): string;
  /** What then became of its claim on the CPU, if the policy lets a job cut in. */
  whyContest?(job: Entity, runQueue: RunQueue): string;
  /** Orders two waiting jobs as they would be picked. Without it, the run queue gives no order. */
  order?(a: Entity, b: Entity): number;
  monopoly?(runQueue: RunQueue): Monopoly | undefined;
  /** What someone who reads the run so far must know, and could not tell from it. */
  caveat?(runQueue: RunQueue): string | undefined;
}

/** A scheduler together with its explanation. Every policy in the catalog makes these. */
export interface ExplainedScheduler extends Scheduler {
  readonly explanation: Explanation;
  /** Whether the hooks and the columns call a user's code, which may be slow, and may fail even while it is only shown. */
  readonly runsUserCode?: boolean;
}

/** The engine knows only a queue's hooks. Whatever shows a run gets the rest of the scheduler through these two. */
export function explanationOf(runQueue: RunQueue): Explanation {
  return (runQueue.scheduler as ExplainedScheduler).explanation;
}

export function runsUserCode(runQueue: RunQueue): boolean {
  return (runQueue.scheduler as ExplainedScheduler).runsUserCode ?? false;
}

/** A column that a policy adds to the run queue, and to traces and exports. It is asked only about jobs that have arrived. */
export interface PolicyColumn extends Column<Entity> {
  /** The value for a plot of the past, where a mistake in a user's code must not halt the run. The default is `value`. */
  peek?(entity: Entity): CellValue;
  /** `screen` keeps it to the run queue, and `trace` lets it into traces too. By default it is in exports as well. */
  readonly reach?: 'screen' | 'trace';
  /** Whether it follows from the weight alone, and so can be shown for a group that has yet to have a job. */
  readonly isWeight?: boolean;
  /** Leaves it out of a run that has no groups. */
  readonly needsGroups?: boolean;
  /** Exactly one column of a policy has bars. */
  readonly bars?: CounterBars | TicketBars;
}

export interface CounterBars {
  readonly kind: 'counter';
  /** How far one turn moves the counter. */
  step(job: Entity, runQueue: RunQueue): number;
  /** A range that the scale should keep in view, if it is not to follow the counters. */
  span?(): readonly [low: number, high: number] | undefined;
  /** A number that belongs to no one job: a line across the bars, and a column of the trace. */
  readonly reference?: { readonly name: string; value(): number };
  /** Makes each bar a span from the counter to a deadline, for the jobs that have one. */
  readonly deadline?: { value(job: Entity): number | undefined; isEligible(job: Entity): boolean };
}

/** A line of tickets, of which each runnable job holds a stretch. */
export interface TicketBars {
  readonly kind: 'tickets';
  first(job: Entity): number;
  count(job: Entity): number;
  total(): number;
  /** The ticket drawn, for as long as it points at the running job. */
  winner(runQueue: RunQueue): number | undefined;
}

/** Jobs that came in so far behind that nobody else runs until they have caught up. */
export interface Monopoly {
  readonly newcomers: readonly Entity[];
  /** The first three of those that wait for them. */
  readonly starved: readonly Entity[];
  /** What they did: "joined at pass 0, far below A's 2000". */
  readonly cause: string;
  /** The group in whose queue it happens, if not the root's. */
  readonly within?: GroupEntity;
  /** The ms that they have run since they came in. */
  readonly ranMs: number;
  /** The counter that they came in with. */
  readonly from?: number;
  /** Whether the scenario gave that counter, which no rule for newcomers would then change. */
  readonly isGiven?: boolean;
  /** The ms to go, which only a policy's own arithmetic can tell. */
  readonly left?: number;
  /** Whether other queues have a say in that, by where they end a turn. */
  readonly isRough?: boolean;
}
