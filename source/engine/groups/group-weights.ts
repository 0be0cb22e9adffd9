import { firstWhere } from '../binary-search.ts';
import type { GroupEntity } from '../entity.ts';
import type { QueueTree } from '../queue-tree.ts';
import type { RunContext } from '../run-context.ts';
import type { RunQueue } from '../run-queue.ts';
import type { Group } from './group.ts';

/**
 * A group has one weight, but waits in a queue on every CPU. If it had its whole weight in each, a group with jobs on
 * four CPUs would count four times. So the weight is split among the CPUs, in proportion to the weight that is runnable
 * inside the group on each: Linux's `calc_group_shares`.
 */
export class GroupWeights {
  /** Each group's queues that have something runnable, in the order of their CPUs. */
  private readonly loadedQueues = new Map<Group, RunQueue[]>();

  constructor(
    private readonly cpus: readonly { readonly tree: QueueTree }[],
    private readonly run: RunContext,
  ) {}

  /** The weight that is runnable inside a group has changed, on the CPU of this entity. */
  update(entity: GroupEntity): void {
    if (this.cpus.length === 1) return;
    const { group, cpuId } = entity;
    const queue = this.cpus[cpuId].tree.queueOwnedBy(entity);
    const loaded = this.loadedQueues.get(group) ?? [];
    const place = firstWhere(loaded, ({ id }) => id >= cpuId);
    if (loaded[place] === queue && queue.load === 0) loaded.splice(place, 1);
    if (loaded[place] !== queue && queue.load > 0) loaded.splice(place, 0, queue);
    this.loadedQueues.set(group, loaded);
    this.split(group, true);
  }

  /** Gives a group on several CPUs a new weight. That changes what is inside each group above, so those follow. */
  set(group: Group, weight: number): void {
    const { tree } = this.cpus[0];
    this.run.changes.push({ ...tree.describeChange(tree.entityOf(group), 'reweigh', weight), oldWeight: group.weight });
    group.weight = weight;
    this.split(group, false);
    for (let above = group.parent; above; above = above.parent) this.split(above, true);
  }

  private split(group: Group, keepsTurn: boolean): void {
    // Where nothing is runnable, the group keeps the weight that it had, since a policy cannot divide by 0.
    const loaded = this.loadedQueues.get(group) ?? [];
    const total = loaded.reduce((sum, { load }) => sum + load, 0);
    for (const { id, load } of loaded)
      this.giveWeight(this.cpus[id].tree, group, group.weight * (load / total), keepsTurn);
  }

  private giveWeight(tree: QueueTree, group: Group, weight: number, keepsTurn: boolean): void {
    const entity = tree.entityOf(group);
    const oldWeight = entity.weight;
    if (weight === oldWeight) return;
    const queue = tree.queueOf(entity);
    const { needResched } = queue.cpu;
    queue.update(entity, entity.state, weight);
    if (entity.state !== 'pending') queue.scheduler.reweigh?.(entity, queue, oldWeight, keepsTurn);
    // A user's hook may have called `resched`, and that is undone.
    if (keepsTurn) queue.cpu.needResched = needResched;
  }
}
