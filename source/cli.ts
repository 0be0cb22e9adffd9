#!/usr/bin/env node
// The program's entry point. It declares each command with its flags, and hands the parsed flags to the command's own
// file in commands/. Those files are loaded lazily, so that a report does not wait for React to load.

import yargs, { type Argv } from 'yargs';
import { version } from '../package.json';
import { rewriteForYargs, suggestSpelling } from './commands/support/arguments.ts';
import { cacheCompiledCode } from './commands/support/compile-cache.ts';
import * as flags from './commands/support/flags.ts';
import { printMessage } from './commands/support/stderr.ts';
import { exitQuietlyOnHangUp } from './terminal/hang-up.ts';
import { InputError } from './text/input-error.ts';

const loadDashboard = () => import('./commands/dashboard.ts');
const loadReports = () => import('./commands/report-commands.ts');
/** The homework reads no scenario, so it does not wait for the parsers that every other report needs. */
const loadHomework = () => import('./commands/homework.ts');

// These two have no return type written, because the type of each command's flags is inferred from what they return.
function withScenario<Flags>(command: Argv<Flags>) {
  // Without nargs, yargs loses a lone "-".
  return command
    .positional('scenario', flags.SCENARIO_ARGUMENT)
    .nargs('scenario', 1)
    .options(flags.SCENARIO_FLAGS)
    .middleware((argv) => {
      // A name after "--" is the scenario, even if it starts with a dash.
      const names = [argv.scenario ?? [], argv['--'] ?? []].flat().map(String);
      if (names.length > 1) throw new InputError('name only one scenario.');
      Object.assign(argv, { scenario: names[0] });
    });
}

function withReportFlags<Flags, const Format extends string>(command: Argv<Flags>, formats: readonly Format[]) {
  return flags.withOutputFlags(withScenario(command), formats).options(flags.DISPLAY_FLAGS);
}

const cli: Argv = yargs()
  .scriptName('schedtui')
  .usage('Watch lottery, stride, CFS and EEVDF share a CPU.\n\n$0 [command] [scenario] [options]')
  .command(
    '$0 [scenario]',
    'the live dashboard',
    (command) =>
      withScenario(command)
        .options(flags.DASHBOARD_FLAGS)
        .option('resume', flags.RESUME_FLAG)
        .example('$0', 'three jobs; press a, then n')
        .example('$0 tour', 'the ideas, one by one')
        .example('$0 latecomer', 'a bundled scenario')
        .example('$0 --policy cfs --policy eevdf', 'two policies side by side')
        .example('$0 run --job A --job B:nice=5', 'a report on your own jobs')
        .example('$0 --policy ./mine.js', 'your own policy; see template'),
    async (argv) => (await loadDashboard()).dashboard(argv),
  )
  .command(
    'tour',
    'a guided tour, in about five minutes',
    (command) => command.options(flags.DASHBOARD_FLAGS),
    async (argv) => (await loadDashboard()).tour(argv),
  )
  .command(
    'run [scenario]',
    'simulate without a screen, and report',
    (command) =>
      withReportFlags(command, ['text', 'json', 'csv', 'svg', 'perfetto'])
        .example('$0 run latecomer-rules', 'three policies in one table')
        .example('$0 run jobs.csv --policy stride', 'the waits and turnarounds of a table of jobs')
        .example(
          '$0 run --cpus 8 --group api:limit=500m --job t:group=api,count=4,run=25,every=300',
          'the latency of four threads under a limit',
        )
        .example('$0 run latecomer --format svg', 'a figure for a slide'),
    async (argv) => (await loadReports()).run(argv),
  )
  .command(
    'trace [scenario]',
    'every decision, with its counters',
    (command) =>
      withReportFlags(command, ['text', 'csv', 'markdown'])
        .options(flags.TRACE_FLAGS)
        .example('$0 trace --duration 9', "the book's figure 9.3")
        .example('$0 trace --duration 9 --blank', 'the same as a worksheet'),
    async (argv) => (await loadReports()).trace(argv),
  )
  .command(
    'fairness [scenario]',
    'the gap from ideal sharing, over time',
    (command) =>
      withReportFlags(command, ['text', 'csv', 'json'])
        .option('seeds', { ...flags.valueFlag('how many seeds to average over'), default: '100' })
        .example('$0 fairness --seeds 500', 'every policy on three jobs'),
    async (argv) => (await loadReports()).fairness(argv),
  )
  .command(
    'measure [scenario]',
    "run the jobs on one CPU of this machine, beside its kernel's model",
    (command) =>
      withReportFlags(command, ['text', 'json', 'csv', 'svg', 'perfetto'])
        .example('$0 measure --job A --job B:nice=5', 'does Linux really give 75%?')
        .example('$0 measure latecomer -o real.json', 'then, anywhere: schedtui real.json'),
    async (argv) => (await loadReports()).measure(argv),
  )
  .command(
    'homework',
    "the book's lottery exercise",
    (command) =>
      flags
        .withOutputFlags(command.options(flags.HOMEWORK_FLAGS), ['text', 'json'])
        .options(flags.DASHBOARD_FLAGS)
        .implies('record', 'watch')
        .conflicts('watch', ['output', 'seeds'])
        .example('$0 homework -s 1', 'the questions')
        .example('$0 homework -s 1 -c', 'the answers')
        .example('$0 homework -l 100:100,100:100 --seeds 100', 'how fair it is, on average'),
    async (argv) => (await loadHomework()).homework(argv),
  )
  .command(
    'template [name]',
    'an example policy, to start your own from',
    (command) =>
      command
        .positional('name', { type: 'string', describe: 'stride, or an example that "list" names' })
        .example('$0 template stride > mine.js', 'then: schedtui --policy ./mine.js'),
    async (argv) => (await loadReports()).template(argv),
  )
  .command(
    'check [policy]',
    'five questions about the fairness of a policy',
    (command) =>
      flags
        .withOutputFlags(command, ['text', 'json'])
        .positional('policy', { ...flags.valueFlag('a name or a .js file, with any options'), requiresArg: false })
        .options(flags.DISPLAY_FLAGS)
        .example('$0 check stride', 'finds the new-job problem')
        .example('$0 check ./mine.js:quantum=4', 'your own policy'),
    async (argv) => (await loadReports()).check(argv),
  )
  .command(
    'list',
    'the bundled scenarios and the policies',
    (command) => command.options(flags.DISPLAY_FLAGS),
    async () => (await loadReports()).list(),
  )
  // Values and names are to reach our own code exactly as they were typed.
  .parserConfiguration({
    'populate--': true,
    'parse-numbers': false,
    'parse-positional-numbers': false,
    'dot-notation': false,
    'camel-case-expansion': false,
  })
  // yargs lays out a command's help before it runs the command, and wrapping the text is slow. Middleware runs only
  // if the help is not going to be printed, so wrapping can be turned off here.
  .middleware(() => {
    cli.wrap(null);
  })
  .locale('en')
  .strict()
  .version(version)
  .alias('help', 'h')
  .fail((message, error) => {
    // What a command throws comes here too, and is passed on. Everything else is a complaint about the arguments.
    if (error && error.name !== 'YError') throw error;
    const unknownArgument = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
    const suggestion = unknownArgument ? suggestSpelling(unknownArgument, process.argv[2]) : undefined;
    const remedy = suggestion ? `Did you mean "${suggestion}"?` : 'See "schedtui --help".';
    throw new InputError(`${message.replace(/\.$/, '')}. ${remedy}`);
  });

cacheCompiledCode();
exitQuietlyOnHangUp();
try {
  await cli.parseAsync(rewriteForYargs(process.argv.slice(2)));
} catch (error) {
  // An InputError is the user's to mend, and gets one line. Any other error is a bug, and keeps its stack trace.
  if (!(error instanceof InputError)) throw error;
  printMessage(error.message);
  process.exitCode = 2;
}
