// Writes a command's result to standard output, or to the file that --output names.

import { AtomicFile } from '../../files/atomic-file.ts';
import { STDOUT_DESCRIPTOR, terminalStreamOf, watchForClosedPipe, writeFully } from '../../files/descriptors.ts';
import { describeFailure, errorCodeOf } from '../../files/system-errors.ts';
import type { Chunks } from '../../headless/play.ts';
import { createRunConfig, type RunConfig } from '../../headless/run-config.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import { type DisplayFlags, detectCapabilities } from '../../terminal/capabilities.ts';
import { toCharset } from '../../text/glyphs.ts';
import { InputError } from '../../text/input-error.ts';
import { PAGE_WIDTH, wrap } from '../../text/wrap.ts';
import type { CommandInput, ScenarioFlags } from './scenario-flags.ts';
import { clearProgress, createLogPrinter, printMessage, showProgress } from './stderr.ts';

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** When a report has had nothing to write for this many ms, we check that its pipe still has a reader. */
const READER_CHECK_MS = 50;

export interface ReportFlags<Format extends string> extends ScenarioFlags, DisplayFlags {
  readonly format: Format;
  /** The default is standard output. */
  readonly output?: string;
}

/** Simulates the scenario and writes the report that `makeReport` makes of it. Says so if the run was cut short. */
export async function printSimulation(
  { scenario, catalog }: Pick<CommandInput, 'scenario' | 'catalog'>,
  flags: ReportFlags<string>,
  makeReport: (config: RunConfig) => Chunks,
): Promise<void> {
  const policies = scenario.policies.map((spec) => catalog.prepare(spec));
  const caveats = new Set<string>();
  let reachedLimit = false;
  const config: RunConfig = {
    ...createRunConfig(scenario, policies, showProgress),
    onLimit() {
      reachedLimit = true;
    },
    onCaveat(text) {
      caveats.add(text);
    },
    onLog: createLogPrinter(),
  };

  // A report for people ends with its caveats. A report for programs has no place for them, so they become messages.
  const isForPeople = flags.format === 'text' || flags.format === 'markdown';
  function* chunks(): Chunks {
    const report = makeReport(config);
    yield* flags.format === 'text' ? inTerminalCharset(report, flags) : report;
    if (isForPeople) for (const caveat of caveats) yield `\n${wrap(`Note: ${caveat}`, PAGE_WIDTH).join('\n')}\n`;
  }
  const isComplete = await writeOutput(chunks(), flags.output);
  if (!isComplete) return;
  if (!isForPeople) for (const caveat of caveats) printMessage(caveat);
  if (config.duration !== scenario.duration)
    printMessage(`stopped at ${config.duration} ms, as some jobs never end. Set --duration to change that.`);
  else if (reachedLimit) printMessage(`stopped at the limit of ${MAX_TIME} ms, with work left to do.`);
}

/** Replaces the characters that the user's terminal cannot show. */
function* inTerminalCharset(chunks: Iterable<string>, flags: DisplayFlags): Chunks {
  const { charset } = detectCapabilities(flags);
  for (const chunk of chunks) yield toCharset(chunk, charset);
}

/**
 * Writes each chunk as soon as it is made. With no path, or with "-", they go to standard output. Returns false if the
 * reader of a pipe left before the end, as `head` does.
 */
export async function writeOutput(chunks: Iterable<string>, path?: string): Promise<boolean> {
  const file = path === undefined || path === '-' ? undefined : new AtomicFile(path);
  try {
    if (!file?.hasTemporaryFile) return writeToDescriptor(chunks, file?.descriptor ?? STDOUT_DESCRIPTOR, path);
    await writeToFile(chunks, file);
    return true;
  } finally {
    file?.discard();
    clearProgress();
  }
}

function writeToDescriptor(chunks: Iterable<string>, descriptor: number, name = 'the output'): boolean {
  let hasReaderLeft: (() => boolean) | undefined;
  /** When a write or a check last showed that the reader was there. No check is made before the first write. */
  let readerSeenAt = Infinity;
  for (const chunk of chunks) {
    // An empty chunk means that the report is still at work, and has nothing to write yet.
    if (chunk === '') {
      if (Date.now() < readerSeenAt + READER_CHECK_MS) continue;
      hasReaderLeft ??= watchForClosedPipe(descriptor);
      if (hasReaderLeft()) return false;
    } else {
      if (terminalStreamOf(descriptor)) clearProgress();
      try {
        writeFully(descriptor, chunk);
      } catch (error) {
        if (errorCodeOf(error) === 'EPIPE' || errorCodeOf(error) === 'ECONNRESET') return false;
        throw new InputError(`cannot write ${name}: ${describeFailure(error)}.`);
      }
    }
    readerSeenAt = Date.now();
  }
  return true;
}

/** If a signal ends the program midway, the half-written temporary file is removed first. */
async function writeToFile(chunks: Iterable<string>, file: AtomicFile): Promise<void> {
  const discardAndDie = (signal: NodeJS.Signals): void => {
    file.discard();
    process.kill(process.pid, signal);
  };
  for (const signal of FATAL_SIGNALS) process.once(signal, discardAndDie);
  try {
    for (const chunk of chunks) {
      if (chunk !== '') file.write(chunk);
      // Node calls a signal's handler only when control returns to its event loop.
      await new Promise(setImmediate);
    }
    file.commit();
  } finally {
    for (const signal of FATAL_SIGNALS) process.off(signal, discardAndDie);
  }
}
