import type { QueueTree } from '../queue-tree.ts';
import type { RunContext } from '../run-context.ts';
import type { Group } from './group.ts';

/**
 * A group has one weight, but waits in a queue on every CPU. If it had its whole weight in each, a group with jobs on
 * four CPUs would count four times. So the weight is split among the CPUs, in proportion to the weight that is runnable
 * inside the group on each: Linux's `calc_group_shares`.
 */
export class GroupWeights {
  constructor(
    private readonly cpus: readonly { readonly tree: QueueTree }[],
    private readonly run: RunContext,
  ) {}

  /** The weight that is runnable inside the group has changed on some CPU. */
  update(group: Group): void {
    if (this.cpus.length > 1) this.split(group, true);
  }

  /** Gives a group on several CPUs a new weight. That changes what is inside each group above, so those follow. */
  set(group: Group, weight: number): void {
    const { tree } = this.cpus[0];
    this.run.changes.push({ ...tree.describeChange(tree.entityOf(group), 'reweigh', weight), oldWeight: group.weight });
    group.weight = weight;
    this.split(group, false);
    for (let above = group.parent; above; above = above.parent) this.update(above);
  }

  private split(group: Group, keepsTurn: boolean): void {
    const total = this.cpus.reduce((sum, { tree }) => sum + tree.groupQueues[group.index].load, 0);
    for (const { tree } of this.cpus) {
      const { load } = tree.groupQueues[group.index];
      // Where nothing is runnable, the group keeps the weight that it had, since a policy cannot divide by 0.
      if (load > 0) this.giveWeight(tree, group, group.weight * (load / total), keepsTurn);
    }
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
