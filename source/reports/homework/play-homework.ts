import { Simulation } from '../../engine/simulation.ts';
import type { Chunks, RunConfig } from '../../headless/run-config.ts';
import { lottery } from '../../policies/lottery/lottery.ts';
import { toWorkload } from '../../scenario/to-workload.ts';
import { firstOverLast } from '../fairness/fairness-over-seeds.ts';
import { RunningStatistics, type Statistics } from '../statistics.ts';
import { type Homework, homeworkScenario } from './exercise.ts';

const CHUNK_DRAWS = 1024;

/** One turn of the book's lottery: when it starts, its random number, the winning ticket out of `total`, and the winner. */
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

/** Plays the homework, and yields the text that the writer makes of its draws. Returns each job's finishing time. */
export function* playHomework(
  homework: Homework,
  progress: RunConfig['progress'],
  { add, take }: DrawWriter,
): Chunks<number[]> {
  const { quantum, skip, jobs } = homework;
  const options = { quantum, compensate: false, draws: [], draw: 'modulo', skip } as const;
  const hooks = lottery(options);
  const { draws: lastDraw } = hooks.state;
  const workload = toWorkload(homeworkScenario(homework));
  const run = new Simulation(workload, () => hooks);
  const end = workload.jobs.reduce((sum, job) => sum + job.work, 0);

  function playTurns(): string {
    for (let turns = 0; run.cpu.running && turns < CHUNK_DRAWS; turns++) {
      const { id, cpuTime } = run.cpu.running;
      const left = Math.max(0, jobs[id].length - cpuTime - quantum);
      add({ time: run.now, random: lastDraw.random, ticket: lastDraw.ticket, total: lastDraw.total, job: id, left });
      for (let ms = 0; ms < quantum; ms++) run.step();
    }
    return take();
  }

  while (run.cpu.running) {
    yield playTurns();
    progress(run.now / end);
  }
  return run.jobs.map((job) => job.leftAt);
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
