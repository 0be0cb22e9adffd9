// When the dashboard ends, the run may be saved in two ways: to the file that --record names, and, if it has unsaved
// edits, to the state folder for --resume. Should either fail, the run goes to the temporary folder instead.

import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkScenarioName, isFigurePath, saveRun } from '../../dashboard/keys/actions/save.ts';
import type { Session } from '../../dashboard/state/session.ts';
import { keepUnsavedRun } from '../../dashboard/state/state-folder.ts';
import { checkWritable } from '../../files/atomic-file.ts';
import { wouldOverwriteInput } from '../../files/destination.ts';
import { readScenario } from '../../input/read-file.ts';
import { formatPolicy, isPolicyFile } from '../../policies/policy.ts';
import { formatScenario } from '../../scenario/format-scenario.ts';
import { InputError } from '../../text/input-error.ts';
import { shellWord } from '../../text/printable.ts';
import type { CommandInput } from './scenario-flags.ts';
import { printMessage } from './stderr.ts';

/** If --record names a pipe, this is how long to wait for the pipe to get a reader. */
const PIPE_TIMEOUT_MS = 10_000;

/**
 * Refuses a path for --record at the start, if saving to it would only fail at the end. `scenarioPath` is the file that
 * the scenario came from.
 */
export function checkRecordPath(path: string, input: CommandInput, scenarioPath?: string): void {
  const { scenario, catalog, isTable, recording } = input;
  if ((isTable || recording) && wouldOverwriteInput(path, scenarioPath))
    throw new InputError(
      `${path} is the ${isTable ? 'table' : 'measurement'} itself, and a run is saved as a scenario. ` +
        'Name another file.',
    );
  if (isFigurePath(path))
    throw new InputError('it saves a scenario, not a figure. For a figure, press s in the dashboard.');
  checkScenarioName(path);
  checkWritable(path);
  try {
    readScenario(Buffer.from(formatScenario(scenario, path)), '', catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The line number is dropped, because it is of a file that was never written.
    throw new InputError(`the file would not open again: ${error.message.replace(/^:\d+: /, '')}`);
  }
}

/** The path was checked at the start, but may have stopped working during the session. */
export function saveToRecordPath(session: Session, path: string): void {
  try {
    saveRun(session, path, PIPE_TIMEOUT_MS);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fallback = saveToTemporaryFolder(session);
    throw new InputError(`--record: ${error.message}${fallback ? ` The run is in ${fallback} instead.` : ''}`);
  }
}

export function saveForResume(session: Session): void {
  try {
    keepUnsavedRun(session);
    printMessage(`your unsaved edits are kept. To reopen them: ${resumeCommand(session)}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fallback = saveToTemporaryFolder(session);
    const outcome = fallback ? `The run is in ${fallback} instead.` : 'They are lost.';
    printMessage(`your unsaved edits could not be kept for --resume: ${error.message} ${outcome}`);
  }
}

/** Returns the file's path, or undefined if this fails too. */
function saveToTemporaryFolder(session: Session): string | undefined {
  try {
    const path = join(mkdtempSync(join(tmpdir(), 'schedtui-')), 'run.yaml');
    saveRun(session, path);
    return path;
  } catch {
    return undefined;
  }
}

function resumeCommand({ policies }: Session): string {
  // If npm or npx started the program, it may not be installed under its own name.
  const program = process.env.npm_command ? 'npx schedtui' : 'schedtui';
  // A policy file is loaded only if the command line names it. And --policy replaces the list, so all must be named.
  const toName = policies.some(({ name }) => isPolicyFile(name)) ? policies : [];
  return [`${program} --resume`, ...toName.map((spec) => `--policy ${shellWord(formatPolicy(spec))}`)].join(' ');
}
