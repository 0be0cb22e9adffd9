// The exercise that the book's homework script, lottery.py, makes from its flags. The same flags give the same jobs
// here.
import { PythonRandom } from '../../engine/random.ts';
import { QUANTUM } from '../../policies/common/declarations.ts';
import { HOMEWORK_RANGE } from '../../policies/lottery/draws.ts';
import { MAX_JOBS, MAX_TICKETS, MAX_TIME, SEED_RANGE } from '../../scenario/limits.ts';
import { readWholeNumber } from '../../scenario/read-values.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { InputError, withErrorPrefix } from '../../text/input-error.ts';
import { withCommas } from '../../text/numbers.ts';
import { quoted } from '../../text/printable.ts';

/** The flags of the book's lottery.py, as typed. */
export type HomeworkFlags = Readonly<Record<'seed' | 'jobs' | 'maxlen' | 'maxticket' | 'quantum', string>> & {
  readonly jlist?: string;
};

interface HomeworkJob {
  readonly length: number;
  readonly tickets: number;
}

export interface Homework {
  readonly seed: number;
  readonly quantum: number;
  readonly jobs: readonly HomeworkJob[];
  /** How many random numbers went into making the jobs. The draws carry on from there. */
  readonly skip: number;
}

export function createHomework(flags: HomeworkFlags): Homework {
  const seed = withErrorPrefix('--seed', () => readWholeNumber(flags.seed, SEED_RANGE));
  const quantum = withErrorPrefix('--quantum', () =>
    readAtLeast(flags.quantum, 1, QUANTUM.max, 'no job would ever get any CPU'),
  );
  const { jlist } = flags;
  const made = jlist ? { jobs: withErrorPrefix('--jlist', () => parseJobs(jlist)), skip: 0 } : randomJobs(flags, seed);
  if (totalTime({ quantum, jobs: made.jobs }) > MAX_TIME) {
    throw new InputError(`these jobs would run for more than ${withCommas(MAX_TIME)} ms. Make them shorter.`);
  }
  return { seed, quantum, ...made };
}

/** Reads a whole number. If it is below `min`, the error says what would have gone wrong, which is `consequence`. */
function readAtLeast(text: string, min: number, max: number, consequence: string): number {
  const value = /^\s*-?\d+\s*$/.test(text) ? Number(text) : min;
  if (value < min) throw new InputError(`with ${value}, ${consequence}. Give ${min} or more.`);
  return readWholeNumber(text, { min, max });
}

function randomJobs(flags: HomeworkFlags, seed: number): Pick<Homework, 'jobs' | 'skip'> {
  const count = withErrorPrefix('--jobs', () => readAtLeast(flags.jobs, 1, MAX_JOBS, 'there is nothing to run'));
  const hang = "every value drawn is 0, and the book's script draws again for ever";
  const maxlen = withErrorPrefix('--maxlen', () => readAtLeast(flags.maxlen, 2, MAX_TIME, hang));
  const maxticket = withErrorPrefix('--maxticket', () => readAtLeast(flags.maxticket, 2, MAX_TICKETS, hang));
  const random = new PythonRandom(seed);
  let skip = 0;
  // The script draws again whenever it gets 0.
  const drawBelow = (limit: number): number => {
    skip++;
    return Math.floor(limit * random.next()) || drawBelow(limit);
  };
  const jobs = Array.from({ length: count }, () => ({ length: drawBelow(maxlen), tickets: drawBelow(maxticket) }));
  return { jobs, skip };
}

function parseJobs(list: string): HomeworkJob[] {
  return list.split(',').map((entry, index) => {
    const [length, tickets, extra] = entry.split(':');
    if (tickets === undefined || extra !== undefined) {
      throw new InputError(`cannot read ${quoted(entry)}. Write length:tickets for each job, as in 10:100,20:50.`);
    }
    return {
      length: withErrorPrefix(`job ${index}: length`, () =>
        readAtLeast(length, 1, MAX_TIME, 'the job has nothing to do'),
      ),
      tickets: withErrorPrefix(`job ${index}: tickets`, () =>
        readAtLeast(tickets, 1, MAX_TICKETS, 'the job could never win a draw'),
      ),
    };
  });
}

/** The script's clock advances a whole quantum even when a job needs less. */
function wholeQuanta({ length }: HomeworkJob, quantum: number): number {
  return Math.ceil(length / quantum) * quantum;
}

/** When the last job finishes. */
export function totalTime({ jobs, quantum }: Pick<Homework, 'jobs' | 'quantum'>): number {
  return jobs.reduce((sum, job) => sum + wholeQuanta(job, quantum), 0);
}

export function totalTickets({ jobs }: Homework): number {
  return jobs.reduce((sum, job) => sum + job.tickets, 0);
}

/** The exercise as a scenario, whose lottery draws its numbers in the script's way. */
export function homeworkScenario({ seed, quantum, jobs, skip }: Homework): Scenario {
  return {
    title: `Lottery homework, seed ${seed}`,
    policies: [{ name: 'lottery', options: { quantum, draw: 'modulo', skip } }],
    seed,
    groups: [],
    jobs: jobs.map((job, index) => ({ name: String(index), tickets: job.tickets, work: wholeQuanta(job, quantum) })),
    events: [],
    notes: [],
  };
}

export function homeworkWarning(homework: Homework): string | undefined {
  const total = totalTickets(homework);
  if (total <= HOMEWORK_RANGE) return undefined;
  const reach = `the book's script draws no number above ${withCommas(HOMEWORK_RANGE - 1)}`;
  return `there are ${withCommas(total)} tickets, but ${reach}, so the tickets past that cannot win. These are its answers, not a fair lottery's.`;
}
