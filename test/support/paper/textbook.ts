import { PythonRandom } from '../../../source/engine/random.ts';
import { exact, max } from '../fraction.ts';
import { delta, groupsAbove, hasWork, isGroup, lowest, pathOf, totalWeight } from './tree.ts';

const membersOf = (queue) => queue.children.filter((member) => member.queued);

/** Applies the rules of one queue to every queue of the tree, with exact quota. */
function textbook(m, rules) {
  let granted;
  const enter = (member) => {
    if (member === m.root || member.queued || member.throttled) return;
    rules.join?.(member);
    member.queued = true;
    enter(member.parent);
  };
  const leave = (member) => {
    if (!member.queued) return;
    member.queued = false;
    rules.leave?.(member);
    if (membersOf(member.parent).length === 0) leave(member.parent);
  };
  const throttleAbove = (job) => {
    for (const group of groupsAbove(job)) {
      if (group.throttled || group.spent < group.quota || !hasWork(group)) continue;
      group.throttled = true;
      leave(group);
      if (job === m.running) m.ending = true;
    }
  };
  const startPeriod = (group) => {
    Object.assign(group, { spent: 0, throttled: false });
    if (membersOf(group).length > 0) enter(group);
  };
  for (const group of m.groups) startPeriod(group);

  return {
    enter(job) {
      throttleAbove(job);
      enter(job);
    },
    leave,
    checkTurn() {
      if (m.turn >= granted) m.ending = true;
    },
    beforeArrivals() {
      if (m.running) throttleAbove(m.running);
    },
    refill(group) {
      if (group.throttled) group.throttles++;
      startPeriod(group);
    },
    limit: startPeriod,
    reweigh(member, weight) {
      const old = member.w;
      member.w = weight;
      rules.reweigh?.(member, old);
    },
    pick() {
      if (membersOf(m.root).length === 0) return undefined;
      let member = m.root;
      while (isGroup(member)) member = rules.choose(membersOf(member));
      granted = Math.min(...pathOf(member).map(rules.grant));
      return member;
    },
    charge(path) {
      for (const member of path) rules.charge(member);
      for (const group of path.filter(isGroup)) group.spent++;
      for (const member of [...m.jobs, ...m.groups])
        member.waited = member.queued && !path.includes(member) ? member.waited + 1 : 0;
    },
  };
}

export function lottery(m, { quantum, draws, compensate }) {
  const random = new PythonRandom(m.seed);
  const given = [...draws];
  const tickets = (member) =>
    compensate && member.lastTurn
      ? exact(member.w * quantum)
          .over(member.lastTurn)
          .plus(0.5)
          .floor()
      : member.w;
  return textbook(m, {
    grant: () => quantum,
    charge(member) {
      member.lastTurn = m.turn;
    },
    choose(members) {
      const total = members.reduce((sum, member) => sum + tickets(member), 0);
      let ticket = given.length > 0 ? given.shift() % total : Math.floor(random.next() * total);
      return members.find((member) => {
        ticket -= tickets(member);
        return ticket < 0;
      });
    },
  });
}

/** What stride and cfs share. `key` is the one by which a job gives its counter. */
function lowestCounter(m, { join, tie }, key) {
  const floor = (queue) =>
    m.now > 0
      ? (lowest(membersOf(queue))?.v ?? queue.lastFloor ?? 0)
      : (lowest(membersOf(queue).filter((member) => member[key] === undefined))?.v ?? 0);
  const preferred = {
    first: (members) => members,
    last: (members) => members.toReversed(),
    'least-cpu': (members) => members.toSorted((a, b) => a.cpu - b.cpu),
    'longest-wait': (members) => members.toSorted((a, b) => b.waited - a.waited),
  }[tie];
  return {
    join(member) {
      if (!member.v && member[key] !== undefined) member.v = exact(member[key]);
      else member.v = join === 'min' ? max(member.v ?? 0, floor(member.parent)) : (member.v ?? exact(0));
    },
    leave(member) {
      member.parent.lastFloor = member.v;
    },
    choose: (members) => lowest(preferred(members)),
  };
}

export function stride(m, options) {
  const { quantum, join, constant } = options;
  for (const queue of m.queues) queue.G = exact(0);
  const globalPass = {
    join(member) {
      if (!member.v && member.pass !== undefined) member.v = exact(member.pass);
      else member.v = member.parent.G.plus(member.remain ?? exact(constant).over(member.w));
    },
    leave(member) {
      member.remain = member.v.minus(member.parent.G);
    },
    reweigh(member, old) {
      const { G } = member.parent;
      if (member.queued) member.v = G.plus(member.v.minus(G).times(old).over(member.w));
      else member.remain = member.remain?.times(old).over(member.w);
    },
  };
  return textbook(m, {
    ...lowestCounter(m, options, 'pass'),
    ...(join === 'global' && globalPass),
    grant: () => quantum,
    charge(member) {
      const queue = member.parent;
      member.v = member.v.plus(exact(constant).over(member.w * quantum));
      queue.G = queue.G.plus(exact(constant).over(totalWeight(membersOf(queue)) * quantum));
    },
  });
}

export function cfs(m, options) {
  const { latency, granularity } = options;
  return textbook(m, {
    ...lowestCounter(m, options, 'vruntime'),
    grant(member) {
      const W = totalWeight(membersOf(member.parent));
      return Math.max(1, max(exact(latency).times(member.w).over(W), granularity).plus(0.5).floor());
    },
    charge(member) {
      member.v = member.v.plus(delta(1, member));
    },
  });
}
