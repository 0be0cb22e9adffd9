// A policy explains one queue. These put its sentences together along a path, with what only the engine knows.

import { type Entity, type GroupEntity, isGroup, isJob, isRunnable } from '../engine/entity.ts';
import { pathOf, throttledBy } from '../engine/groups/hierarchy.ts';
import type { Simulation } from '../engine/simulation.ts';
import { names } from '../text/words.ts';
import { entered } from './common/phrases.ts';
import { explanationOf, type Monopoly } from './explanation.ts';

/** Why a member of the running path won in its own queue. */
export function whyPicked(member: Entity, { cpu }: Simulation): string {
  const queue = cpu.queueOf(member);
  return explanationOf(queue).why(member, queue);
}

/** Why the running job has the CPU, in a paragraph to each queue that had a choice to make. */
export function whyRunning(job: Entity, run: Simulation): string[] {
  const hasRivals = (member: Entity): boolean => run.cpu.queueOf(member).queuedCount > 1;
  const choices = (job.parent ? pathOf(job).filter(hasRivals) : [job]).map(
    (member) => within(member) + whyPicked(member, run),
  );
  const alone =
    choices.length > 0
      ? `In ${job.parent?.name}, ${job.name} runs: it has no rival there.`
      : `${job.name} runs: no other job can.`;
  const [first, ...rest] = job.parent && !hasRivals(job) ? [...choices, alone] : choices;
  const yielded = run.changes.find(({ kind }) => kind === 'yield');
  return [(yielded ? `${run.entity(yielded.id).name} yielded. ` : '') + first, ...rest];
}

function within({ parent: group }: Entity): string {
  return group ? `In ${group.name}, ` : '';
}

/** Why the CPU idles though there is work to do, if there is. */
export function whyStalled(run: Simulation): string | undefined {
  const waiting = run.cpu.root.runnableJobCount > 0 ? run.jobs.filter(isRunnable) : [];
  const throttlers = waiting.flatMap((job) => throttledBy(job) ?? []);
  if (throttlers.length === 0) return undefined;
  const first = throttlers.reduce((a, b) => (b.quota.releaseAt < a.quota.releaseAt ? b : a));
  const held = waiting.filter((_, index) => throttlers[index] === first);
  return `The CPU is idle, yet ${names(held)} cannot run: ${whyThrottled(first)}.`;
}

export function whyThrottled({ name, quota }: GroupEntity): string {
  return `${name} is throttled until ${quota.releaseAt} ms. It has used its quota of ${quota.pool.limit} ms`;
}

/** Why a member that has work to do is not running. It lost, or a group above it did, where its path leaves the running one. */
export function whyWaiting(member: Entity, run: Simulation): string {
  const throttler = throttledBy(member);
  if (throttler)
    return throttler === member
      ? `${whyThrottled(throttler)}.`
      : `${member.name} cannot run: ${whyThrottled(throttler)}.`;
  const loser = pathOf(member).find((each) => !run.cpu.isRunning(each)) ?? member;
  const queue = run.cpu.queueOf(loser);
  if (!queue.running || !run.cpu.running) return `${member.name} waits.`;
  const why = explanationOf(queue).whyWaiting(loser, queue.running, queue);
  return loser === member ? within(loser) + why : `${member.name}'s group ${why}`;
}

/** How a member was placed when it last came in. If it brought groups in with it, it is the topmost that counts. */
export function whyPlaced(member: Entity, run: Simulation): string {
  const path = pathOf(member);
  const top = path[path.findLastIndex(({ joinedAt }) => joinedAt !== member.joinedAt) + 1];
  const contender = (isJob(member) && member.challenger) || top;
  const contest = whyContest(member, contender, run);
  const queue = run.cpu.queueOf(top);
  const placed = within(top) + explanationOf(queue).whyPlaced(top, queue, contender === top ? contest : '');
  const cause = top === member ? '' : `${entered(member)}, and brought in its group. `;
  const claim = `Its claim on the CPU was its group's, and ${contest.replace(/^It\b/, () => contender.name)}`;
  return cause + placed + (contender !== top && contest ? ` ${claim}` : '');
}

function whyContest(member: Entity, contender: Entity, run: Simulation): string {
  const queue = run.cpu.queueOf(contender);
  // Nothing is tested for a group that is released, nor for a job below a throttled one.
  if (isGroup(member)) return '';
  const mayHaveBeenHeld = queue.isThrottled || run.accounting.lastRunnablePeriod(member, run.now).throttledMs > 0;
  return (
    (member.challenger || !mayHaveBeenHeld ? explanationOf(queue).whyContest?.(contender, queue) : undefined) ?? ''
  );
}

/** The new-job problem, in the highest queue of the running path that has it, or else in any other. */
export function monopolyOf({ cpu }: Simulation): Monopoly | undefined {
  const contested = cpu.queues.filter(({ runnableCount, isThrottled }) => runnableCount > 1 && !isThrottled);
  for (const queue of contested.sort((a, b) => Number(b.isOnCpu) - Number(a.isOnCpu) || b.share - a.share)) {
    const monopoly = explanationOf(queue).monopoly?.(queue);
    if (monopoly) return { ...monopoly, within: queue.owner };
  }
  return undefined;
}

export function caveatOf({ cpu }: Simulation): string | undefined {
  return cpu.queues.map((queue) => explanationOf(queue).caveat?.(queue)).find(Boolean);
}
