// The sentences, and parts of sentences, that the explanations of several policies share.
import { compare } from '../../engine/compare.ts';
import { type Entity, hasJustMoved, isGroup, isJob } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { rounded, roundedToDiffer } from '../../text/numbers.ts';
import { listNames } from '../../text/words.ts';
import type { JobCounter, TieRule } from './counter-queue.ts';
import { nextTimerTick } from './linux.ts';

// Entering a queue

/** The verb for how an entity last entered its queue. */
export function entranceVerb(entity: Entity): string {
  if (entity.entrance === 'arrive') return 'joined';
  return isGroup(entity) || hasJustMoved(entity) ? 'came back' : 'woke';
}

/** "joined at 80 ms". With several CPUs, the sentence on how the job's CPU was chosen has given the time already. */
export function howItEntered(entity: Entity): string {
  const verb = entranceVerb(entity);
  if (!isJob(entity) || !entity.placement) return `${verb} at ${entity.joinedAt} ms`;
  return verb === 'joined' ? 'joined the queue' : verb;
}

/** "D joined at 80 ms". */
export function enteredAt(entity: Entity): string {
  return `${entity.name} ${howItEntered(entity)}`;
}

export function asWhenItLeft(entity: Entity): string {
  return `as when it ${isGroup(entity) || hasJustMoved(entity) ? 'left' : 'fell asleep'}`;
}

/** Why a counter started where it did: by `join=zero` or `join=min`, or because the scenario gave it. */
export function whyCounterStarted(counter: JobCounter, name: string, join: string, given: number | undefined): string {
  const { job, valueAtJoin, valueBeforeJoin } = counter;
  const entered = `${enteredAt(job)} with ${name} ${rounded(valueAtJoin)}`;
  const floor = counter.joinedEmptyQueue ? "the empty queue's floor" : 'the lowest in the queue';
  if (job.entrance === 'arrive') {
    if (given !== undefined) return `${entered}, as it was given.`;
    if (join === 'zero' && hasJustMoved(job)) return `${entered}, as it is a newcomer on this CPU.`;
    if (join === 'zero') return `${entered}, as all new ${isGroup(job) ? 'groups' : 'jobs'} do.`;
    return `${entered}, ${floor}.`;
  }
  if (valueAtJoin === valueBeforeJoin) return `${entered}, ${asWhenItLeft(job)}.`;
  return `${entered}, raised from ${rounded(valueBeforeJoin)} to ${floor}.`;
}

// Preempting, which the screen calls "cutting in"

/** Says that a newcomer preempted `rival`. Preempting only forces a pick, which a third entity may win. */
export function preempted({ now, running }: RunQueue, newcomer: Entity, rival: Entity, because: string): string {
  if (newcomer.joinedAt === now && running && running !== newcomer)
    return `It ended ${rival.name}'s turn, but ${running.name} won the pick.`;
  return `It cut in on ${rival.name}: ${because}.`;
}

/** Says what became of a newcomer that entered when a turn was ending anyway, and so had nothing to preempt. */
export function pickWasDue(
  { now, running, isOnCpu }: RunQueue,
  newcomer: Entity,
  whyLost = 'which came first in the queue',
): string {
  if (newcomer.joinedAt < now || !running || !isOnCpu) return 'It had no need to cut in: a pick was due anyway.';
  if (running === newcomer) return 'It won the pick that was due anyway.';
  return `It lost the pick to ${running.name}, ${whyLost}.`;
}

// The running turn

/** "B's turn has 3 ms to go", or "B's turn is not over" if the turn was given no length. */
export function turnGoesOn(running: Entity, { turn, granted }: RunQueue): string {
  const rest = granted < Infinity ? `has ${granted - turn} ms to go` : 'is not over';
  return `${running.name}'s turn ${rest}`;
}

/** "the timer looks only every 4 ms, next at 12 ms". */
export function timerIsLate({ now }: RunQueue, hz: number): string {
  return `the timer looks only every ${rounded(1000 / hz)} ms, next at ${nextTimerTick(now, hz)} ms`;
}

// Winning and losing a pick

/** Says why one entity won a tie against another. The words complete both "It " and "It ties with A, which ". */
type TieBreak = (winner: Entity, loser: Entity) => string;

export const QUEUED_FIRST: TieBreak = () => 'was queued first';

export const TIE_BREAKS: Record<TieRule, TieBreak> = {
  first: () => 'is listed first',
  last: () => 'is listed last',
  'least-cpu': (winner, loser) =>
    winner.cpuTime < loser.cpuTime
      ? `has had the least CPU, ${winner.cpuTime} ms`
      : 'is listed first of those with the least CPU',
  'longest-wait': (winner, loser) =>
    winner.stats.waitingSince < loser.stats.waitingSince
      ? `has waited longest, since ${winner.stats.waitingSince} ms`
      : 'is listed first of those that have waited longest',
};

/** How a policy orders its entities by one number, the lowest first. */
export interface Ranking {
  /** The number's name, such as "pass" or "deadline". */
  readonly counter: string;
  value(entity: Entity): number;
  readonly tieBreak: TieBreak;
  /** The most decimal places to write. The default is 2. */
  readonly places?: number;
}

/** A job or a group that lost a pick, with its number in the `Ranking`. Of rivals that tie, the lower rank is first. */
export interface Rival {
  readonly job: Entity;
  readonly value: number;
  readonly rank: number;
}

/** Why `winner` beat the rivals: "its pass 40 is the lowest (next is A, 100)", or a tie and what broke the tie. */
export function whyWonAgainst(
  winner: Entity,
  rivals: readonly Rival[],
  ranking: Ranking,
  superlative = 'lowest',
): string {
  const { counter, tieBreak, places } = ranking;
  const value = ranking.value(winner);
  const itsNumber = `its ${counter} ${rounded(value, places)}`;
  if (rivals.length === 0) return `${itsNumber} has no rival`;

  const tied = rivals.filter((rival) => compare(rival.value, value) === 0);
  if (tied.length > 0) {
    const firstTied = firstThreeByRank(tied);
    return `${itsNumber} ties with ${listNames(firstTied, tied.length)}. It ${tieBreak(winner, firstTied[0])}`;
  }

  const next = rivals.reduce((a, b) => (byValue(a, b) < 0 ? a : b));
  const looksEqual = rounded(next.value, places) === rounded(value, places);
  const nextNumber = looksEqual ? `${(next.value - value).toPrecision(2)} higher` : rounded(next.value, places);
  return `${itsNumber} is the ${superlative} (next is ${next.job.name}, ${nextNumber})`;
}

/** Why `loser` comes after `winner`, whose number must be no higher: "its pass 100 is above C's 40". */
export function whyLostTo(loser: Entity, winner: Entity, { counter, value, tieBreak, places }: Ranking): string {
  if (compare(value(loser), value(winner)) === 0)
    return `its ${counter} ${rounded(value(loser), places)} ties with ${winner.name}, which ${tieBreak(winner, loser)}`;
  const [losing, winning] = roundedToDiffer(value(loser), value(winner), places);
  return `its ${counter} ${losing} is above ${winner.name}'s ${winning}`;
}

/** Why an entity waits in a queue where the lowest number runs. `nextUp` is the lowest of the entities that wait. */
export function whyWaitsForLowest(
  entity: Entity,
  running: Entity,
  nextUp: Entity,
  runQueue: RunQueue,
  ranking: Ranking,
): string {
  const { counter, value, places } = ranking;
  const waits = `${entity.name} waits`;
  const isAtOrBelowRunning = compare(value(entity), value(running)) <= 0;
  if (runQueue.turn === 0 || !isAtOrBelowRunning) return `${waits}: ${whyLostTo(entity, running, ranking)}.`;
  const restOfTurn = turnGoesOn(running, runQueue);
  if (entity !== nextUp) return `${waits}: ${restOfTurn}, and ${whyLostTo(entity, nextUp, ranking)}.`;
  return `${waits}: no ${counter} is below its ${rounded(value(entity), places)}, but ${restOfTurn}.`;
}

/** A sentence names at most three entities. Thousands may tie, and sorting them all would slow every frame. */
export function firstThreeByRank(rivals: readonly Rival[]): Entity[] {
  let firstThree: Rival[] = [];
  for (const rival of rivals) {
    if (firstThree.length < 3 || rival.rank < firstThree[2].rank)
      firstThree = [...firstThree, rival].sort((a, b) => a.rank - b.rank).slice(0, 3);
  }
  return firstThree.map(({ job }) => job);
}
