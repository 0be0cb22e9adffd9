// The flags of every command, as yargs is told of them. cli.ts says which command takes which.

import type { Argv } from 'yargs';
import { wouldOverwriteInput } from '../../files/destination.ts';
import { formatOfName, isTextFormat } from '../../files/extensions.ts';
import { DEFAULT_BALANCE, MAX_CPUS } from '../../scenario/limits.ts';
import { readChoice, readWholeNumber } from '../../scenario/read-values.ts';
import { InputError, withErrorPrefix } from '../../text/input-error.ts';
import { listInWords } from '../../text/words.ts';

/** yargs gives one value for a flag that was typed once, and a list for one that was repeated. */
function allValues(given: unknown): string[] {
  const values = [given].flat();
  // yargs reads --no-output as the value false.
  if (values.includes(false)) throw new InputError('a flag that takes a value cannot start with --no-');
  return values.map(String);
}

function lastValue(given: unknown): string {
  return allValues(given).at(-1) ?? '';
}

/** yargs works out the type of each parsed flag from these exact types. */
interface TextFlag<Value> {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly coerce: (given: unknown) => Value;
  readonly describe: string;
}

/** A flag with one value, which stays text so that our own code can parse it. If it is given twice, the last counts. */
export function valueFlag(describe: string): TextFlag<string> {
  return { type: 'string', requiresArg: true, coerce: lastValue, describe };
}

function repeatedFlag(describe: string): TextFlag<string[]> {
  return { type: 'string', requiresArg: true, coerce: allValues, describe };
}

function switchFlag(describe: string): { readonly type: 'boolean'; readonly describe: string } {
  return { type: 'boolean', describe };
}

export const COMMANDS = ['tour', 'run', 'trace', 'fairness', 'measure', 'homework', 'template', 'check', 'list'];

export const SCENARIO_ARGUMENT = {
  type: 'string',
  describe: 'a file, a table of jobs, a saved measurement, a bundled name, or - for standard input',
} as const;

export const SCENARIO_FLAGS = {
  policy: repeatedFlag('a policy, as in stride:join=min,quantum=10 or ./mine.js; repeat to compare'),
  job: repeatedFlag('a job, as in D:tickets=100,arrive=80 or t:count=4,run=25,every=300; repeat for more'),
  group: repeatedFlag(
    'a group, as in web:cpu.weight=300,quota=20 or web:request=250m,limit=500m; a job joins with group=web',
  ),
  event: repeatedFlag('a change to a job or a group, as in B:at=50,tickets=300 or B:at=50,do=sleep'),
  columns: valueFlag("what a table's columns are, as in name,arrive,work,tickets; - skips one"),
  cpus: valueFlag(`how many CPUs the machine has, from 1 to ${MAX_CPUS}`),
  balance: valueFlag(`the ms between balancings of several CPUs (${DEFAULT_BALANCE} by default), or off`),
  duration: valueFlag('how long to run, in ms or as 1.5s'),
  seed: valueFlag('the seed of the random numbers, for the lottery and for jitter'),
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

/** The flags with a letter are those of the book's lottery.py. */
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

export const RESUME_FLAG = switchFlag('reopen the last run that was left with unsaved edits');

export const TRACE_FLAGS = {
  explain: switchFlag('add the reason for each decision'),
  blank: switchFlag('leave the answers out'),
};

const OUTPUT_FLAG = { ...valueFlag('write to this file'), alias: 'o' } as const;

/** The flags of all the commands together, for reading arguments before the command is known. */
export const ALL_FLAGS = {
  ...SCENARIO_FLAGS,
  ...DASHBOARD_FLAGS,
  ...TRACE_FLAGS,
  ...HOMEWORK_FLAGS,
  resume: RESUME_FLAG,
  format: valueFlag('the format'),
  output: OUTPUT_FLAG,
};

/** Adds --format and --output to a command. Without --format, the file's extension chooses, or else `formats[0]`. */
export function withOutputFlags<Flags, const Format extends string>(
  command: Argv<Flags>,
  formats: readonly Format[],
): Argv<Flags & { format: Format; output: string | undefined }> {
  const defaultDescription = `by the extension of --output, else ${formats[0]}`;
  const flags = { format: { ...valueFlag(listInWords(formats, 'or')), defaultDescription }, output: OUTPUT_FLAG };
  const withFormat = command.options(flags).middleware((argv) => {
    const { format, output, scenario } = argv;
    if (wouldOverwriteInput(output, typeof scenario === 'string' ? scenario : undefined))
      throw new InputError(`--output: ${output} is the scenario itself. Name another file.`);
    Object.assign(argv, { format: chooseFormat(formats, format, output) });
  });
  return withFormat as Argv<Flags & { format: Format; output: string | undefined }>;
}

function chooseFormat(formats: readonly string[], formatFlag?: string, output = ''): string {
  const byExtension = formatOfName(output);
  const byFlag =
    formatFlag === undefined
      ? undefined
      : withErrorPrefix('--format', () => readChoice(formatFlag.replace(/^md$/i, 'markdown'), formats, 'format'));
  const format = byFlag ?? formats.find((each) => each === byExtension) ?? formats[0];
  if (byExtension === undefined || byExtension === format) return format;
  // A file that is read as plain text may hold another format than its name says, but only if --format asks for that.
  const mayOverride = isTextFormat(byExtension);
  if (mayOverride && byFlag !== undefined) return format;
  throw new InputError(
    `--output: ${output} would not hold what its name says. The formats here are ${listInWords(formats)}. ` +
      (mayOverride ? 'Rename it, or give --format.' : 'Rename it.'),
  );
}

/** Reads the value of --seeds. */
export function readSeedCount(text: string): number {
  return withErrorPrefix('--seeds', () => readWholeNumber(text, { min: 1, max: 1_000_000 }));
}
