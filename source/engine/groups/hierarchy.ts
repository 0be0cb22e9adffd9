// Questions about the groups above an entity.
import { type Entity, type GroupEntity, isGroup, isRunnable } from '../entity.ts';

/** An entity's path: the groups above it, from the top down, and then the entity itself. */
export function pathOf<Leaf, Node extends { readonly parent: Node | undefined }>(
  entity: Leaf & { readonly parent: Node | undefined },
): (Leaf | Node)[] {
  return entity.parent ? [...pathOf<Node, Node>(entity.parent), entity] : [entity];
}

/** The groups on an entity's path, from the bottom up. A group comes first in its own list. */
export function enclosingGroups(entity: Entity): GroupEntity[] {
  return pathOf(entity).filter(isGroup).reverse();
}

export function hasLimit({ group }: GroupEntity): boolean {
  return group.pool.quotaMs < Infinity;
}

/** On any CPU. */
export function wasEverThrottled({ group }: GroupEntity): boolean {
  return group.pool.hasThrottled;
}

/** A throttled group is not runnable, and that stops the entities below it, which are. */
export function canRun(entity: Entity): boolean {
  return isRunnable(entity) && (!entity.parent || canRun(entity.parent));
}

/** The throttled group that keeps an entity from running. Of several, it is the one that will be released last. */
export function throttledBy(entity: Entity): GroupEntity | undefined {
  const throttled = enclosingGroups(entity).filter(({ quota }) => quota.isThrottled);
  return throttled.sort((a, b) => b.quota.releaseAt - a.quota.releaseAt)[0];
}

/** Whether `inner` is `outer`, or is below it at any depth. The two need not be on the same CPU. */
export function isWithin(inner: Entity, outer: Entity): boolean {
  return pathOf(inner).some(({ id }) => id === outer.id);
}
