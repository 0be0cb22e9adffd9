import { hasExited, isRunnable, type Job } from '../engine/job.ts';
import { isHidden } from './dialogs/guess.ts';
import type { Session } from './session.ts';

/** The jobs in the order that the screen's table has them. */
export function listedJobs(session: Session): readonly Job[] {
  const { jobs, runnable, running, scheduler } = session.run;
  const { order } = scheduler;
  // A guess must not be given away.
  if (!session.isSorted || !order || session.isComparing || session.isAtEnd || isHidden(session)) return jobs;
  const queue = runnable.toSorted((a, b) => Number(b === running) - Number(a === running) || order(a, b));
  return queue.concat(jobs.filter((job) => !isRunnable(job)));
}

export interface Excerpt {
  readonly shown: readonly Job[];
  readonly hidden: readonly Job[];
}

/** Up to `count` jobs of a list, in its order. The selected one is always there, then as many of `pinned` as fit. */
export function excerpt(session: Session, list: readonly Job[], count: number, pinned: readonly Job[]): Excerpt {
  if (list.length <= count) return { shown: list, hidden: [] };
  const { job: selected, followsSelection } = session;
  const kept = new Set([selected]);
  for (const job of pinned) if (kept.size < count) kept.add(job);
  const first = followsSelection ? pageStart(list.length, count, list.indexOf(selected)) : 0;
  // Until the user pages through them, jobs that have ended come last.
  for (let index = 0; !followsSelection && kept.size < count && index < list.length; index++)
    if (!hasExited(list[index])) kept.add(list[index]);
  for (let index = first; kept.size < count; index++) kept.add(list[index]);
  const places = [...kept].map((job) => list.indexOf(job)).sort((a, b) => a - b);
  const hidden = [...list];
  for (const place of places.toReversed()) hidden.splice(place, 1);
  return { shown: places.map((place) => list[place]), hidden };
}

/** Where the page that holds `index` starts. The last page is a full one. */
export function pageStart(length: number, rows: number, index: number): number {
  return Math.max(0, Math.min(index - (index % rows), length - rows));
}
