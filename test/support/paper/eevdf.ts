import { exact, max, min } from '../fraction.ts';
import { dequeue, isQueued, isRunning, linux, makeCurrent, membersOf, queueLast, runningPath } from './linux.ts';
import { delta, isGroup, lowest, totalWeight } from './tree.ts';

function V(queue) {
  const members = membersOf(queue);
  if (members.length === 0) return queue.lastV ?? exact(0);
  return members.reduce((sum, member) => sum.plus(member.v.times(member.w)), exact(0)).over(totalWeight(members));
}

const eligible = (member) => member.v.compare(V(member.parent)) <= 0;

function place(member, lag, distance) {
  const queue = member.parent;
  const W = totalWeight(membersOf(queue));
  member.v = W ? V(queue).minus(lag.times(W + member.w).over(W)) : V(queue);
  member.d = member.v.plus(distance);
  queueLast(member);
}

function choose(queue) {
  const { current, isProtected } = queue;
  return current && isProtected && eligible(current) ? current : lowest(membersOf(queue).filter(eligible), 'd');
}

export function eevdf(m, { slice, hz, arrival }) {
  const r = (member) => {
    if (!isGroup(member)) return member.slice ?? slice;
    return membersOf(member).length > 0 ? Math.min(...membersOf(member).map(r)) : member.lastR;
  };
  const clampedLag = (member) => {
    const limit = delta(max(2 * r(member), exact(1000).over(hz)), member);
    return max(limit.times(-1), min(limit, V(member.parent).minus(member.v)));
  };
  const remove = (member) => {
    const queue = member.parent;
    member.lag = clampedLag(member);
    Object.assign(queue, { lastV: V(queue), lastR: r(queue) });
    dequeue(member);
  };
  /** Returns whether the turn ends. */
  const update = (member) => {
    const queue = member.parent;
    const renews = member.v.compare(member.d) >= 0;
    if (renews) {
      member.d = member.v.plus(delta(r(member), member));
      queue.isProtected = false;
    }
    return membersOf(queue).length > 1 && (renews || (!queue.isProtected && !eligible(member)));
  };

  const reweighJob = (job, weight) => {
    const [wasRunning, old] = [isRunning(job), job.w];
    remove(job);
    job.w = weight;
    place(job, job.lag.times(old).over(weight), job.d.minus(job.v));
    if (!wasRunning) return;
    makeCurrent(job);
    job.parent.isProtected = true;
  };
  const reweighGroup = (group, weight) => {
    const [average, ratio] = [V(group.parent), exact(group.w).over(weight)];
    group.v = average.minus(ratio.times(clampedLag(group)));
    group.d = average.plus(ratio.times(group.d.minus(average)));
    group.w = weight;
    if (!isRunning(group)) queueLast(group);
  };

  return linux(m, hz, {
    join(member) {
      const request = delta(r(member), member);
      const isNewJob = arrival === 'fork' && !member.v && !isGroup(member);
      if (!member.delayed) place(member, member.lag ?? exact(0), isNewJob ? request.over(2) : request);
      else if (V(member.parent).compare(member.v) > 0) {
        remove(member);
        place(member, exact(0), request);
      }
      member.delayed = false;
    },
    leave(member, { mayDelay }) {
      if (isRunning(member)) {
        update(member);
        queueLast(member);
      }
      if (member.delayed) {
        remove(member);
        Object.assign(member, { delayed: false, lag: min(member.lag, 0) });
      } else if (mayDelay && !eligible(member)) member.delayed = true;
      else remove(member);
    },
    update,
    isOver: update,
    updatePath() {
      for (const member of runningPath(m)) update(member);
    },
    preempts(newcomer, current) {
      const queue = current.parent;
      if (r(newcomer) < r(current) && eligible(newcomer) && (newcomer.d.compare(current.d) < 0 || !eligible(current)))
        queue.isProtected = false;
      return choose(queue) === newcomer;
    },
    reweigh(member, weight) {
      if (!isQueued(member)) Object.assign(member, { w: weight, lag: member.lag?.times(member.w).over(weight) });
      else if (isGroup(member)) reweighGroup(member, weight);
      else reweighJob(member, weight);
      return isQueued(member) && !isGroup(member);
    },
    choose,
    switchIn(member) {
      member.parent.isProtected = true;
    },
  });
}
