// What becomes of a run when the dashboard ends.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkScenarioName, isFigure, saveRun } from '../dashboard/keys/actions/save.ts';
import type { Session } from '../dashboard/state/session.ts';
import { keepUnsaved } from '../dashboard/state/unsaved.ts';
import { checkWritable } from '../files/atomic-file.ts';
import { isInput } from '../files/destination.ts';
import { readScenario } from '../input/read-file.ts';
import { formatPolicy, isPolicyFile } from '../policies/policy.ts';
import { writeScenario } from '../scenario/write-scenario.ts';
import { InputError } from '../text/input-error.ts';
import { shellWord } from '../text/printable.ts';
import { say } from './messages.ts';
import type { Setting } from './scenario-flags.ts';

/** How long to wait at the end for a named pipe to get a reader, in ms. */
const PATIENCE = 10_000;

/** Refuses at the start what could only go wrong at the end. `source` is the file that the scenario came from. */
export function checkRecord(path: string, { scenario, catalog, isTable, recording }: Setting, source?: string): void {
  if ((isTable || recording) && isInput(path, source))
    throw new InputError(
      `${path} is the ${isTable ? 'table' : 'measurement'} itself, and a run is saved as a scenario. Name another file.`,
    );
  if (isFigure(path))
    throw new InputError('it saves a scenario, not a figure. For a figure, press s in the dashboard.');
  checkScenarioName(path);
  checkWritable(path);
  try {
    readScenario(Buffer.from(writeScenario(scenario, path)), '', catalog);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // A line of a file that was never written would only confuse.
    throw new InputError(`the file would not open again: ${error.message.replace(/^:\d+: /, '')}`);
  }
}

/** If the path has stopped working during the session, the run is kept in the temporary folder instead. */
export function recordRun(session: Session, path: string): void {
  try {
    saveRun(session, path, PATIENCE);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const kept = rescue(session);
    throw new InputError(`--record: ${error.message}${kept ? ` The run is in ${kept} instead.` : ''}`);
  }
}

/** If the state folder will not take the run, the temporary folder may. */
export function keep(session: Session): void {
  try {
    keepUnsaved(session);
    say(`your unsaved edits are kept. To reopen them: ${resumeCommand(session)}`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const path = rescue(session);
    say(
      `your unsaved edits could not be kept for --resume: ${error.message} ${path ? `The run is in ${path} instead.` : 'They are lost.'}`,
    );
  }
}

/** Saves the run in the temporary folder, and returns its path if that works. */
function rescue(session: Session): string | undefined {
  try {
    const path = join(mkdtempSync(join(tmpdir(), 'schedtui-')), 'run.yaml');
    saveRun(session, path);
    return path;
  } catch {
    return undefined;
  }
}

function resumeCommand({ policies }: Session): string {
  // Started by npm or npx, it may not be installed under its own name.
  const program = process.env.npm_command ? 'npx schedtui' : 'schedtui';
  // Code runs only when the command line names it.
  const named = policies.some(({ name }) => isPolicyFile(name)) ? policies : [];
  return [`${program} --resume`, ...named.map((spec) => `--policy ${shellWord(formatPolicy(spec))}`)].join(' ');
}
