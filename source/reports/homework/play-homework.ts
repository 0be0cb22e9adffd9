// Works the homework out by the script's own rules. All its jobs arrive at 0 and none sleeps, so the engine is not
// needed. `homework --watch` does use the engine, and a test holds the two to the same schedule.

import { PythonRandom } from '../../engine/random.ts';
import type { Chunks } from '../../headless/play.ts';
import type { RunConfig } from '../../headless/run-config.ts';
import { homeworkNumber } from '../../policies/lottery/draws.ts';
import { TicketLine } from '../../policies/lottery/ticket-line.ts';
import { firstOverLast, RunningStatistics, type Statistics } from '../statistics.ts';
import { type Homework, totalTime } from './exercise.ts';

const CHUNK_DRAWS = 1024;

/**
 * One turn of the book's lottery: when it starts, its random number, the winning ticket out of `total`, and the winner.
 */
interface Draw {
  readonly time: number;
  readonly random: number;
  readonly ticket: number;
  readonly total: number;
  readonly job: number;
  /** The work that the winner will have left after this turn. */
  readonly left: number;
}

interface DrawWriter {
  add(draw: Draw): void;
  /** The text of the draws added since the last call. */
  take(): string;
}

/** Plays the homework, and yields the text that the writer makes of its draws. Returns each job's finishing time. */
export function* playHomework(
  homework: Homework,
  progress: RunConfig['progress'],
  { add, take }: DrawWriter,
): Chunks<number[]> {
  const { seed, quantum, skip, jobs } = homework;
  const numbers = new PythonRandom(seed, skip);
  const tickets = new TicketLine();
  for (const [id, job] of jobs.entries()) tickets.set(id, job.tickets);
  const workLeft = jobs.map(({ length }) => length);
  const finishes = jobs.map(() => 0);
  const end = totalTime(homework);
  let time = 0;

  function playTurn(): void {
    const { total } = tickets;
    const random = homeworkNumber(numbers.next());
    const ticket = random % total;
    const job = tickets.holderOf(ticket);
    workLeft[job] = Math.max(0, workLeft[job] - quantum);
    add({ time, random, ticket, total, job, left: workLeft[job] });
    time += quantum;
    finishes[job] = time;
    if (workLeft[job] === 0) tickets.set(job, 0);
  }

  while (time < end) {
    for (let turns = 0; turns < CHUNK_DRAWS && time < end; turns++) playTurn();
    yield take();
    progress(time / end);
  }
  return finishes;
}

/** Plays `count` exercises, and returns the statistics of the book's fairness metric, first finish / last finish. */
export function* finishRatios(
  count: number,
  exercise: (index: number) => Homework,
  progress: RunConfig['progress'],
): Chunks<Statistics> {
  const ratios = new RunningStatistics();
  for (let index = 0; index < count; index++) {
    const advance = (fraction: number): void => progress((index + fraction) / count);
    ratios.add(firstOverLast(yield* playHomework(exercise(index), advance, { add: () => {}, take: () => '' })));
  }
  return ratios.statistics;
}
