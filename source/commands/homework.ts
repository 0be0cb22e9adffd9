import { CATALOG } from '../policies/index.ts';
import { homeworkAnswers, homeworkQuestions } from '../report/homework.ts';
import { createHomework, type HomeworkFlags, homeworkScenario, homeworkWarning } from '../scenario/homework.ts';
import type { DashboardFlags } from './dashboard.ts';
import { say, showProgress } from './messages.ts';
import { emit } from './output.ts';

interface Flags extends HomeworkFlags, DashboardFlags {
  readonly compute?: boolean;
  readonly watch?: boolean;
  readonly format: 'text' | 'json';
  readonly output?: string;
}

export async function homework(flags: Flags): Promise<void> {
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
