import { CATALOG } from '../catalog.ts';
import { seedAfter } from '../engine/random.ts';
import type { Chunks } from '../headless/run-config.ts';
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
import { readSeeds } from './flags.ts';
import { say, showProgress } from './messages.ts';
import { emit } from './output.ts';

interface Flags extends HomeworkFlags, DashboardFlags {
  readonly compute?: boolean;
  readonly watch?: boolean;
  readonly seeds?: string;
  readonly format: 'text' | 'json';
  readonly output?: string;
}

export async function homework(flags: Flags): Promise<void> {
  if (flags.seeds !== undefined) {
    await emit(overSeeds(flags, readSeeds(flags.seeds)), flags.output);
    return;
  }
  const exercise = createHomework(flags);
  const warning = homeworkWarning(exercise);
  if (warning) say(`warning: ${warning}`);
  if (flags.watch) {
    const { show } = await import('./dashboard.ts');
    await show({ scenario: homeworkScenario(exercise), catalog: CATALOG }, flags);
  } else if (flags.compute) {
    await emit(homeworkAnswers(exercise, showProgress, flags.format), flags.output);
  } else {
    await emit(homeworkQuestions(exercise, flags.format), flags.output);
  }
}

function* overSeeds(flags: Flags, seeds: number): Chunks {
  const first = createHomework(flags);
  if (first.jobs.length < 2)
    throw new InputError('--seeds compares the first finish with the last. Give two jobs or more.');
  let warning: string | undefined;
  const exercise = (index: number): Homework => {
    const made = createHomework({ ...flags, seed: String(seedAfter(first.seed, index)) });
    warning ??= homeworkWarning(made);
    return made;
  };
  const ratios = yield* finishRatios(seeds, exercise, showProgress);
  if (warning) say(`warning: ${warning}`);
  yield homeworkMean({ ...first, seed: seedAfter(first.seed, 0) }, seeds, ratios, flags.format);
}
