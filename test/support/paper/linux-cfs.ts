import { exact, max } from '../fraction.ts';
import { dequeue, isQueued, linux, membersOf, queueLast } from './linux.ts';
import { delta, hasWork, isGroup, isHeldBack, lowest, pathOf, totalWeight } from './tree.ts';

function mark(member, kind) {
  for (const each of pathOf(member)) each.parent[kind] = each;
}

/** As the kernel's clear_buddies: the groups above lose a mark too, for as long as they have it. */
function unmark(member) {
  for (const kind of ['next', 'last'])
    for (let each = member; each.parent?.[kind] === each; each = each.parent) each.parent[kind] = undefined;
}

function raiseMinimum(queue) {
  queue.minV = max(queue.minV, lowest(membersOf(queue))?.v ?? queue.minV);
}

export function linuxCfs(m, { latency, granularity, wakeup, hz, arrival }) {
  for (const queue of m.queues) Object.assign(queue, { minV: exact(0), ran: 0 });

  // A new job, and each group on its path, counts as if it were queued already.
  const slice = (member) => {
    const n = m.jobs.filter((job) => job === member || (hasWork(job) && !isHeldBack(job))).length;
    const period = max(latency, exact(granularity).times(n));
    const W = (each) => totalWeight(membersOf(each.parent)) + (isQueued(each) ? 0 : each.w);
    const portion = pathOf(member).reduce((ms, each) => ms.times(each.w).over(W(each)), period);
    return max(portion, granularity);
  };
  const isFarAhead = (member, other) => member.v.minus(other.v).compare(delta(wakeup, other)) > 0;

  return linux(m, hz, {
    join(member) {
      const { minV } = member.parent;
      const credited = minV.minus(latency / 2);
      if (arrival === 'wake' && !isGroup(member)) member.v ??= exact(0);
      if (member.v) member.v = max(member.v, credited);
      else member.v = isGroup(member) ? credited : minV.plus(delta(slice(member), member));
      queueLast(member);
    },
    leave(member) {
      dequeue(member);
      unmark(member);
      raiseMinimum(member.parent);
    },
    markNext: (group) => mark(group, 'next'),
    preempts(newcomer, current) {
      if (!isFarAhead(current, newcomer)) return false;
      mark(newcomer, 'next');
      if (!isGroup(current) && membersOf(current.parent).length >= latency / granularity) mark(current, 'last');
      return true;
    },
    isOver(member) {
      const { waiting, ran } = member.parent;
      if (waiting.length === 0) return false;
      if (slice(member).compare(ran) < 0) {
        unmark(member);
        return true;
      }
      return ran >= granularity && member.v.minus(lowest(waiting).v).compare(slice(member)) > 0;
    },
    reweigh(member, weight) {
      member.w = weight;
      if (isQueued(member)) member.parent.ran = 0;
      return isQueued(member);
    },
    choose(queue) {
      const z = lowest(membersOf(queue));
      return [queue.next, queue.last].find((marked) => marked && !isFarAhead(marked, z)) ?? z;
    },
    switchIn(member) {
      unmark(member);
      member.parent.ran = 0;
    },
    pickedAgain(member) {
      if (!isGroup(member)) unmark(member);
    },
    charged(member) {
      member.parent.ran++;
      raiseMinimum(member.parent);
    },
  });
}
