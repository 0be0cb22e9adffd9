// A run's jobs and groups as the rows of a table or a timeline. Groups nest, so the rows are an outline.
import type { Cpu } from '../engine/cpu.ts';
import {
  type Entity,
  type GroupEntity,
  hasExited,
  isGroup,
  isJob,
  isRunnable,
  type Job,
  jobsIn,
} from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { EntityId } from '../engine/ids.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import { truncateName } from '../text/names.ts';
import type { TrackEntity } from './track.ts';

/** Whether to leave a group's members out. */
type IsFolded = (group: GroupEntity) => boolean;

/**
 * Every job and group once, in scenario order, with each group followed by its own members. A group's row is its entity
 * on CPU 0, and its members may be on any CPU.
 */
export function outline(run: Simulation, isFolded: IsFolded = () => false): readonly Entity[] {
  const rowsOf = (entity: Entity): Entity[] =>
    isGroup(entity) && !isFolded(entity) ? [entity, ...membersOf(run, entity).flatMap(rowsOf)] : [entity];
  return run.groups.length === 0 ? run.jobs : membersOf(run, undefined).flatMap(rowsOf);
}

/** The jobs and groups that are directly in a group, or with undefined in none, on all the CPUs. */
export function membersOf({ cpus }: Simulation, group: GroupEntity | undefined): readonly Entity[] {
  const [first, ...others] = cpus.map((cpu) => (group ? cpu.queueOwnedBy(group) : cpu.root).entities);
  if (others.length === 0) return first;
  return [...first, ...others.flatMap((entities) => entities.filter(isJob))].sort((a, b) => a.index - b.index);
}

/** The same for one CPU. `listed` says which entities of a queue to list, and in what order. */
export function outlineOfCpu(
  cpu: Cpu,
  listed: (queue: RunQueue) => readonly Entity[],
  isFolded: IsFolded = () => false,
): readonly Entity[] {
  if (cpu.groupEntities.length === 0) return listed(cpu.root);
  const rowsOf = (entity: Entity): Entity[] =>
    isGroup(entity) && !isFolded(entity) ? [entity, ...listed(cpu.queueOwnedBy(entity)).flatMap(rowsOf)] : [entity];
  return listed(cpu.root).flatMap(rowsOf);
}

export function jobsAndGroups({ jobs, groupEntities }: Simulation): readonly Entity[] {
  return groupEntities.length > 0 ? [...jobs, ...groupEntities] : jobs;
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

/**
 * A job, or the entity that best stands for a whole group: the first that runs, or else is runnable, has a throttled job,
 * has any job or has had one. It is undefined if an undo has removed the job or the group.
 */
export function wholeEntity(run: Simulation, id: EntityId): Entity {
  const entity = run.entity(id);
  if (run.cpus.length === 1 || !entity || isJob(entity)) return entity;
  const entities = run.entitiesOf(entity);
  return (
    entities.find((each) => run.isRunning(each)) ??
    entities.find(isRunnable) ??
    entities.find((each) => each.quota.isThrottled && isOnItsCpu(each)) ??
    entities.find(isOnItsCpu) ??
    entities.find(({ state }) => state !== 'pending') ??
    entity
  );
}

/** Whether a job has arrived and not exited, or a group has such a job on its CPU. A sleeper is on its last CPU. */
export function isOnItsCpu(entity: Entity): boolean {
  return isGroup(entity) ? entity.members.some(isOnItsCpu) : entity.state !== 'pending' && !hasExited(entity);
}

/** The jobs at any depth below a group that are on its CPU at present. */
export function jobsOnCpu(entity: Entity): Job[] {
  return jobsIn(entity).filter(isOnItsCpu);
}
