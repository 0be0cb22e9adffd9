import { PythonRandom } from '../../engine/random.ts';
import type { Chunks } from '../../headless/play.ts';
import type { RunConfig } from '../../headless/run-config.ts';
import { HOMEWORK_RANGE, homeworkNumber } from '../../policies/lottery/draws.ts';
import { fixedPoint } from '../../text/numbers.ts';
import { AlignedLines, alignedTable } from '../../text/table.ts';
import { plural } from '../../text/words.ts';
import { separator, tidyJson } from '../json-format.ts';
import type { Statistics } from '../statistics.ts';
import { type Homework, totalTickets, totalTime } from './exercise.ts';
import { playHomework } from './play-homework.ts';

const CHUNK_DRAWS = 4096;

/** The questions: the jobs, and as many random numbers as the draws could need. */
export function* homeworkQuestions(homework: Homework, format: 'text' | 'json'): Chunks {
  const random = new PythonRandom(homework.seed, homework.skip);
  const comma = separator();
  const task = [
    'For each turn, take the next random number modulo the tickets still in play.',
    'The jobs hold tickets in order, counting from 0. Who runs in each turn, and when',
    'does each job finish? Add -c to check your answers.',
  ];
  yield format === 'json'
    ? `{"jobs":${JSON.stringify(homework.jobs)},"draws":[`
    : `${heading(homework)}${task.join('\n')}\n\nrandom\n`;
  for (let left = homework.jobs.reduce((sum, job) => sum + job.length, 0); left > 0; left -= CHUNK_DRAWS) {
    const numbers = Array.from({ length: Math.min(left, CHUNK_DRAWS) }, () => homeworkNumber(random.next()));
    yield numbers
      .map((number) => (format === 'json' ? `${comma()}\n{"random":${number}}` : `${String(number).padStart(6)}\n`))
      .join('');
  }
  if (format === 'json') yield '\n]}\n';
}

/** The answers: every draw, and when each job finishes. */
export function homeworkAnswers(homework: Homework, progress: RunConfig['progress'], format: 'text' | 'json'): Chunks {
  return format === 'json' ? answersAsJson(homework, progress) : answersAsText(homework, progress);
}

function* answersAsJson(homework: Homework, progress: RunConfig['progress']): Chunks {
  const comma = separator();
  const entries: string[] = [];
  yield '{"draws":[';
  const finishes = yield* playHomework(homework, progress, {
    add: ({ random, ticket, total, job }) =>
      entries.push(`${comma()}\n{"random":${random},"ticket":${ticket},"total":${total},"job":${job}}`),
    take: () => entries.splice(0).join(''),
  });
  yield `\n],"jobs":${JSON.stringify(homework.jobs.map((job, id) => ({ ...job, finish: finishes[id] })))}}\n`;
}

function* answersAsText(homework: Homework, progress: RunConfig['progress']): Chunks {
  const { jobs } = homework;
  const header = ['time', 'random', 'mod', 'ticket', 'job', 'left'];
  const tickets = totalTickets(homework);
  const longest = jobs.reduce((most, job) => Math.max(most, job.length), 0);
  // The rows are streamed, so the columns are sized in advance for the largest number that each could hold.
  const largest = [totalTime(homework), HOMEWORK_RANGE, tickets, tickets, jobs.length, longest];
  const lines = new AlignedLines({ isText: () => false, sample: [header, largest] });
  yield `${heading(homework)}Each ticket is random mod the tickets in play. "left" is the winner's work to go.\n\n${lines.add(header).take()}`;
  const finishes = yield* playHomework(homework, progress, {
    add: ({ time, random, total, ticket, job, left }) => lines.add([time, random, total, ticket, job, left]),
    take: () => lines.take(),
  });
  yield `\n${alignedTable([['job', 'finishes at'], ...finishes.entries()]).join('\n')}\n`;
}

/** The book's question on fairness: the mean of first finish / last finish over seeds. */
export function homeworkMean(first: Homework, seeds: number, finishRatio: Statistics, format: 'text' | 'json'): string {
  const { seed, quantum } = first;
  if (format === 'json') return tidyJson({ seed, seeds, quantum, finishRatio });
  const { mean, spread, min, max } = finishRatio;
  const rows = [
    ['', 'mean', 'deviation', 'min', 'max'],
    ['first finish / last finish', ...[mean, spread, min, max].map((value) => fixedPoint(value, 4))],
  ];
  return `Lottery homework: ${plural(seeds, 'seed')} from ${seed}, quantum ${quantum}\n\n${alignedTable(rows).join('\n')}\n`;
}

function heading({ seed, quantum, jobs }: Homework): string {
  const rows = jobs.map(({ length, tickets }, id) => [id, length, tickets]);
  return `Lottery homework: seed ${seed}, quantum ${quantum}\n\n${alignedTable([['job', 'length', 'tickets'], ...rows]).join('\n')}\n\n`;
}
