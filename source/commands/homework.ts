// `schedtui homework`: the exercise at the end of the book's chapter 9, with the flags of its lottery.py.

import { seedAfter } from '../engine/random.ts';
import type { Chunks } from '../headless/play.ts';
import {
  createHomework,
  type Homework,
  type HomeworkFlags,
  homeworkScenario,
  homeworkWarning,
} from '../reports/homework/exercise.ts';
import { homeworkAnswers, homeworkMean, homeworkQuestions } from '../reports/homework/homework-report.ts';
import { finishRatios } from '../reports/homework/play-homework.ts';
import { InputError } from '../text/input-error.ts';
import type { DashboardFlags } from './dashboard.ts';
import { readSeedCount } from './support/flags.ts';
import { writeOutput } from './support/output.ts';
import { printMessage, showProgress } from './support/stderr.ts';

interface Flags extends HomeworkFlags, DashboardFlags {
  /** Whether to print the answers, and not only the questions. */
  readonly compute?: boolean;
  readonly watch?: boolean;
  readonly seeds?: string;
  readonly format: 'text' | 'json';
  readonly output?: string;
}

export async function homework(flags: Flags): Promise<void> {
  if (flags.seeds !== undefined) {
    await writeOutput(meanOverSeeds(flags, readSeedCount(flags.seeds)), flags.output);
    return;
  }
  const exercise = createHomework(flags);
  const warning = homeworkWarning(exercise);
  if (warning) printMessage(`warning: ${warning}`);
  if (flags.watch) {
    const { watchScenario } = await import('./dashboard.ts');
    await watchScenario(homeworkScenario(exercise), flags);
  } else if (flags.compute) {
    await writeOutput(homeworkAnswers(exercise, showProgress, flags.format), flags.output);
  } else {
    await writeOutput(homeworkQuestions(exercise, flags.format), flags.output);
  }
}

/** Reports the book's metric of fairness, the first finish divided by the last, as a mean over consecutive seeds. */
function* meanOverSeeds(flags: Flags, seedCount: number): Chunks {
  const first = createHomework(flags);
  if (first.jobs.length < 2)
    throw new InputError('--seeds compares the first finish with the last. Give two jobs or more.');
  let firstWarning: string | undefined;
  const exerciseAt = (index: number): Homework => {
    const exercise = createHomework({ ...flags, seed: String(seedAfter(first.seed, index)) });
    firstWarning ??= homeworkWarning(exercise);
    return exercise;
  };
  const ratios = yield* finishRatios(seedCount, exerciseAt, showProgress);
  if (firstWarning) printMessage(`warning: ${firstWarning}`);
  yield homeworkMean({ ...first, seed: seedAfter(first.seed, 0) }, seedCount, ratios, flags.format);
}
