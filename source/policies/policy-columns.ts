// A policy's columns for a whole run, as the run queue on screen, the trace and the exports use them.
import type { Entity } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import { placesOf } from '../text/column.ts';
import { whyPicked } from './explain-run.ts';
import { explanationOf, type PolicyColumn, runsUserCode } from './explanation.ts';

type Bars = NonNullable<PolicyColumn['bars']>;
type BarColumn = PolicyColumn & { readonly bars: Bars };

export function columnIn(runQueue: RunQueue, title: string): PolicyColumn | undefined {
  return explanationOf(runQueue).columns.find((column) => column.title === title);
}

/** A queue's columns know only that queue's entities. This widens a column of the root queue to serve any entity. */
function acrossQueues(run: Simulation, column: PolicyColumn): PolicyColumn {
  const columnFor = (entity: Entity): PolicyColumn | undefined => columnIn(run.queueOf(entity), column.title);
  return {
    ...column,
    value: (entity) => columnFor(entity)?.value(entity),
    valueWithoutHalting(entity) {
      const ownColumn = columnFor(entity);
      return ownColumn?.valueWithoutHalting ? ownColumn.valueWithoutHalting(entity) : ownColumn?.value(entity);
    },
    places() {
      const columns = run.queues.flatMap((queue) => columnIn(queue, column.title) ?? []);
      const wanted = columns.map(placesOf).filter((places) => places !== undefined);
      return wanted.length > 0 ? Math.max(...wanted) : undefined;
    },
  };
}

export function columnsOf(run: Simulation): PolicyColumn[] {
  return explanationOf(run.firstQueue)
    .columns.filter((column) => !column.needsGroups || run.groups.length > 0)
    .map((column) => acrossQueues(run, column));
}

export function tracedColumns(run: Simulation): PolicyColumn[] {
  return columnsOf(run).filter((column) => column.visibility !== 'screen');
}

export function exportedColumns(run: Simulation): PolicyColumn[] {
  return columnsOf(run).filter((column) => column.visibility === undefined);
}

function barColumnIn(runQueue: RunQueue): BarColumn {
  const column = explanationOf(runQueue).columns.find((each): each is BarColumn => each.bars !== undefined);
  if (!column) throw new Error('a policy has no bars');
  return column;
}

/** The column that has the bars. It gives the value of any entity, but its `bars` are the root queue's. */
export function barColumnOf(run: Simulation): BarColumn {
  const column = barColumnIn(run.firstQueue);
  return { ...acrossQueues(run, column), bars: column.bars };
}

/** A queue's own bars. Every queue has the same policy as the root, and so the same kind of bars. */
export function barsOf<Kind extends Bars = Bars>(runQueue: RunQueue): Kind {
  return barColumnIn(runQueue).bars as Kind;
}

/** Whether the bars show a counter, which can be plotted over time. A lottery's bars show tickets instead. */
export function hasCounter(run: Simulation): boolean {
  return barsOf(run.firstQueue).kind === 'counter';
}

/** Whether a scale can be worked out around a number without overflow. A user's policy may show any number at all. */
export function isDrawable(value: number): boolean {
  return Math.abs(value) < 1e300;
}

/**
 * Calls a user's `show` and `why` hooks for all that a frame can display, and throws the answers away. A mistake in
 * those hooks halts the run, and that must be known before the frame is drawn.
 */
export function callUserDisplayHooks(run: Simulation): void {
  if (!runsUserCode(run.firstQueue)) return;
  const arrived = [...run.cpus.flatMap(({ groupEntities }) => groupEntities), ...run.jobs].filter(
    ({ state }) => state !== 'pending',
  );
  for (const { value } of columnsOf(run)) for (const entity of arrived) value(entity);
  for (const job of run.runningJobs) for (const entity of pathOf(job)) whyPicked(entity, run);
}
