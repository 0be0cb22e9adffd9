import { isRunnable, type Job, type JobState } from '../engine/job.ts';
import { isHidden } from './dialogs/guess.ts';
import type { Session } from './session.ts';

const AFTER_THE_QUEUE: readonly JobState[] = ['asleep', 'pending', 'finished', 'killed'];

/** The jobs in the order that the screen's table has them. In the run queue, that is the order of picking. */
export function listedJobs(session: Session): readonly Job[] {
  const { jobs, running, scheduler } = session.run;
  const isGuessing = session.dialog?.kind === 'guess';
  if (!isGuessing && (session.isComparing || session.isAtEnd)) return jobs;
  const { order } = scheduler;
  const queue = jobs.filter(isRunnable);
  // Not every policy has an order of picking, and a guess must not be given away.
  if (order && !isHidden(session)) {
    queue.sort((a, b) => Number(b === running) - Number(a === running) || order(a, b));
  }
  return queue.concat(...AFTER_THE_QUEUE.map((state) => jobs.filter((job) => job.state === state)));
}

export interface Page<Item> {
  readonly items: readonly Item[];
  /** How many are out of view, and on which side. */
  readonly caption: string;
}

/** As much of a list as fits in `rows`, scrolled to show the item at `index`. */
export function page<Item>(list: readonly Item[], rows: number, index: number): Page<Item> {
  const first = index < rows ? 0 : Math.min(index - Math.floor(rows / 2), list.length - rows);
  const items = list.slice(first, first + rows);
  const below = list.length - first - items.length;
  return {
    items,
    caption: [first > 0 && `↑ ${first} more`, below > 0 && `↓ ${below} more`].filter(Boolean).join('  '),
  };
}
