import { type Entity, hasExited, isGroup, isRunnable } from '../../engine/entity.ts';
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { explanationOf } from '../../policies/explanation.ts';
import { byBreadth, outline } from '../../timeline/outline.ts';
import { isHidden } from '../keys/dialogs/guess.ts';
import type { Session } from './session.ts';

/** Whether it is a group that stands for its members. The selected job is never folded away. */
export function isFolded({ folds, display, job }: Session, member: Entity): boolean {
  return isGroup(member) && folds.has(member, display.rows) && (member === job || !pathOf(job).includes(member));
}

/** Whether a row is of a group whose members follow it. */
export function isOpen(rows: readonly Entity[], index: number): boolean {
  return rows[index + 1]?.parent === rows[index];
}

/** The jobs and groups that are not folded away, in the scenario's order. */
export function visibleJobs(session: Session): readonly Entity[] {
  return outline(session.run, { isFolded: (group) => isFolded(session, group) });
}

/** The same in the order that the screen's table has them. */
export function listedJobs(session: Session): readonly Entity[] {
  // A guess must not be given away.
  if (!session.isSorted || session.isComparing || session.isAtEnd || isHidden(session)) return visibleJobs(session);
  return outline(session.run, { isFolded: (group) => isFolded(session, group), membersOf: inPickOrder });
}

function inPickOrder(queue: RunQueue): readonly Entity[] {
  const { entities: jobs, runnable, running, isOnCpu } = queue;
  const { order } = explanationOf(queue);
  if (!order) return jobs;
  const runs = (job: Entity): number => Number(isOnCpu && job === running);
  return runnable.toSorted((a, b) => runs(b) - runs(a) || order(a, b)).concat(jobs.filter((job) => !isRunnable(job)));
}

export interface Excerpt {
  readonly shown: readonly Entity[];
  /** None of these is below another, so their measures can be added up. */
  readonly hidden: readonly Entity[];
}

/** Up to `count` rows of a list, in its order. The selected one is always there, then as many of `pinned` as fit. */
export function excerpt(session: Session, list: readonly Entity[], count: number, pinned: readonly Entity[]): Excerpt {
  if (list.length <= count) return { shown: list, hidden: [] };
  const { job: selected, followsSelection, run } = session;
  const kept = new Set<Entity>();
  // A row is of little use without that of its group, and those further up come next.
  const paths = [selected, ...pinned].map((job) => pathOf(job).reverse());
  for (const member of [...paths.flatMap((path) => path.slice(0, 2)), ...paths.flat()])
    if (kept.size < count && list.includes(member)) kept.add(member);
  const first = followsSelection ? pageStart(list.length, count, Math.max(0, list.indexOf(selected))) : 0;
  // Until the user pages through them, jobs that have ended and groups that have had none come last.
  const isSpent = (member: Entity): boolean => hasExited(member) || (isGroup(member) && member.state === 'pending');
  const usual = followsSelection ? [] : run.groups.length > 0 ? byBreadth(list) : list;
  for (let index = 0; kept.size < count && index < usual.length; index++)
    if (!isSpent(usual[index])) kept.add(usual[index]);
  for (let index = first; kept.size < count; index++) kept.add(list[index]);
  const places = [...kept].map((job) => list.indexOf(job)).sort((a, b) => a - b);
  const hidden = run.groups.length > 0 ? list.map((job, place) => (isOpen(list, place) ? undefined : job)) : [...list];
  for (const place of places.toReversed()) hidden.splice(place, 1);
  return { shown: places.map((place) => list[place]), hidden: hidden.filter((job) => job !== undefined) };
}

/** Where the page that holds `index` starts. The last page is a full one. */
export function pageStart(length: number, rows: number, index: number): number {
  return Math.max(0, Math.min(index - (index % rows), length - rows));
}
