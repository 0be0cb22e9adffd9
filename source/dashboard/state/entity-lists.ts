// Which jobs and groups get a row on screen, and in what order.
import type { Cpu } from '../../engine/cpu.ts';
import { type Entity, hasExited, isGroup, isRunnable } from '../../engine/entity.ts';
import { isWithin, pathOf } from '../../engine/groups/hierarchy.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { explanationOf } from '../../policies/explanation.ts';
import { byBreadth, isOnItsCpu, outline, outlineOfCpu, wholeEntity } from '../../timeline/outline.ts';
import { isAtEnd } from './playback.ts';
import { isDecisionHidden, type Session } from './session.ts';

/** Whether the entity is a group whose one row stands for all its members. The selection is never folded away. */
export function isFolded({ view, display, selection }: Session, entity: Entity): boolean {
  if (!isGroup(entity) || !view.isFolded(entity, display)) return false;
  const selected = selection.entity;
  return entity.id === selected.id || !isWithin(selected, entity);
}

/** Whether the row at `index` is a group whose members follow it. */
export function isExpandedAt(rows: readonly Entity[], index: number): boolean {
  return rows[index + 1]?.parent?.id === rows[index].id;
}

/** The jobs and groups that are not folded away, in the scenario's order. */
export function visibleEntities(session: Session): readonly Entity[] {
  const { run } = session;
  const entities = outline(run, (group) => isFolded(session, group));
  return run.cpus.length > 1 ? entities.map(({ id }) => wholeEntity(run, id)) : entities;
}

/** The visible entities in the order of the screen's table. A run queue may be sorted, and goes from CPU to CPU. */
export function listedEntities(session: Session): readonly Entity[] {
  const { run, policyChoice } = session;
  if (policyChoice.isComparing || isAtEnd(session)) return visibleEntities(session);
  if (run.cpus.length === 1) return outlineOfCpu(run.cpus[0], orderOf(session), (group) => isFolded(session, group));
  const onCpus = run.cpus.flatMap((cpu) => entitiesOn(session, cpu, (group) => isFolded(session, group)));
  return [...new Set([...onCpus, ...visibleEntities(session)].map(({ id }) => id))].map((id) => wholeEntity(run, id));
}

/** The entities that are on one of several CPUs at present, but for the members of the groups that are closed. */
export function entitiesOn(session: Session, cpu: Cpu, isClosed: (group: Entity) => boolean): readonly Entity[] {
  const inOrder = orderOf(session);
  return outlineOfCpu(cpu, (queue) => inOrder(queue).filter(isOnItsCpu), isClosed);
}

function orderOf(session: Session): (queue: RunQueue) => readonly Entity[] {
  // The order of picking would give the answer to a guess away.
  return session.preferences.isSorted && !isDecisionHidden(session) ? inPickOrder : ({ entities }) => entities;
}

/** The running entity, then the waiting entities as the policy would pick them, then those that cannot run. */
function inPickOrder(queue: RunQueue): readonly Entity[] {
  const { order } = explanationOf(queue);
  if (!order) return queue.entities;
  const running = queue.isOnCpu ? queue.running : undefined;
  const runnable = queue.runnable.toSorted((a, b) => {
    if (a === running) return -1;
    return b === running ? 1 : order(a, b);
  });
  return runnable.concat(queue.entities.filter((entity) => !isRunnable(entity)));
}

/** A list that has been cut down to the rows of a panel. */
export interface ChosenRows {
  readonly shown: readonly Entity[];
  /** No hidden entity is inside another, so their metrics can be added up. */
  readonly hidden: readonly Entity[];
}

/**
 * Chooses up to `count` entities of a list, and keeps their order. `selected` always gets a row, and then as many
 * of `preferred` as fit.
 */
export function chooseRows(
  { selection, run }: Session,
  list: readonly Entity[],
  count: number,
  selected: Entity,
  preferred: readonly Entity[],
): ChosenRows {
  if (list.length <= count) return { shown: list, hidden: [] };
  const chosen = new Set<Entity>();
  const hasGroups = run.groups.length > 0;

  // A row is of little use without the row of its group. The groups further up come after all such pairs.
  const listed = new Map(hasGroups ? list.filter(isGroup).map((group) => [group.id, group]) : []);
  const asListed = (entity: Entity): Entity => (isGroup(entity) && listed.get(entity.id)) || entity;
  const pathsUp = [selected, ...preferred].map((entity) => pathOf(entity).reverse().map(asListed));
  for (const [index, path] of pathsUp.entries()) {
    const pair = path.slice(0, 2).filter((entity) => list.includes(entity) && !chosen.has(entity));
    // Without its group's row, a job would seem to belong to the group above it. Only the selection must do without.
    if (index === 0 || chosen.size + pair.length <= count)
      for (const entity of pair.slice(0, count)) chosen.add(entity);
  }
  for (const entity of pathsUp.filter(([first]) => chosen.has(first)).flat())
    if (chosen.size < count && list.includes(entity)) chosen.add(entity);

  let first = 0;
  if (selection.scrollsList) first = pageStart(list.length, count, Math.max(0, list.indexOf([...chosen][0])));
  else {
    // Until the user pages through the list, its inactive entities come last.
    for (const entity of hasGroups ? byBreadth(list) : list) {
      if (chosen.size >= count) break;
      if (!isInactive(entity)) chosen.add(entity);
    }
  }
  for (let index = first; chosen.size < count; index++) chosen.add(list[index]);

  const shown: Entity[] = [];
  const hidden: Entity[] = [];
  list.forEach((entity, index) => {
    if (chosen.has(entity)) shown.push(entity);
    else if (!hasGroups || !isExpandedAt(list, index)) hidden.push(entity);
  });
  return { shown, hidden };
}

/** Whether the entity is a job that has ended, or a group that has had no job yet. */
function isInactive(entity: Entity): boolean {
  return hasExited(entity) || (isGroup(entity) && entity.state === 'pending');
}

/** The index at which the page that holds `index` starts. The last page is always full. */
export function pageStart(length: number, rowsPerPage: number, index: number): number {
  return Math.max(0, Math.min(index - (index % rowsPerPage), length - rowsPerPage));
}
