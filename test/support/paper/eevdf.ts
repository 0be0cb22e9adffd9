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

/** `p` is the vruntime at which the running member's protection ends. Under 6.12 only a new deadline ends it. */
const isProtected = ({ current, p }) => p === 'until renewed' || (p !== undefined && current.v.compare(p) < 0);

function choose(queue, mindsProtection = true) {
  const { current } = queue;
  if (current && mindsProtection && isProtected(queue) && eligible(current)) return current;
  return lowest(membersOf(queue).filter(eligible), 'd');
}

export function eevdf(m, { slice, hz, arrival, kernel }) {
  const isLater = kernel !== '6.12';
  const tick = exact(1000).over(hz);
  let isTimerSet = false;

  /** Of a group or of the root, this is the shortest request in its queue. */
  const r = (member) => {
    if (!isGroup(member)) return member.slice ?? slice;
    return membersOf(member).length > 0 ? Math.min(...membersOf(member).map(r)) : member.lastR;
  };
  const lagOf = (member) => V(member.parent).minus(member.v);
  const clampedLag = (member) => {
    const longest = Math.max(...membersOf(member.parent).map(r));
    const limit = delta(isLater ? tick.plus(longest) : max(2 * r(member), tick), member);
    return max(limit.times(-1), min(limit, lagOf(member)));
  };
  const lagToSave = (member) =>
    isLater && member.delayed ? min(0, max(clampedLag(member), member.lag)) : clampedLag(member);
  const remove = (member) => {
    const queue = member.parent;
    member.lag = lagToSave(member);
    Object.assign(queue, { lastV: V(queue), lastR: r(queue) });
    dequeue(member);
  };
  const afterShortestSlice = (member) => member.v.plus(delta(r(member.parent), member));
  /** Returns whether the turn ends. */
  const update = (member) => {
    const queue = member.parent;
    const renews = member.v.compare(member.d) >= 0;
    if (renews) {
      member.d = member.v.plus(delta(r(member), member));
      queue.p = undefined;
    }
    return membersOf(queue).length > 1 && (renews || (!isProtected(queue) && (isLater || !eligible(member))));
  };

  const preemptsIn612 = (newcomer, current) => {
    const queue = current.parent;
    if (r(newcomer) < r(current) && eligible(newcomer) && (newcomer.d.compare(current.d) < 0 || !eligible(current)))
      queue.p = undefined;
    return choose(queue) === newcomer;
  };
  const preemptsLater = (newcomer, current, { job, dropDelayed }) => {
    const queue = current.parent;
    const isShorter = r(newcomer) < r(current);
    if (job.wasForked && !isShorter) return false;
    while (choose(queue, !isShorter).delayed) dropDelayed(choose(queue, !isShorter));
    const wins = choose(queue, !isShorter) === newcomer;
    if (wins && isShorter) queue.p = undefined;
    if (!wins && queue.p) queue.p = min(queue.p, afterShortestSlice(current));
    return wins;
  };

  const reweighJob = (job, weight) => {
    const [wasRunning, ratio] = [isRunning(job), exact(job.w).over(weight)];
    remove(job);
    Object.assign(job, { w: weight, lag: job.lag.times(ratio) });
    place(job, job.lag, job.d.minus(job.v).times(isLater ? ratio : 1));
    if (!wasRunning) return;
    makeCurrent(job);
    job.parent.p = isLater ? undefined : 'until renewed';
  };
  const reweighGroup = (group, weight) => {
    const [queue, average, ratio] = [group.parent, V(group.parent), exact(group.w).over(weight)];
    group.lag = ratio.times(clampedLag(group));
    group.v = average.minus(group.lag);
    group.d = average.plus(ratio.times(group.d.minus(average)));
    group.w = weight;
    if (!isRunning(group)) queueLast(group);
    else if (isLater && queue.p) queue.p = average.plus(ratio.times(queue.p.minus(average)));
  };

  const isDue = (member) => member.v.plus(delta(0.5, member)).compare(member.d) > 0;
  /** Returns whether the precise timer fires. */
  const preciseTimer = () => {
    const path = runningPath(m);
    if (!isTimerSet || !isDue(m.running) || path.every(({ parent }) => membersOf(parent).length === 1)) return false;
    isTimerSet = false;
    for (const member of path.filter(isDue)) {
      member.d = max(member.d, member.v.minus(delta(0.5, member))).plus(delta(r(member), member));
      member.parent.p = undefined;
    }
    return true;
  };

  return linux(m, hz, {
    join(member) {
      const request = delta(r(member), member);
      member.wasForked = arrival === 'fork' && !member.v && !isGroup(member);
      if (!isGroup(member)) isTimerSet = true;
      if (!member.delayed) place(member, member.lag ?? exact(0), member.wasForked ? request.over(2) : request);
      else if (isLater ? lagToSave(member).compare(lagOf(member)) !== 0 : lagOf(member).compare(0) > 0) {
        remove(member);
        place(member, min(member.lag, 0), request);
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
      } else if (mayDelay && !eligible(member)) Object.assign(member, { lag: clampedLag(member), delayed: true });
      else remove(member);
    },
    update,
    isOver: update,
    preciseTimer: kernel === '7.2' ? preciseTimer : undefined,
    updatePath() {
      for (const member of runningPath(m)) update(member);
    },
    preempts: isLater ? preemptsLater : preemptsIn612,
    reweigh(member, weight) {
      if (!isQueued(member)) Object.assign(member, { w: weight, lag: member.lag?.times(member.w).over(weight) });
      else if (isGroup(member)) reweighGroup(member, weight);
      else reweighJob(member, weight);
      return isQueued(member) && !isGroup(member);
    },
    choose,
    switchIn(member) {
      const queue = member.parent;
      if (!isGroup(member)) isTimerSet = true;
      if (!isLater) queue.p = 'until renewed';
      else queue.p = r(queue) < r(member) ? min(member.d, afterShortestSlice(member)) : member.d;
    },
  });
}
