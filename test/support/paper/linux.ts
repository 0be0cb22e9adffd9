// What the two Linux policies share: the way up and down the tree, and the kernel's quota.
import { delta, groupsAbove, isGroup, isHeldBack, pathOf } from './tree.ts';

const HANDFUL = 5;
const KEPT_WHILE_EMPTY = 1;

const isTimerTick = (now, hz) =>
  [Math.floor, Math.ceil].some((whole) => Math.round((whole((now * hz) / 1000) * 1000) / hz) === now);

/** In the order that wins ties: as they were queued, and the running one last. */
export const membersOf = (queue) => (queue.current ? [...queue.waiting, queue.current] : queue.waiting);
export const isQueued = (member) => membersOf(member.parent).includes(member);
export const isRunning = (member) => member.parent.current === member;

/** When its job has left, this is the groups above that are still queued. */
export const runningPath = (m) => (m.running ? pathOf(m.running).filter(isRunning) : []);

export function dequeue(member) {
  const queue = member.parent;
  queue.waiting = queue.waiting.filter((other) => other !== member);
  if (isRunning(member)) queue.current = undefined;
}

export function queueLast(member) {
  dequeue(member);
  member.parent.waiting.push(member);
}

export function makeCurrent(member) {
  dequeue(member);
  member.parent.current = member;
}

/** Applies the rules of one queue to every queue of the tree. */
export function linux(m, hz, rules) {
  for (const queue of m.queues) queue.waiting = [];
  for (const group of m.groups) Object.assign(group, { pool: group.quota, inHand: 0 });

  const isEmpty = (queue) => membersOf(queue).length === 0;
  const isOnRunningPath = (queue) => queue === m.root || isRunning(queue);

  const enter = (member) => {
    if (member === m.root || member.throttled || (isQueued(member) && !member.delayed)) return;
    rules.join(member);
    enter(member.parent);
  };
  /** Returns the group at which the leaving stopped, unless that is the root. */
  const leave = (member, cause) => {
    const { parent } = member;
    rules.leave(member, { mayDelay: cause !== 'throttle' && member.state !== 'done' });
    if (parent === m.root) return undefined;
    return isEmpty(parent) && isQueued(parent) ? leave(parent, cause) : parent;
  };

  const throttle = (group) => {
    if (isRunning(group)) {
      rules.updatePath?.();
      m.ending = true;
    }
    group.throttled = true;
    if (isQueued(group)) leave(group, 'throttle');
  };
  const release = (group) => {
    group.throttled = false;
    if (!isEmpty(group)) enter(group);
  };
  const draw = (group, wanted) => {
    const ms = Math.min(wanted, group.pool);
    group.pool -= ms;
    group.inHand += ms;
  };
  const settle = (group) => {
    if (group.throttled) return;
    if (group.inHand <= 0) draw(group, HANDFUL - group.inHand);
    if (isEmpty(group) && group.inHand > KEPT_WHILE_EMPTY) {
      group.pool += group.inHand - KEPT_WHILE_EMPTY;
      group.inHand = KEPT_WHILE_EMPTY;
    }
    if (group.inHand <= 0) throttle(group);
  };
  const settleUntilThrottled = (job) => {
    for (const group of groupsAbove(job)) {
      settle(group);
      if (group.throttled) return;
    }
  };
  const settleWholePath = (job) => {
    for (const group of groupsAbove(job)) settle(group);
  };

  const dropDelayed = (member) => {
    leave(member);
    if (!isGroup(member)) settleUntilThrottled(member);
  };
  /** Ends at a job, at a delayed group (which is empty), or at the root if that is empty. */
  const descend = (member) => (isGroup(member) && !isEmpty(member) ? descend(rules.choose(member)) : member);

  return {
    enter(job) {
      settleUntilThrottled(job);
      if (isHeldBack(job)) return enter(job);
      // The two members in the lowest queue that both paths cross.
      const newcomer = pathOf(job).find((member) => isOnRunningPath(member.parent));
      const { current } = newcomer.parent;
      if (current && rules.update?.(current)) m.ending = true;
      enter(job);
      if (!m.ending && rules.preempts(newcomer, current, { job, dropDelayed })) m.ending = true;
    },
    leave(job) {
      const stoppedAt = leave(job);
      if (stoppedAt && !isHeldBack(stoppedAt)) rules.markNext?.(stoppedAt);
      settleUntilThrottled(job);
    },
    forget(job) {
      if (job.delayed) dropDelayed(job);
    },
    checkTurn() {
      if (rules.preciseTimer?.()) m.ending = true;
      if (!isTimerTick(m.now, hz)) return;
      for (const member of runningPath(m)) if (rules.isOver(member)) m.ending = true;
      settleWholePath(m.running);
    },
    afterArrivals() {
      if (m.ending && runningPath(m).some(isGroup)) rules.updatePath?.();
    },
    refill(group) {
      group.pool = group.quota;
      if (!group.throttled) return;
      group.throttles++;
      draw(group, -group.inHand);
      if (group.pool > 0) release(group);
    },
    limit(group) {
      Object.assign(group, { pool: group.quota, inHand: 0 });
      if (group.throttled) release(group);
    },
    reweigh(member, weight) {
      if (weight === member.w) return;
      const picksAgain = rules.reweigh(member, weight);
      if (picksAgain && isOnRunningPath(member.parent)) m.ending = true;
    },
    pick() {
      if (m.running) settleWholePath(m.running);
      while (descend(m.root).delayed) dropDelayed(descend(m.root));
      const path = pathOf(descend(m.root));
      for (const member of runningPath(m)) if (!path.includes(member)) queueLast(member);
      for (const member of path) {
        if (isRunning(member)) rules.pickedAgain?.(member);
        else rules.switchIn(member);
        makeCurrent(member);
      }
      return path[0];
    },
    charge(path) {
      for (const member of path) {
        member.v = member.v.plus(delta(1, member));
        rules.charged?.(member);
        if (isGroup(member)) member.inHand--;
      }
    },
  };
}
