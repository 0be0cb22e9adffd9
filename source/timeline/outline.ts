// A run's jobs and groups as the rows of a table or a timeline. Groups nest, so the rows are an outline.
import { type Entity, type GroupEntity, isGroup, isJob, type Job } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import { truncateName } from '../text/names.ts';
import type { TrackEntity } from './track.ts';

interface OutlineOptions {
  /** Whether to leave a group's members out. The default is to fold no group. */
  isFolded?(group: GroupEntity): boolean;
  /** Which entities of a queue to list, and in what order. The default is all of them, in scenario order. */
  membersOf?(queue: RunQueue): readonly Entity[];
}

/** The entities of the root queue, with each group followed by its own members. */
export function outline({ cpu, groups }: Simulation, options: OutlineOptions = {}): readonly Entity[] {
  const { isFolded = () => false, membersOf = ({ entities }) => entities } = options;
  if (groups.length === 0) return membersOf(cpu.root);
  const rows: Entity[] = [];
  const visit = (queue: RunQueue): void => {
    for (const entity of membersOf(queue)) {
      rows.push(entity);
      if (isGroup(entity) && !isFolded(entity)) visit(cpu.queueOwnedBy(entity));
    }
  };
  visit(cpu.root);
  return rows;
}

export function jobsAndGroups({ jobs, cpu: { groupEntities } }: Simulation): readonly Entity[] {
  return groupEntities.length > 0 ? [...jobs, ...groupEntities] : jobs;
}

/** The jobs that a pick could choose: those that are runnable, and not below a throttled group. */
export function competingJobs(run: Simulation): readonly Job[] {
  return outline(run, { membersOf: ({ runnable }) => runnable }).filter(isJob);
}

/** The jobs at any depth below a group. For a job, it is just that job. */
export function jobsIn(entity: Entity): readonly Job[] {
  return isGroup(entity) ? entity.members.flatMap(jobsIn) : [entity];
}

/**
 * Sorts rows for when not all of them fit, so that every group shows its first members before any shows its last.
 * A row's key is the sum of its positions, counted from 1, in the queues along its path.
 */
export function byBreadth(rows: readonly Entity[]): Entity[] {
  return rows
    .map((row) => ({ row, key: pathOf(row).reduce((sum, { index }) => sum + index + 1, 0) }))
    .sort((a, b) => a.key - b.key)
    .map(({ row }) => row);
}

/** A group's name is shown with a slash at its end, like that of its folder under /sys/fs/cgroup. */
export function groupLabel(name: string): string {
  return `${name}/`;
}

/** The label of a row in at most `columns`. If the name is cut, it can still be told from the `others`. */
export function entityLabel(entity: TrackEntity, columns: number, others: readonly string[]): string {
  if (isGroup(entity)) return groupLabel(truncateName(entity.name, columns - 1, others));
  return truncateName(entity.name, columns, others);
}
