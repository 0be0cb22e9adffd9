// A policy's `Explanation` covers one queue. These functions answer for a whole run: they join the sentences of the
// queues on an entity's path, and add what only the engine knows, such as that a group is throttled.
import type { Cpu } from '../engine/cpu.ts';
import { type Entity, type GroupEntity, isGroup, isJob, isRunnable, type Job, jobsIn } from '../engine/entity.ts';
import { canRun, pathOf, throttledBy, wasEverThrottled } from '../engine/groups/hierarchy.ts';
import type { RunQueue } from '../engine/run-queue.ts';
import type { Simulation } from '../engine/simulation.ts';
import { listNames } from '../text/words.ts';
import { enteredAt } from './common/phrases.ts';
import { whyOnCpu } from './explain-placement.ts';
import { explanationOf, type Monopoly } from './explanation.ts';

/** Why an entity on the running path won in its own queue. */
export function whyPicked(entity: Entity, run: Simulation): string {
  return explanationOf(run.queueOf(entity)).why(entity);
}

/** Why the running job has the CPU. There is a paragraph for each queue on its path that had a choice to make. */
export function whyRunning(job: Job, run: Simulation): string[] {
  const hasRivals = (entity: Entity): boolean => run.queueOf(entity).queuedCount > 1;
  const winners: readonly Entity[] = job.parent ? pathOf(job).filter(hasRivals) : [job];
  const paragraphs = winners.map((entity) => inGroupOf(entity) + whyPicked(entity, run));
  if (paragraphs.length === 0)
    paragraphs.push(`${job.name} runs: no other job can${run.cpus.length > 1 ? ' on this CPU' : ''}.`);
  else if (!winners.includes(job)) paragraphs.push(`${inGroupOf(job)}${job.name} runs: it has no rival there.`);

  const yielded = run.changes.find(({ kind, cpu }) => kind === 'yield' && cpu === job.cpuId);
  if (yielded) paragraphs[0] = `${run.entity(yielded.id).name} yielded. ${paragraphs[0]}`;
  return paragraphs;
}

/** The start of a sentence about an entity's queue: "In batch, ", or nothing for the root queue. */
function inGroupOf({ parent }: Entity): string {
  return parent ? `In ${parent.name}, ` : '';
}

/**
 * Why a CPU is idle although some of its jobs are runnable, or undefined if none are. The CPU must be idle, so that every
 * runnable job is below a throttled group. The sentence is about the group that will be released first.
 */
export function whyIdle(cpu: Cpu, run: Simulation): string | undefined {
  const jobs = cpu.root.runnableJobCount > 0 ? cpu.root.entities.flatMap(jobsIn) : [];
  const runnable = jobs.filter(isRunnable).sort((a, b) => a.id - b.id);
  const groups = runnable.map(throttledBy).filter((group) => group !== undefined);
  if (groups.length === 0) return undefined;
  const firstReleased = groups.reduce((a, b) => (b.quota.releaseAt < a.quota.releaseAt ? b : a));
  const itsJobs = runnable.filter((job) => throttledBy(job) === firstReleased);
  return `${nameOfCpu(cpu, run)} is idle, yet ${listNames(itsJobs)} cannot run: ${whyThrottled(firstReleased, run)}.`;
}

/** "CPU 2", or "The CPU" if there is only one. */
export function nameOfCpu({ id }: Cpu, { cpus }: Simulation): string {
  return cpus.length > 1 ? `CPU ${id}` : 'The CPU';
}

/** The text has no final full stop, so that it can end another sentence. */
export function whyThrottled(group: GroupEntity, run: Simulation): string {
  const { releaseAt, pool } = group.quota;
  const until = `until ${releaseAt} ms${mayBeReleasedSooner(group, run) ? ' at the latest' : ''}`;
  const used = run.cpus.length > 1 ? 'The CPUs had together taken' : 'It has used';
  return `${group.name} is throttled ${until}. ${used} its quota of ${pool.quotaMs} ms`;
}

/** " until 200 ms", to follow the word "throttled" where there is little room, or nothing if that time is not sure. */
export function untilRelease(group: GroupEntity, run: Simulation): string {
  return mayBeReleasedSooner(group, run) ? '' : ` until ${group.quota.releaseAt} ms`;
}

/** Under Linux, time that other CPUs give back can release a group before its refill. */
function mayBeReleasedSooner(group: GroupEntity, run: Simulation): boolean {
  const isTimeInHand = run.entitiesOf(group).some(({ quota }) => quota.inHand > 0);
  const mayGiveBack = (isTimeInHand || group.quota.pool.left(run.now) > 0) && run.jobsBelow(group).some(canRun);
  return group.quota.pool.slackAt !== undefined || mayGiveBack;
}

/** Why an entity that has work to do is not running. */
export function whyWaiting(entity: Entity, run: Simulation): string {
  const throttled = throttledBy(entity);
  if (throttled === entity) return `${whyThrottled(throttled, run)}.`;
  if (throttled) return `${entity.name} cannot run: ${whyThrottled(throttled, run)}.`;

  // The pick was lost where the entity's path leaves the running path, either by the entity or by a group above it.
  const loser = pathOf(entity).find((onPath) => !run.isRunning(onPath)) ?? entity;
  const queue = run.queueOf(loser);
  if (!queue.running || !run.cpuOf(entity).running) return `${entity.name} waits.`;
  const why = explanationOf(queue).whyWaiting(loser, queue.running);
  return loser === entity ? inGroupOf(loser) + why : `${entity.name}'s group ${why}`;
}

/**
 * How an entity was placed when it last entered its queue, and whether it preempted. With several CPUs, the first
 * sentence says how the job's CPU was chosen.
 */
export function whyPlaced(entity: Entity, run: Simulation): string {
  const inQueue = whyPlacedInQueue(entity, run);
  return isJob(entity) && entity.placement ? `${whyOnCpu(entity, entity.placement)} ${inQueue}` : inQueue;
}

/** If groups above the entity entered their queues with it, the placement that matters is the highest group's. */
function whyPlacedInQueue(entity: Entity, run: Simulation): string {
  const path = pathOf(entity);
  const highest = path[path.findLastIndex(({ joinedAt }) => joinedAt !== entity.joinedAt) + 1];
  const challenger = isJob(entity) && entity.challenger ? entity.challenger : highest;
  const preemption = whyPreemption(entity, challenger, run);

  const broughtIn = highest === entity ? '' : `${enteredAt(entity)}, and brought in its group. `;
  const explanation = explanationOf(run.queueOf(highest));
  const opening = broughtIn + inGroupOf(highest);
  if (challenger === highest || !preemption) return opening + explanation.whyPlaced(highest, preemption);

  // The test for preemption was made on another entity of the path, so the sentence about the test must name it.
  const named = preemption.replace(/^It\b/, () => challenger.name);
  return `${opening}${explanation.whyPlaced(highest, '')} Its claim on the CPU was its group's, and ${named}`;
}

/** Why `challenger` did or did not preempt when `entity` entered. It is empty if the question did not arise. */
function whyPreemption(entity: Entity, challenger: Entity, run: Simulation): string {
  // No test is made for a group that is released, nor for a job that enters below a throttled group.
  if (isGroup(entity)) return '';
  const queue = run.queueOf(challenger);
  const mayHaveBeenThrottled = queue.isThrottled || run.accounting.lastRunnablePeriod(entity, run.now).throttledMs > 0;
  if (!entity.challenger && mayHaveBeenThrottled) return '';
  return explanationOf(queue).whyPreemption?.(challenger) ?? '';
}

/** The new-job problem, in the highest queue of a running path that has the problem, or else in any other queue. */
export function monopolyOf({ queues }: Simulation): Monopoly | undefined {
  const contested = queues.filter(({ runnableCount, isThrottled }) => runnableCount > 1 && !isThrottled);
  for (const queue of contested.sort(runningThenLargestShare)) {
    const monopoly = explanationOf(queue).monopoly?.();
    if (monopoly) return { ...monopoly, group: queue.owner };
  }
  return undefined;
}

function runningThenLargestShare(a: RunQueue, b: RunQueue): number {
  if (a.isOnCpu !== b.isOnCpu) return a.isOnCpu ? -1 : 1;
  return b.share - a.share;
}

/** The first caveat that any queue has about the run so far. */
export function caveatOf({ queues }: Simulation): string | undefined {
  return queues.map((queue) => explanationOf(queue).caveat?.()).find(Boolean);
}

/**
 * Says why `fair` is no yardstick for this run, if a group that has been throttled is 1 ms or more from its fair share.
 * Ideal sharing would spend each quota at instants of its own, and to find those would need a second queue of events.
 * The fair clock takes constant time because it follows the real throttling instead.
 */
export function whyFairDrifts({ groupEntities, accounting, now }: Simulation): string | undefined {
  const hasDrifted = (group: GroupEntity): boolean =>
    wasEverThrottled(group) && Math.abs(accounting.owed(group, now)) >= 1;
  if (!groupEntities.some(hasDrifted)) return undefined;
  return (
    'Under a quota, unfairness can grow without end even if the policy is fair. A group is due nothing while ' +
    'it is throttled, so its fair share is too low if it spends its quota early in a period, and too high if late.'
  );
}
