// A run's jobs and groups as the rows of a tree.
import { isGroup, pathOf } from '../engine/group.ts';
import type { Group, Job } from '../engine/job.ts';
import type { Queue } from '../engine/queue.ts';
import type { Simulation } from '../engine/simulation.ts';

export interface OutlineOptions {
  isFolded?(group: Group): boolean;
  membersOf?(queue: Queue): readonly Job[];
}

/** Each group is followed by its members. */
export function outline({ tree, root, groups }: Simulation, options: OutlineOptions = {}): readonly Job[] {
  const { isFolded = () => false, membersOf = ({ jobs }) => jobs } = options;
  if (groups.length === 0) return membersOf(root);
  const rows: Job[] = [];
  const visit = (queue: Queue): void => {
    for (const member of membersOf(queue)) {
      rows.push(member);
      if (isGroup(member) && !isFolded(member)) visit(tree.inside(member));
    }
  };
  visit(root);
  return rows;
}

/** They share one set of names. */
export function jobsAndGroups({ jobs, groups }: Simulation): readonly Job[] {
  return groups.length > 0 ? [...jobs, ...groups] : jobs;
}

/** The jobs that a pick could come to. */
export function competing(run: Simulation): readonly Job[] {
  return outline(run, { membersOf: ({ runnable }) => runnable }).filter((member) => !isGroup(member));
}

/** The jobs at any depth below a group, or a job by itself. */
export function jobsIn(run: Simulation, member: Job): readonly Job[] {
  return isGroup(member) ? run.tree.inside(member).jobs.flatMap((each) => jobsIn(run, each)) : [member];
}

/** The order in which rows deserve a place: the first members of every group before the last of any. */
export function byBreadth(rows: readonly Job[]): Job[] {
  const distances = new Map(rows.map((row) => [row, pathOf(row).reduce((sum, { seat }) => sum + seat + 1, 0)]));
  return rows.toSorted((a, b) => Number(distances.get(a)) - Number(distances.get(b)));
}

/** A group's name ends in a slash, like that of its folder under /sys/fs/cgroup. */
export function groupLabel(name: string): string {
  return `${name}/`;
}
