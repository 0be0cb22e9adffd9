import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { apart, short } from '../../text/numbers.ts';
import { names } from '../../text/words.ts';
import type { CounterEntry } from './counter-queue.ts';
import type { Tie } from './ties.ts';
import { nextTimerTick } from './timer.ts';

/** How a member last came in. */
export function verbOf(job: Entity): string {
  return job.entrance === 'arrive' ? 'joined' : isGroup(job) ? 'came back' : 'woke';
}

/** "D joined at 80 ms". */
export function entered(job: Entity): string {
  return `${job.name} ${verbOf(job)} at ${job.joinedAt} ms`;
}

/** What became of a job that came in when a turn was ending anyway. `because` completes "It lost the pick to A, ". */
export function uncontested(
  { now, running, isOnCpu }: RunQueue,
  job: Entity,
  because = 'which came first in the queue',
): string {
  if (job.joinedAt < now || !running || !isOnCpu) return 'It had no need to cut in: a pick was due anyway.';
  return running === job ? 'It won the pick that was due anyway.' : `It lost the pick to ${running.name}, ${because}.`;
}

/** Cutting in only forces a pick, which a third job may win. */
export function cutIn({ now, running }: RunQueue, job: Entity, rival: Entity, because: string): string {
  if (job.joinedAt === now && running && running !== job)
    return `It ended ${rival.name}'s turn, but ${running.name} won the pick.`;
  return `It cut in on ${rival.name}: ${because}.`;
}

/** "B's turn has 3 ms to go", or where no length was fixed, that it is not over. */
export function turnGoesOn(running: Entity, { turn, granted }: RunQueue): string {
  return `${running.name}'s turn ${granted < Infinity ? `has ${granted - turn} ms to go` : 'is not over'}`;
}

/** Why one job won a tie against another. It completes "It ", and "It ties with A, which ". */
export type TieBreak = (winner: Entity, loser: Entity) => string;

export const QUEUED_FIRST: TieBreak = () => 'was queued first';

export const TIE_BREAKS: Record<Tie, TieBreak> = {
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

/** How a policy ranks its jobs by one number. */
export interface Ranking {
  readonly counter: string;
  value(job: Entity): number;
  readonly tieBreak: TieBreak;
  /** The decimal places that its numbers need, if more than usual. */
  readonly places?: number;
}

/** Why `job` comes after `rival`, whose number is no higher. */
export function losesTo(job: Entity, rival: Entity, { counter, value, tieBreak, places }: Ranking): string {
  if (compare(value(job), value(rival)) === 0)
    return `its ${counter} ${short(value(job), places)} ties with ${rival.name}, which ${tieBreak(rival, job)}`;
  const [own, other] = apart(value(job), value(rival), places);
  return `its ${counter} ${own} is above ${rival.name}'s ${other}`;
}

/** Why a job waits where the lowest number runs. `first` is the lowest of those that wait. */
export function waitsForLowest(job: Entity, running: Entity, first: Entity, cpu: RunQueue, ranking: Ranking): string {
  const isBelow = compare(ranking.value(job), ranking.value(running)) <= 0;
  if (cpu.turn === 0 || !isBelow) return `${job.name} waits: ${losesTo(job, running, ranking)}.`;
  if (first !== job) return `${job.name} waits: ${turnGoesOn(running, cpu)}, and ${losesTo(job, first, ranking)}.`;
  return `${job.name} waits: no ${ranking.counter} is below its ${short(ranking.value(job), ranking.places)}, but ${turnGoesOn(running, cpu)}.`;
}

/** "the timer looks only every 4 ms, next at 12 ms". */
export function timerIsLate({ now }: RunQueue, hz: number): string {
  return `the timer looks only every ${short(1000 / hz)} ms, next at ${nextTimerTick(now, hz)} ms`;
}

export interface Rival {
  readonly job: Entity;
  readonly value: number;
  readonly rank: number;
}

/** Why a job won against the rivals: "its pass 40 is the lowest (next is A, 100)", or a tie and what broke it. */
export function wonAgainst(job: Entity, rivals: readonly Rival[], ranking: Ranking, superlative = 'lowest'): string {
  const { counter, tieBreak, places } = ranking;
  const value = ranking.value(job);
  const own = `its ${counter} ${short(value, places)}`;
  const tied = rivals.filter((rival) => compare(rival.value, value) === 0);
  const closest = firstThree(tied);
  if (tied.length > 0) return `${own} ties with ${names(closest, tied.length)}. It ${tieBreak(job, closest[0])}`;
  if (rivals.length === 0) return `${own} has no rival`;
  const next = rivals.reduce((a, b) => (byValue(a, b) < 0 ? a : b));
  const other = short(next.value, places);
  const place = other === short(value, places) ? `${(next.value - value).toPrecision(2)} higher` : other;
  return `${own} is the ${superlative} (next is ${next.job.name}, ${place})`;
}

/** Thousands may tie, and sorting them all would slow every frame. */
export function firstThree(rivals: readonly Omit<Rival, 'value'>[]): Entity[] {
  let first: Omit<Rival, 'value'>[] = [];
  for (const rival of rivals) {
    if (first.length < 3 || rival.rank < first[2].rank)
      first = [...first, rival].sort((a, b) => a.rank - b.rank).slice(0, 3);
  }
  return first.map(({ job }) => job);
}

export function asItLeft(job: Entity): string {
  return `as when it ${isGroup(job) ? 'left' : 'fell asleep'}`;
}

/** The placement of a job under the `zero` and `min` rules, or at a counter that it was `given`. */
export function placedByFloor(entry: CounterEntry, counter: string, join: string, given: number | undefined): string {
  const start = `${entered(entry.job)} with ${counter} ${short(entry.placed)}`;
  const floor = entry.foundQueueEmpty ? "the empty queue's floor" : 'the lowest in the queue';
  if (entry.job.entrance === 'arrive') {
    if (given !== undefined) return `${start}, as it was given.`;
    return join === 'zero'
      ? `${start}, as all new ${isGroup(entry.job) ? 'groups' : 'jobs'} do.`
      : `${start}, ${floor}.`;
  }
  if (entry.placed === entry.brought) return `${start}, ${asItLeft(entry.job)}.`;
  return `${start}, raised from ${short(entry.brought)} to ${floor}.`;
}
