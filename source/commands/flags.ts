import type { Argv, Options } from 'yargs';
import { isInput } from '../files/destination.ts';
import { formatOfName, isTextFormat } from '../files/formats.ts';
import { readChoice, readWhole } from '../scenario/quantities.ts';
import { InputError, nearest, within } from '../text/input-error.ts';
import { series } from '../text/words.ts';

/** yargs reads --no-output as the value false. */
function texts(given: unknown): string[] {
  const values = [given].flat();
  if (values.includes(false)) throw new InputError('a flag that takes a value cannot start with --no-');
  return values.map(String);
}

function lastOf(given: unknown): string {
  return texts(given).at(-1) ?? '';
}

/** A flag with one value, kept as text for our own readers. Given twice, the last one counts. */
export function valueFlag(describe: string) {
  return { type: 'string', requiresArg: true, coerce: lastOf, describe } as const satisfies Options;
}

function repeatedFlag(describe: string) {
  return { type: 'string', requiresArg: true, coerce: texts, describe } as const satisfies Options;
}

function switchFlag(describe: string) {
  return { type: 'boolean', describe } as const satisfies Options;
}

const OUTPUT = { ...valueFlag('write to this file'), alias: 'o' } as const;

/** Adds --format and --output. With no --format, the extension of the file chooses it. */
export function hasFormats<T, const Format extends string>(command: Argv<T>, formats: readonly Format[]) {
  const defaultDescription = `by the extension of --output, else ${formats[0]}`;
  const flags = { format: { ...valueFlag(series(formats, 'or')), defaultDescription }, output: OUTPUT };
  const withFormat = command.options(flags).middleware((argv) => {
    const { format, output, scenario } = argv;
    if (isInput(output, typeof scenario === 'string' ? scenario : undefined))
      throw new InputError(`--output: ${output} is the scenario itself. Name another file.`);
    Object.assign(argv, { format: chooseFormat(formats, format, output) });
  });
  return withFormat as Argv<T & { format: Format; output: string | undefined }>;
}

function chooseFormat(formats: readonly string[], typed?: string, output = ''): string {
  const implied = formatOfName(output);
  const named =
    typed === undefined
      ? undefined
      : within('--format', () => readChoice(typed.replace(/^md$/i, 'markdown'), formats, 'format'));
  const format = named ?? formats.find((each) => each === implied) ?? formats[0];
  if (!implied || implied === format || (named && isTextFormat(implied))) return format;
  throw new InputError(
    `--output: ${output} would not hold what its name says. The formats here are ${series(formats)}. Rename it${isTextFormat(implied) ? ', or give --format' : ''}.`,
  );
}

export const COMMANDS = ['tour', 'run', 'trace', 'fairness', 'measure', 'homework', 'template', 'check', 'list'];

export const SCENARIO = {
  type: 'string',
  describe: 'a file, a table of jobs, a saved measurement, a bundled name, or - for standard input',
} as const;

export const SCENARIO_FLAGS = {
  policy: repeatedFlag('a policy, as in stride:join=min,quantum=10 or ./mine.js; repeat to compare'),
  job: repeatedFlag('a job, as in D:tickets=100,arrive=80; repeat for more'),
  group: repeatedFlag('a group, as in web:cpu.weight=300,quota=20; a job joins with group=web'),
  event: repeatedFlag('a change to a job or a group, as in B:at=50,tickets=300 or B:at=50,do=sleep'),
  columns: valueFlag("what a table's columns are, as in name,arrive,work,tickets; - skips one"),
  duration: valueFlag('how long to run, in ms or as 1.5s'),
  seed: valueFlag("the seed of the lottery's random numbers"),
};

export const DISPLAY_FLAGS = {
  ascii: switchFlag('draw with ASCII only'),
  color: switchFlag('use colour; --no-color turns it off'),
};

export const DASHBOARD_FLAGS = {
  paused: switchFlag('start paused'),
  speed: valueFlag('simulated ms per second'),
  record: valueFlag('on exit, save the run to this file'),
  ...DISPLAY_FLAGS,
};

export const HOMEWORK_FLAGS = {
  seed: { ...valueFlag('the random seed'), alias: 's', default: '0' },
  jobs: { ...valueFlag('how many random jobs'), alias: 'j', default: '3' },
  maxlen: { ...valueFlag("a random job's length is below this"), alias: 'm', default: '10' },
  maxticket: { ...valueFlag("a random job's tickets are below this"), alias: 'T', default: '100' },
  quantum: { ...valueFlag('the length of a turn'), alias: 'q', default: '1' },
  jlist: { ...valueFlag('the jobs, as length:tickets,length:tickets'), alias: 'l' },
  compute: { ...switchFlag('show the answers'), alias: 'c' },
  seeds: valueFlag('the mean of first finish / last finish over this many seeds'),
  watch: switchFlag('open the run in the dashboard'),
} as const;

export const RESUME = switchFlag('reopen the last run that was left with unsaved edits');

export const TRACE_FLAGS = {
  explain: switchFlag('add the reason for each decision'),
  blank: switchFlag('leave the answers out'),
};

export const ALL_FLAGS = {
  ...SCENARIO_FLAGS,
  ...DASHBOARD_FLAGS,
  ...TRACE_FLAGS,
  ...HOMEWORK_FLAGS,
  resume: RESUME,
  format: valueFlag('the format'),
  output: OUTPUT,
};

export function readSeeds(text: string): number {
  return within('--seeds', () => readWhole(text, { min: 1, max: 1_000_000 }));
}

/** The command or flag that an unknown argument was probably meant to be. */
export function intended(argument: string, first: string): string | undefined {
  const command = COMMANDS.includes(first) || first.startsWith('-') ? undefined : nearest(first, COMMANDS);
  const known = Object.keys(ALL_FLAGS).filter((name) => first === 'homework' || name !== 'jobs');
  const flag = known.includes(argument) ? undefined : nearest(argument, known);
  return command ?? (flag && `--${flag}`);
}
