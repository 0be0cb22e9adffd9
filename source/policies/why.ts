// A policy explains one queue. These put its sentences together along a path, with what only the engine knows.

import { isGroup, pathOf, throttlerOf } from '../engine/group.ts';
import { type Group, isRunnable, type Job } from '../engine/job.ts';
import type { Monopoly } from '../engine/scheduler.ts';
import type { Simulation } from '../engine/simulation.ts';
import { names } from '../text/words.ts';
import { entered } from './shared/phrases.ts';

/** Why a member of the running path won in its own queue. */
export function whyPicked(member: Job, { tree }: Simulation): string {
  const queue = tree.queueOf(member);
  return queue.scheduler.why(member, queue);
}

/** Why the running job has the CPU, in a paragraph to each queue that had a choice to make. */
export function whyRunning(job: Job, run: Simulation): string[] {
  const hasRivals = (member: Job): boolean => run.tree.queueOf(member).size > 1;
  const choices = (job.group ? pathOf(job).filter(hasRivals) : [job]).map(
    (member) => within(member) + whyPicked(member, run),
  );
  const alone =
    choices.length > 0
      ? `In ${job.group?.name}, ${job.name} runs: it has no rival there.`
      : `${job.name} runs: no other job can.`;
  const [first, ...rest] = job.group && !hasRivals(job) ? [...choices, alone] : choices;
  const yielded = run.marks.find(({ kind }) => kind === 'yield');
  return [(yielded ? `${run.jobs[yielded.job].name} yielded. ` : '') + first, ...rest];
}

function within({ group }: Job): string {
  return group ? `In ${group.name}, ` : '';
}

/** Why the CPU idles though there is work to do, if there is. */
export function whyStalled(run: Simulation): string | undefined {
  const waiting = run.root.busy > 0 ? run.jobs.filter(isRunnable) : [];
  const throttlers = waiting.flatMap((job) => throttlerOf(job) ?? []);
  if (throttlers.length === 0) return undefined;
  const first = throttlers.reduce((a, b) => (b.quota.releaseAt < a.quota.releaseAt ? b : a));
  const held = waiting.filter((_, index) => throttlers[index] === first);
  return `The CPU is idle, yet ${names(held)} cannot run: ${whyThrottled(first)}.`;
}

export function whyThrottled({ name, quota }: Group): string {
  return `${name} is throttled until ${quota.releaseAt} ms. It has used its quota of ${quota.limit} ms`;
}

/** Why a member that has work to do is not running. It lost, or a group above it did, where its path leaves the running one. */
export function whyWaiting(member: Job, run: Simulation): string {
  const throttler = throttlerOf(member);
  if (throttler)
    return throttler === member
      ? `${whyThrottled(throttler)}.`
      : `${member.name} cannot run: ${whyThrottled(throttler)}.`;
  const loser = pathOf(member).find((each) => !run.isRunning(each)) ?? member;
  const queue = run.tree.queueOf(loser);
  if (!queue.running || !run.running) return `${member.name} waits.`;
  const why = queue.scheduler.whyWaiting(loser, queue.running, queue);
  return loser === member ? within(loser) + why : `${member.name}'s group ${why}`;
}

/** How a member was placed when it last came in. If it brought groups in with it, it is the topmost that counts. */
export function whyPlaced(member: Job, run: Simulation): string {
  const path = pathOf(member);
  const top = path[path.findLastIndex(({ joinedAt }) => joinedAt !== member.joinedAt) + 1];
  const { contender = top } = member;
  const contest = whyContest(member, contender, run);
  const queue = run.tree.queueOf(top);
  const placed = within(top) + queue.scheduler.whyPlaced(top, queue, contender === top ? contest : '');
  const cause = top === member ? '' : `${entered(member)}, and brought in its group. `;
  const claim = `Its claim on the CPU was its group's, and ${contest.replace(/^It\b/, () => contender.name)}`;
  return cause + placed + (contender !== top && contest ? ` ${claim}` : '');
}

function whyContest(member: Job, contender: Job, run: Simulation): string {
  const queue = run.tree.queueOf(contender);
  // Nothing is tested for a group that is released, nor for a job below a throttled one.
  const mayHaveBeenHeld = isGroup(member) || queue.isThrottled || run.ledger.stretch(member, run.now).throttled > 0;
  return (member.contender || !mayHaveBeenHeld ? queue.scheduler.whyContest?.(contender, queue) : undefined) ?? '';
}

/** The new-job problem, in the highest queue of the running path that has it, or else in any other. */
export function monopolyOf({ tree }: Simulation): Monopoly | undefined {
  const contested = tree.queues.filter(({ count, isThrottled }) => count > 1 && !isThrottled);
  for (const queue of contested.sort((a, b) => Number(b.isActive) - Number(a.isActive) || b.share - a.share)) {
    const monopoly = queue.scheduler.monopoly?.(queue);
    if (monopoly) return { ...monopoly, within: queue.group };
  }
  return undefined;
}

export function caveatOf({ tree }: Simulation): string | undefined {
  return tree.queues.map((queue) => queue.scheduler.caveat?.(queue)).find(Boolean);
}
