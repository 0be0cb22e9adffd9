import { Simulation } from '../engine/simulation.ts';
import { explainLottery } from '../policies/lottery.explain.ts';
import { lottery } from '../policies/lottery.ts';
import type { Homework } from '../scenario/homework.ts';
import { homeworkScenario } from '../scenario/homework.ts';
import { toWorkload } from '../scenario/workload.ts';
import { firstOverLast } from './fairness.ts';
import { type Statistics, Tally } from './statistics.ts';
import type { Pieces, Study } from './study.ts';

const PIECE_DRAWS = 1024;

/** One turn of the book's lottery, as it starts. */
export interface Draw {
  readonly time: number;
  readonly random: number;
  readonly ticket: number;
  readonly total: number;
  readonly job: number;
  /** The work that the winner will have left after this turn. */
  readonly left: number;
}

export interface DrawWriter {
  add(draw: Draw): void;
  /** The text of the draws added since the last call. */
  take(): string;
}

/** Plays the homework, passing on what is written of its draws. Returns the time at which each job finished. */
export function* playHomework(
  homework: Homework,
  progress: Study['progress'],
  { add, take }: DrawWriter,
): Pieces<number[]> {
  const { quantum, skip, jobs } = homework;
  const options = { quantum, compensate: false, draws: [], draw: 'modulo', skip } as const;
  const hooks = lottery(options);
  const { draws: last } = hooks.state;
  const workload = toWorkload(homeworkScenario(homework));
  const run = new Simulation(workload, () => ({ ...hooks, ...explainLottery(hooks.state, options) }));
  const end = workload.jobs.reduce((sum, job) => sum + job.work, 0);

  function playTurns(): string {
    for (let turns = 0; run.running && turns < PIECE_DRAWS; turns++) {
      const { id, cpu } = run.running;
      const left = Math.max(0, jobs[id].length - cpu - quantum);
      add({ time: run.now, random: last.random, ticket: last.ticket, total: last.total, job: id, left });
      for (let ms = 0; ms < quantum; ms++) run.step();
    }
    return take();
  }

  while (run.running) {
    yield playTurns();
    progress(run.now / end);
  }
  return run.jobs.map((job) => job.leftAt);
}

/** First finish / last finish over several exercises, each played by the script's rules. */
export function* finishRatios(
  count: number,
  exercise: (index: number) => Homework,
  progress: Study['progress'],
): Pieces<Statistics> {
  const ratios = new Tally();
  for (let index = 0; index < count; index++) {
    const advance = (fraction: number): void => progress((index + fraction) / count);
    ratios.add(firstOverLast(yield* playHomework(exercise(index), advance, { add: () => {}, take: () => '' })));
  }
  return ratios.statistics;
}
