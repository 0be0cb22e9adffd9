// How a policy shows its work: its columns, its bars and its sentences. The engine knows nothing of these.
import type { Entity, GroupEntity } from '../engine/entity.ts';
import type { RunQueue, Scheduler } from '../engine/run-queue.ts';
import type { CellValue, Column } from '../text/column.ts';

/** Explains one run queue. Nothing here is called from the tick loop, so a method may look at every entity. */
export interface Explanation {
  /** The policy's rule in a few words, such as "the lowest pass runs". */
  readonly rule?: string;
  /** From left to right. */
  readonly columns: readonly PolicyColumn[];
  /** Why the queue's running entity was picked, or keeps the CPU. */
  why(running: Entity): string;
  /** Why a runnable entity is not the entity that runs. */
  whyWaiting(entity: Entity, running: Entity): string;
  /** How the entity was placed when it last entered. `preemption` is text from `whyPreemption` to include, or empty. */
  whyPlaced(entity: Entity, preemption: string): string;
  /** Why the entity did or did not preempt when it last entered. A policy that never preempts leaves this out. */
  whyPreemption?(entity: Entity): string;
  /** Orders two waiting entities as they would be picked. Without this, the screen shows no order. */
  order?(a: Entity, b: Entity): number;
  /** The new-job problem, if the queue has it at this instant. */
  monopoly?(): Monopoly | undefined;
  /** A fact that a reader of the run so far needs, and could not tell from the run itself. */
  caveat?(): string | undefined;
}

/** A scheduler together with its explanation. Every policy in the catalog makes these. */
export interface ExplainedScheduler extends Scheduler {
  readonly explanation: Explanation;
  /** Whether the hooks and the columns call a user's code, which may be slow, and may fail even in filling a cell. */
  readonly runsUserCode?: boolean;
}

/** To the engine, a scheduler is only its hooks. Code that shows a run gets at the explanation through this. */
export function explanationOf(runQueue: RunQueue): Explanation {
  return (runQueue.scheduler as ExplainedScheduler).explanation;
}

export function runsUserCode(runQueue: RunQueue): boolean {
  return (runQueue.scheduler as ExplainedScheduler).runsUserCode ?? false;
}

/** A column that a policy adds to the screen, the trace and the exports. Ask it only of entities that have arrived. */
export interface PolicyColumn extends Column<Entity> {
  /** The value for a plot of the past, where a mistake in a user's code must not halt the run. The default: `value`. */
  valueWithoutHalting?(entity: Entity): CellValue;
  /** `screen` shows the column only on screen, and `trace` in traces too. By default it is in exports as well. */
  readonly visibility?: 'screen' | 'trace';
  /** Whether the value follows from the weight alone, and so can be shown even for a group that has had no job yet. */
  readonly followsFromWeight?: boolean;
  /** Leaves the column out of a run that has no groups. */
  readonly needsGroups?: boolean;
  /** Draws the column's values as bars beside the numbers. Exactly one column of a policy has bars. */
  readonly bars?: CounterBars | TicketBars;
}

/** One bar for each entity's counter, such as its pass or its vruntime, on a common scale. */
export interface CounterBars {
  readonly kind: 'counter';
  /** How far one turn moves the entity's counter. */
  step(entity: Entity, runQueue: RunQueue): number;
  /** A range that the scale should keep in view. By default the scale follows the counters. */
  span?(): readonly [low: number, high: number] | undefined;
  /** A number that belongs to the whole queue, such as V. It is a line across the bars, and a column of the trace. */
  readonly reference?: { readonly name: string; value(): number };
  /** Makes each bar reach from the counter to a deadline, for the entities that have a deadline. */
  readonly deadline?: { value(entity: Entity): number | undefined; isEligible(entity: Entity): boolean };
}

/** A line of all the tickets, numbered from 0, of which each runnable entity holds a stretch. */
export interface TicketBars {
  readonly kind: 'tickets';
  /** The number of the entity's first ticket, and how many tickets the entity holds. */
  first(entity: Entity): number;
  count(entity: Entity): number;
  total(): number;
  /** The ticket that was drawn, for as long as the running entity holds that ticket. */
  winner(runQueue: RunQueue): number | undefined;
}

/** The new-job problem: newcomers have entered so far behind that nothing else runs until they have caught up. */
export interface Monopoly {
  readonly newcomers: readonly Entity[];
  /** The first three of the entities that wait for the newcomers. */
  readonly starved: readonly Entity[];
  /** What the newcomers did: "joined at pass 0, far below A's 2000". */
  readonly cause: string;
  /** The group in whose queue this happens. The root queue has none. */
  readonly group?: GroupEntity;
  /** The ms that the newcomers have run since they entered. */
  readonly ranMs: number;
  /** The lowest counter with which a newcomer entered. */
  readonly startingCounter?: number;
  /** Whether the scenario gave the newcomers their counters. Then another rule for newcomers would not help. */
  readonly isGiven?: boolean;
  /** The ms that the newcomers will still run. Undefined if that cannot be worked out, as under a user's policy. */
  readonly remainingMs?: number;
  /** Whether `remainingMs` is only an estimate, because other queues of the running path can end a turn too. */
  readonly isEstimate?: boolean;
}
