// A policy's columns for a whole run, as the run queue, the trace and the exports use them.

import type { Entity } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import { placesOf } from '../text/column.ts';
import { explanationOf, type PolicyColumn, runsUserCode } from './explanation.ts';
import { whyPicked } from './why.ts';

type Bars = NonNullable<PolicyColumn['bars']>;

export function columnIn(runQueue: RunQueue, title: string): PolicyColumn | undefined {
  return explanationOf(runQueue).columns.find((column) => column.title === title);
}

/** Each queue's scheduler has columns for its own entities. This makes a column of the root's work for any entity. */
function acrossQueues({ cpu }: Simulation, column: PolicyColumn): PolicyColumn {
  const columnFor = (entity: Entity): PolicyColumn | undefined => columnIn(cpu.queueOf(entity), column.title);
  return {
    ...column,
    value: (entity) => columnFor(entity)?.value(entity),
    peek(entity) {
      const own = columnFor(entity);
      return own?.peek ? own.peek(entity) : own?.value(entity);
    },
    places() {
      const all = cpu.queues
        .flatMap((queue) => columnIn(queue, column.title) ?? [])
        .flatMap((own) => placesOf(own) ?? []);
      return all.length > 0 ? Math.max(...all) : undefined;
    },
  };
}

export function columnsOf(run: Simulation): PolicyColumn[] {
  return explanationOf(run.cpu.root)
    .columns.filter(({ needsGroups }) => !needsGroups || run.groups.length > 0)
    .map((column) => acrossQueues(run, column));
}

export function tracedColumns(run: Simulation): PolicyColumn[] {
  return columnsOf(run).filter(({ reach }) => reach !== 'screen');
}

export function exportedColumns(run: Simulation): PolicyColumn[] {
  return columnsOf(run).filter(({ reach }) => reach === undefined);
}

function barColumnIn(runQueue: RunQueue): PolicyColumn & { readonly bars: Bars } {
  const column = explanationOf(runQueue).columns.find(({ bars }) => bars);
  if (!column?.bars) throw new Error('a policy has no bars');
  return { ...column, bars: column.bars };
}

/** The column that has the bars. Its values are those of any entity, and its `bars` are those of the root queue. */
export function barColumnOf(run: Simulation): PolicyColumn & { readonly bars: Bars } {
  const column = barColumnIn(run.cpu.root);
  return { ...acrossQueues(run, column), bars: column.bars };
}

/** A queue's own bars. Every queue has the same policy as the root, and so the same kind of bars. */
export function barsOf<Kind extends Bars = Bars>(runQueue: RunQueue): Kind {
  return barColumnIn(runQueue).bars as Kind;
}

/** Whether the bars are of a number that can be plotted. A lottery's are not. */
export function hasCounter(run: Simulation): boolean {
  return barsOf(run.cpu.root).kind === 'counter';
}

/** Whether a number is small enough for a scale to be worked out around it. */
export function isDrawable(value: number): boolean {
  return Math.abs(value) < 1e300;
}

/** Asks a user's policy for all that a frame can show, so that a fault in that code is known before the frame is drawn. */
export function rehearse(run: Simulation): void {
  if (!runsUserCode(run.cpu.root)) return;
  const arrived = [...run.cpu.groupEntities, ...run.jobs].filter(({ state }) => state !== 'pending');
  for (const { value } of columnsOf(run)) for (const entity of arrived) value(entity);
  if (run.cpu.running) for (const entity of pathOf(run.cpu.running)) whyPicked(entity, run);
}
