// An id names a job or a group in a way that outlives one run, so it still holds after a replay and in another policy's
// run.

/** A job's place in the scenario, from 0. */
export type JobId = number;

/** A group's place in the scenario, as text, so that it cannot be taken for a job's. */
export type GroupId = `group ${number}`;

export type EntityId = JobId | GroupId;

export function groupId(index: number): GroupId {
  return `group ${index}`;
}

export function groupIndex(id: GroupId): number {
  return Number(id.slice('group '.length));
}

export function isGroupId(id: EntityId): id is GroupId {
  return typeof id === 'string';
}

/** For code that deals with runs which cannot have groups, such as a measurement of a real kernel. */
export function asJobId(id: EntityId): JobId {
  if (isGroupId(id)) throw new Error(`${id} is not a job`);
  return id;
}

/** Looks an id up in a list of jobs or in a list of groups, whichever it belongs to. */
export function entityById<Job, Group>(
  { jobs, groups }: { readonly jobs: readonly Job[]; readonly groups: readonly Group[] },
  id: EntityId,
): Job | Group {
  return isGroupId(id) ? groups[groupIndex(id)] : jobs[id];
}
