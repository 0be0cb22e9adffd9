import { createJob, type Group, type Job } from './job.ts';
import { Quota } from './quota.ts';
import type { GroupPlan } from './workload.ts';

const ENDLESS = { arrive: -1, work: Infinity, run: [Infinity], sleep: [0] };
const NO_WISHES = { slice: undefined, pass: undefined, vruntime: undefined };

export function createGroup(plan: GroupPlan, index: number, parent: Group | undefined, isExact: boolean): Group {
  return createJob({ ...plan, ...ENDLESS, ...NO_WISHES }, groupId(index), parent, new Quota(plan, isExact)) as Group;
}

/** The id of the group at an index. It is its own inverse, and so also gives an id's index. */
export function groupId(index: number): number {
  return -1 - index;
}

/** The job or the group with an id. */
export function memberOf<Member>({ jobs, groups }: Record<'jobs' | 'groups', readonly Member[]>, id: number): Member {
  return id < 0 ? groups[groupId(id)] : jobs[id];
}

export function isGroup(member: Job): member is Group;
export function isGroup(member: Pick<Job, 'id'>): boolean;
export function isGroup(member: Pick<Job, 'id'>): boolean {
  return member.id < 0;
}

/** The groups above a member, from the top down, and then the member. */
export function pathOf<Member extends { readonly group: Member | undefined }>(member: Member): Member[] {
  return member.group ? [...pathOf(member.group), member] : [member];
}

/** The member if it is a group, and the groups above it, from the bottom up. */
export function groupsOver(member: Job): Group[] {
  return pathOf(member).filter(isGroup).reverse() as Group[];
}

export function hasLimit({ quota }: Group): boolean {
  return quota.limit < Infinity;
}

export function wasEverThrottled({ quota }: Group): boolean {
  return quota.throttledAt >= 0;
}

/** Of the throttled groups that hold a member up, the last to be released. */
export function throttlerOf(member: Job): Group | undefined {
  const throttled = groupsOver(member).filter(({ quota }) => quota.isThrottled);
  return throttled.sort((a, b) => b.quota.releaseAt - a.quota.releaseAt)[0];
}
