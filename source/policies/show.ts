// What a policy's `show` comes to in the run queue, the trace and the exports.

import type { Value } from '../engine/contract.ts';
import { pathOf } from '../engine/group.ts';
import type { Job } from '../engine/job.ts';
import type { Column, Cpu } from '../engine/scheduler.ts';
import type { Simulation } from '../engine/simulation.ts';
import { fixed, short, signed } from '../text/numbers.ts';
import { whyPicked } from './why.ts';

type Bars = NonNullable<Column['bars']>;

/** A column of the whole run. A member's value comes from the scheduler of its own queue. */
export interface NamedColumn extends Omit<Column, 'value' | 'peek' | 'places'> {
  readonly name: string;
  value(member: Job): Value;
  peek(member: Job): Value;
  places(): number | undefined;
}

function columnOf({ tree }: Simulation, name: string): NamedColumn {
  const value = (member: Job): Value => {
    const queue = tree.queueOf(member);
    return queue.scheduler.show[name]?.value(member, queue);
  };
  const placesIn = (queue: Cpu): number | undefined => {
    const places = queue.scheduler.show[name]?.places;
    return typeof places === 'function' ? places(queue) : places;
  };
  return {
    ...tree.root.scheduler.show[name],
    name,
    value,
    peek: (member) => (tree.queueOf(member).scheduler.show[name]?.peek ?? value)(member),
    places() {
      const all = tree.queues.flatMap((queue) => placesIn(queue) ?? []);
      return all.length > 0 ? Math.max(...all) : undefined;
    },
  };
}

export function columnsOf(run: Simulation): NamedColumn[] {
  const columns = Object.keys(run.root.scheduler.show).map((name) => columnOf(run, name));
  return columns.filter(({ needsGroups }) => !needsGroups || run.groups.length > 0);
}

export function tracedColumns(run: Simulation): NamedColumn[] {
  return columnsOf(run).filter(({ reach }) => reach !== 'screen');
}

export function exportedColumns(run: Simulation): NamedColumn[] {
  return columnsOf(run).filter(({ reach }) => reach === undefined);
}

function gaugeIn({ scheduler: { show } }: Cpu): [name: string, bars: Bars] {
  for (const name in show) {
    const { bars } = show[name];
    if (bars) return [name, bars];
  }
  throw new Error('a policy has no bars');
}

/** The column that has the bars. Those are the root's. */
export function gaugeOf(run: Simulation): NamedColumn & { readonly bars: Bars } {
  const [name, bars] = gaugeIn(run.root);
  return { ...columnOf(run, name), bars };
}

/** A queue's own bars. It has the same policy as the root, and so the same kind. */
export function barsOf<Kind extends Bars = Bars>(queue: Cpu): Kind {
  return gaugeIn(queue)[1] as Kind;
}

/** Whether its bars are of a number that can be plotted. A lottery's are not. */
export function hasCounter(run: Simulation): boolean {
  return barsOf(run.root).kind === 'counter';
}

/** Whether a number is small enough for a scale to be worked out around it. */
export function isDrawable(value: number): boolean {
  return Math.abs(value) < 1e300;
}

/** Writes a column's cells as the run queue has them. */
export function cellWriter({ value, isSigned, places }: NamedColumn): (job: Job) => string {
  const decimals = places();
  const write = decimals === undefined ? short : isSigned ? signed : fixed;
  return (job) => {
    const shown = value(job);
    return typeof shown === 'number' ? write(shown, decimals) : (shown ?? '');
  };
}

/** Asks a user's policy for all that a frame can show, so that a fault in that is known before the frame is drawn. */
export function rehearse(run: Simulation): void {
  if (run.root.scheduler.state) return;
  const arrived = [...run.groups, ...run.jobs].filter((job) => job.state !== 'pending');
  for (const { value } of columnsOf(run)) for (const job of arrived) value(job);
  if (run.running) for (const member of pathOf(run.running)) whyPicked(member, run);
}
