import { type GroupId, groupId } from '../ids.ts';
import type { GroupPlan } from '../workload.ts';
import { QuotaPool } from './quota-pool.ts';

/**
 * A group of jobs, as a cgroup is: Linux's `task_group`. This is what the group is to the whole run. Its place in a run
 * queue is a `GroupEntity`, of which it has one on each CPU.
 */
export class Group {
  readonly id: GroupId;
  readonly name: string;
  weight: number;
  /** The ms that its jobs have run, on all the CPUs together. */
  cpuTime = 0;
  readonly pool: QuotaPool;

  constructor(
    /** Its place in the scenario's list of groups. */
    readonly index: number,
    plan: GroupPlan,
    /** The group that it is in, if any. */
    readonly parent: Group | undefined,
  ) {
    this.id = groupId(index);
    this.name = plan.name;
    this.weight = plan.weight;
    this.pool = new QuotaPool(plan);
  }
}

/** Makes a group for each plan that has none in `groups` yet. A scenario may list a group before its parent. */
export function addMissingGroups(groups: Group[], plans: readonly GroupPlan[]): void {
  const groupAt = (index: number): Group => {
    const plan = plans[index];
    groups[index] ??= new Group(index, plan, plan.group === undefined ? undefined : groupAt(plan.group));
    return groups[index];
  };
  for (const index of plans.keys()) groupAt(index);
}
