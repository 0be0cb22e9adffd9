import { PythonRandom } from '../engine/random.ts';
import { Simulation } from '../engine/simulation.ts';
import { HOMEWORK_RANGE, Lottery } from '../policies/lottery.ts';
import type { Pieces, Study } from '../run/study.ts';
import type { Homework } from '../scenario/homework.ts';
import { table } from '../text/table.ts';
import { separator } from './json.ts';
import { NumberRows } from './number-rows.ts';

const PIECE_DRAWS = 4096;

/** The questions: the jobs, and as many random numbers as the draws could need. */
export function* homeworkQuestions(homework: Homework, format: 'text' | 'json'): Pieces {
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
  for (let left = homework.jobs.reduce((sum, job) => sum + job.length, 0); left > 0; left -= PIECE_DRAWS) {
    const numbers = Array.from({ length: Math.min(left, PIECE_DRAWS) }, () =>
      Math.floor(random.next() * HOMEWORK_RANGE),
    );
    yield numbers
      .map((number) => (format === 'json' ? `${comma()}\n{"random":${number}}` : `${String(number).padStart(6)}\n`))
      .join('');
  }
  if (format === 'json') yield '\n]}\n';
}

/** Every draw, and when each job finishes. */
export function* homeworkAnswers(homework: Homework, study: Study, format: 'text' | 'json'): Pieces {
  const { quantum, skip, jobs } = homework;
  const end = study.workload.jobs.reduce((sum, job) => sum + job.work, 0);
  const run = new Simulation(study.workload, (cpu) => new Lottery(cpu, { quantum, draw: 'modulo', skip }));
  const { draw } = run.scheduler;

  function* draws(each: (winner: number) => void, flush: () => Iterable<string | Uint8Array>): Pieces {
    while (run.running) {
      playTurns(run, quantum, each);
      yield* flush();
      study.progress(run.now / end);
    }
  }

  if (format === 'json') {
    const comma = separator();
    const lines: string[] = [];
    yield '{"draws":[';
    yield* draws(
      (job) =>
        lines.push(`${comma()}\n{"random":${draw.random},"ticket":${draw.ticket},"total":${draw.total},"job":${job}}`),
      () => [lines.splice(0).join('')],
    );
    yield `\n],"jobs":${JSON.stringify(jobs.map((job, id) => ({ ...job, finish: run.jobs[id].leftAt })))}}\n`;
    return;
  }

  const longest = jobs.reduce((most, job) => Math.max(most, job.length), 0);
  const columns = {
    time: end,
    random: HOMEWORK_RANGE,
    mod: run.load,
    ticket: run.load,
    job: jobs.length,
    left: longest,
  };
  const rows = new NumberRows(columns, PIECE_DRAWS);
  yield `${heading(homework)}Each ticket is random mod the tickets in play. "left" is the winner's work to go.\n\n${rows.header}`;
  yield* draws(
    (job) => {
      const left = Math.max(0, jobs[job].length - run.jobs[job].cpu - quantum);
      rows.add(run.now).add(draw.random).add(draw.total).add(draw.ticket).add(job).add(left);
    },
    () => rows.flush(),
  );
  yield `\n${table([['job', 'finishes at'], ...run.jobs.map((job) => [job.name, String(job.leftAt)])]).join('\n')}\n`;
}

function playTurns(run: Simulation<Lottery>, quantum: number, each: (winner: number) => void): void {
  for (let turns = 0; run.running && turns < PIECE_DRAWS; turns++) {
    each(run.running.id);
    for (let ms = 0; ms < quantum; ms++) run.step();
  }
}

function heading({ seed, quantum, jobs }: Homework): string {
  const rows = jobs.map(({ length, tickets }, id) => [id, length, tickets].map(String));
  return `Lottery homework: seed ${seed}, quantum ${quantum}\n\n${table([['job', 'length', 'tickets'], ...rows]).join('\n')}\n\n`;
}
