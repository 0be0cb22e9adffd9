import { compare } from '../../engine/compare.ts';
import { type Entity, isGroup, willYield } from '../../engine/entity.ts';
import { byValue } from '../../engine/heap.ts';
import type { RunQueue } from '../../engine/run-queue.ts';
import { short } from '../../text/numbers.ts';
import type { Monopoly } from '../explanation.ts';
import type { CounterEntry, CounterQueue } from './counter-queue.ts';
import { firstThree, verbOf } from './phrases.ts';
import { maxRunTime } from './run-time.ts';

export interface Pace {
  /** The counter's name. */
  readonly counter: string;
  /** The ms that a turn of this job lasts. */
  turn(job: Entity): number;
  /** What 1 ms adds to its counter. */
  rate(job: Entity): number;
  /** The counter that the scenario gave it to start from. */
  given(job: Entity): number | undefined;
}

/**
 * Finds the new-job problem. Left alone, a lowest-first queue picks ever higher counters. So a job that comes in
 * below a counter that was already picked has a head start that it did not earn, whatever its weight.
 */
export function findMonopoly(cpu: RunQueue, queue: CounterQueue, pace: Pace): Monopoly | undefined {
  const leader = queue.current;
  if (!leader) return undefined;
  const { job, placed } = leader;
  const others = queue.waiting.items;

  const level = others.reduce(
    (top, { pickedAt, picked }) => (pickedAt < job.joinedAt ? Math.max(top, picked) : top),
    0,
  );
  if (compare(level, placed + pace.turn(job) * pace.rate(job)) < 0) return undefined;
  // One pass sorts them, as each costs a frame some ms in a crowd.
  const starved: CounterEntry[] = [];
  const rivals: CounterEntry[] = [];
  let [first] = others;
  for (const entry of others) {
    const hasRun = entry.pickedAt >= job.joinedAt;
    // It is over as soon as anyone is picked at the old level again.
    if (hasRun && entry.picked >= level) return undefined;
    if (hasRun || entry.value < level) rivals.push(entry);
    else {
      if (starved.length === 0 || byValue(entry, first) < 0) first = entry;
      starved.push(entry);
    }
  }
  if (starved.length === 0) return undefined;
  const hogs = [leader, ...rivals.filter((entry) => byValue(entry, first) < 0)].sort((a, b) => a.rank - b.rank);

  const hogJobs = hogs.map((entry) => entry.job);
  const held = timeHeld(hogJobs);
  const rest = (entry: CounterEntry): number => (entry === leader && cpu.isOnCpu ? cpu.granted - cpu.turn : 0);
  const toGo = (entry: CounterEntry): number =>
    Math.min(timeToPass(entry, first, rest(entry), queue, pace), maxRunTime(entry.job, cpu.now));
  const left = hogs.reduce((sum, entry) => sum + toGo(entry), 0);

  // Heavy jobs get long stretches anyway, and a short burst starves nobody.
  const weight = hogs.reduce((sum, entry) => sum + entry.job.weight, 0);
  const due = (pace.turn(first.job) * weight) / (cpu.load - weight);
  if (held + left <= due + 2 * pace.turn(job)) return undefined;

  const from = hogs.reduce((lowest, entry) => Math.min(lowest, entry.placed), Infinity);
  const verb = hogJobs.every((hog) => verbOf(hog) === verbOf(job)) ? verbOf(job) : 'came in';
  const at = hogs.every((entry) => entry.placed === from) ? 'at' : 'from';
  const cause = `${verb} ${at} ${pace.counter} ${short(from)}, far below ${first.job.name}'s ${short(first.value)}`;
  const isGiven = hogJobs.every((hog) => hog.entrance === 'arrive' && pace.given(hog) !== undefined);
  // A job that yields takes turns of its own length, so the time left is not known.
  const isKnown = !hogJobs.some(willYield);
  const isRough = hogJobs.some(
    (hog) => (hog.parent || isGroup(hog)) && (pace.turn(hog) > 1 || maxRunTime(hog, cpu.now) < Infinity),
  );
  return {
    newcomers: hogJobs,
    starved: firstThree(starved),
    cause,
    from,
    isGiven,
    ranMs: held,
    left: isKnown ? left : undefined,
    isRough,
  };
}

export function timeHeld(hogs: readonly Entity[]): number {
  return hogs.reduce((sum, job) => sum + job.cpuTime - job.cpuTimeAtJoin, 0);
}

/** The CPU time that `entry` gets before `target` is picked. `rest` is what is left of its turn. */
function timeToPass(entry: CounterEntry, target: CounterEntry, rest: number, queue: CounterQueue, pace: Pace): number {
  const { job } = entry;
  const turn = pace.turn(job);
  const step = turn * pace.rate(job);
  const value = entry.value + rest * pace.rate(job);
  const nearest = Math.round((target.value - value) / step);
  const ran = rest + Math.max(0, nearest) * turn;
  const rank =
    ran === 0
      ? entry.rank
      : queue.rankOf({ index: job.index, cpuTime: job.cpuTime + ran, stats: { waitingSince: Infinity } });
  const stillAhead = nearest >= 0 && (compare(value + nearest * step, target.value) || rank - target.rank) < 0;
  return stillAhead ? ran + turn : ran;
}
