// A run's jobs and groups as the rows of a tree.
import { type Entity, type GroupEntity, isGroup, isJob, type Job } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';

export interface OutlineOptions {
  isFolded?(group: GroupEntity): boolean;
  membersOf?(queue: RunQueue): readonly Entity[];
}

/** Each group is followed by its members. */
export function outline({ cpu, groups }: Simulation, options: OutlineOptions = {}): readonly Entity[] {
  const { isFolded = () => false, membersOf = ({ entities: jobs }) => jobs } = options;
  if (groups.length === 0) return membersOf(cpu.root);
  const rows: Entity[] = [];
  const visit = (queue: RunQueue): void => {
    for (const member of membersOf(queue)) {
      rows.push(member);
      if (isGroup(member) && !isFolded(member)) visit(cpu.queueOwnedBy(member));
    }
  };
  visit(cpu.root);
  return rows;
}

/** They share one set of names. */
export function jobsAndGroups({ jobs, cpu: { groupEntities: groups } }: Simulation): readonly Entity[] {
  return groups.length > 0 ? [...jobs, ...groups] : jobs;
}

/** The jobs that a pick could come to. */
export function competing(run: Simulation): readonly Job[] {
  return outline(run, { membersOf: ({ runnable }) => runnable }).filter(isJob);
}

/** The jobs at any depth below a group, or a job by itself. */
export function jobsIn(member: Entity): readonly Job[] {
  return isGroup(member) ? member.members.flatMap(jobsIn) : [member];
}

/** The order in which rows deserve a place: the first members of every group before the last of any. */
export function byBreadth(rows: readonly Entity[]): Entity[] {
  const distances = new Map(rows.map((row) => [row, pathOf(row).reduce((sum, { index }) => sum + index + 1, 0)]));
  return rows.toSorted((a, b) => Number(distances.get(a)) - Number(distances.get(b)));
}

/** A group's name ends in a slash, like that of its folder under /sys/fs/cgroup. */
export function groupLabel(name: string): string {
  return `${name}/`;
}
