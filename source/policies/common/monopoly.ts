// Detects the new-job problem of OSTEP 9.6 in a queue where the lowest counter runs: a job that joins with a counter
// far below the others monopolizes the CPU until it has caught up. This is only for the warning on screen, and changes
// no decision. As in the textbook policies, `job` stands for a group too.
import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup, isRunnable, willYield } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { rounded } from '../../text/numbers.ts';
import type { Monopoly } from '../explanation.ts';
import type { CounterQueue, JobCounter } from './counter-queue.ts';
import { entranceVerb, firstThreeByRank } from './phrases.ts';

/** How a policy moves its counters. */
interface CounterRules {
  /** "pass" or "vruntime". */
  readonly name: string;
  turnMs(job: Entity): number;
  /** What 1 ms of CPU adds to the job's counter. */
  perMs(job: Entity): number;
  /** The counter that the scenario gave the job to start from, if it gave one. */
  given(job: Entity): number | undefined;
}

export function findMonopoly(runQueue: RunQueue, queue: CounterQueue, rules: CounterRules): Monopoly | undefined {
  const { current } = queue;
  const found = current && findNewcomersAndStarved(current, queue.waiting.items, rules);
  if (!found) return undefined;
  const { newcomers, starved, firstStarved } = found;
  const jobs = newcomers.map(({ job }) => job);

  const restOfTurn = runQueue.isOnCpu ? runQueue.granted - runQueue.turn : 0;
  let remainingMs = 0;
  for (const newcomer of newcomers) {
    const catchUpMs = timeToCatchUp(newcomer, firstStarved, newcomer === current ? restOfTurn : 0, queue, rules);
    remainingMs += Math.min(catchUpMs, maxRunTime(newcomer.job, runQueue.now));
  }

  // Heavy jobs get long stretches anyway, and a short burst starves nobody. So the stretch counts only if it is over
  // two turns longer than what the newcomers' weight earns them for each turn of the first starved job.
  const ranMs = cpuTimeSinceJoining(jobs);
  const weight = jobs.reduce((sum, job) => sum + job.weight, 0);
  const earnedMs = (rules.turnMs(firstStarved.job) * weight) / (runQueue.load - weight);
  if (ranMs + remainingMs <= earnedMs + 2 * rules.turnMs(current.job)) return undefined;

  const lowestStart = newcomers.reduce((lowest, { valueAtJoin }) => Math.min(lowest, valueAtJoin), Infinity);
  const verb = jobs.every((job) => entranceVerb(job) === entranceVerb(current.job))
    ? entranceVerb(current.job)
    : 'came in';
  const preposition = newcomers.every(({ valueAtJoin }) => valueAtJoin === lowestStart) ? 'at' : 'from';
  const farBelow = `far below ${firstStarved.job.name}'s ${rounded(firstStarved.value)}`;
  const canBeCutShort = (job: Entity): boolean => rules.turnMs(job) > 1 || maxRunTime(job, runQueue.now) < Infinity;
  return {
    newcomers: jobs,
    starved: firstThreeByRank(starved),
    cause: `${verb} ${preposition} ${rules.name} ${rounded(lowestStart)}, ${farBelow}`,
    startingCounter: lowestStart,
    isGiven: jobs.every((job) => job.entrance === 'arrive' && rules.given(job) !== undefined),
    ranMs,
    // A job that yields takes turns of its own length, so the time left is not known.
    remainingMs: jobs.some(willYield) ? undefined : remainingMs,
    isEstimate: jobs.some((job) => (job.parent !== undefined || isGroup(job)) && canBeCutShort(job)),
  };
}

/** The ms that these jobs have run, in all, since each last joined its queue. */
export function cpuTimeSinceJoining(jobs: readonly Entity[]): number {
  return jobs.reduce((sum, job) => sum + job.cpuTime - job.cpuTimeAtJoin, 0);
}

interface NewcomersAndStarved {
  /** The running job, and the others that will run before any starved job does. */
  readonly newcomers: readonly JobCounter[];
  readonly starved: readonly JobCounter[];
  /** The starved job that will be picked first. */
  readonly firstStarved: JobCounter;
}

/**
 * Left alone, the queue picks ever higher counters. So a job that joins a turn or more below a counter that was already
 * picked has a head start that it did not earn, whatever its weight. If the running job has such a head start, this
 * tells the jobs that share the head start from the jobs that starve.
 */
function findNewcomersAndStarved(
  current: JobCounter,
  waiting: readonly JobCounter[],
  rules: CounterRules,
): NewcomersAndStarved | undefined {
  const { job } = current;
  // The level that the picks had reached when the running job joined.
  const oldLevel = waiting.reduce(
    (highest, { pickedAt, valueAtPick }) => (pickedAt < job.joinedAt ? Math.max(highest, valueAtPick) : highest),
    0,
  );
  if (compare(oldLevel, current.valueAtJoin + rules.turnMs(job) * rules.perMs(job)) < 0) return undefined;

  // One loop does all the rest, because among thousands of jobs each loop costs a frame some ms.
  const starved: JobCounter[] = [];
  const notStarved: JobCounter[] = [];
  let [firstStarved] = waiting;
  for (const other of waiting) {
    const wasPickedSince = other.pickedAt >= job.joinedAt;
    // The monopoly is over as soon as any job is picked at the old level again.
    if (wasPickedSince && other.valueAtPick >= oldLevel) return undefined;
    if (wasPickedSince || other.value < oldLevel) notStarved.push(other);
    else {
      if (starved.length === 0 || byValue(other, firstStarved) < 0) firstStarved = other;
      starved.push(other);
    }
  }
  if (starved.length === 0) return undefined;
  const newcomers = [current, ...notStarved.filter((other) => byValue(other, firstStarved) < 0)];
  return { newcomers: newcomers.sort((a, b) => a.rank - b.rank), starved, firstStarved };
}

/** The ms of CPU that `newcomer` gets before `target` is picked, counting the rest of a turn that it has begun. */
function timeToCatchUp(
  newcomer: JobCounter,
  target: JobCounter,
  restOfTurn: number,
  queue: CounterQueue,
  rules: CounterRules,
): number {
  const { job } = newcomer;
  const turnMs = rules.turnMs(job);
  const perTurn = turnMs * rules.perMs(job);
  const afterThisTurn = newcomer.value + restOfTurn * rules.perMs(job);
  // This many whole turns bring the newcomer's counter nearest to the target's.
  const turns = Math.round((target.value - afterThisTurn) / perTurn);
  if (turns < 0) return restOfTurn;
  const ms = restOfTurn + turns * turnMs;

  // The newcomer gets one more turn if it then still comes first. Having just run, it will have waited the least.
  const jobThen = { index: job.index, cpuTime: job.cpuTime + ms, stats: { waitingSince: Infinity } };
  const counterThen = {
    value: afterThisTurn + turns * perTurn,
    rank: ms === 0 ? newcomer.rank : queue.rankOf(jobThen),
  };
  return byValue(counterThen, target) < 0 ? ms + turnMs : ms;
}

/** The most ms that an entity can run before it sleeps, finishes or is throttled. A yield does not stop it. */
function maxRunTime(entity: Entity, now: number): number {
  if (!isGroup(entity)) return (willYield(entity) ? entity.work : entity.burstEnd) - entity.cpuTime;
  const wanted = entity.members.filter(isRunnable).reduce((sum, member) => sum + maxRunTime(member, now), 0);
  return Math.min(wanted, entity.quota.maxRunTime(now));
}
