// A member is a job or a group. A group is also the queue of its children, and the root is a queue and nothing else.
import { exact } from '../fraction.ts';

export function treeOf(workload) {
  const root = { children: [] };
  const member = (plan) => ({ ...plan, w: plan.weight, cpu: 0, waited: 0 });
  const groups = (workload.groups ?? []).map((plan) => ({
    ...member(plan),
    children: [],
    throttled: false,
    throttles: 0,
  }));
  const jobs = workload.jobs.map((plan) => ({
    ...member(plan),
    state: 'pending',
    due: plan.arrive,
    bursts: 0,
    burst: 0,
  }));
  for (const each of [...groups, ...jobs]) each.parent = groups[each.group] ?? root;
  // A group is listed where the first job below it is.
  for (const each of new Set(jobs.flatMap(pathOf))) each.parent.children.push(each);
  return { root, groups, jobs, queues: [root, ...groups] };
}

export const isGroup = (member) => member.children !== undefined;

/** The member and the groups above it, from the bottom up. */
export const pathOf = (member) => (member.parent ? [member, ...pathOf(member.parent)] : []);
export const groupsAbove = (member) => pathOf(member.parent);

export const isHeldBack = (member) => pathOf(member).some((each) => each.throttled);
export const hasWork = (member) => (isGroup(member) ? member.children.some(hasWork) : member.state === 'runnable');

const competes = (member) =>
  isGroup(member) ? !member.throttled && member.children.some(competes) : member.state === 'runnable';

export const shareOf = (member) =>
  pathOf(member).every(competes)
    ? pathOf(member).reduce((share, each) => (share * each.w) / totalWeight(each.parent.children.filter(competes)), 1)
    : 0;

export const delta = (ms, member) => exact(ms).times(1024).over(member.w);
export const totalWeight = (members) => members.reduce((sum, member) => sum + member.w, 0);

/** The first of the lowest. */
export const lowest = (members, key = 'v') =>
  members.reduce((best, member) => (!best || member[key].compare(best[key]) < 0 ? member : best), undefined);
