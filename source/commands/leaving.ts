// What becomes of a run when the dashboard ends.
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkWritable } from '../files/atomic-file.ts';
import { formatPolicy, isPolicyFile } from '../policies/policy.ts';
import { InputError } from '../text/input-error.ts';
import { shellWord } from '../text/printable.ts';
import { isFigure, saveRun } from '../ui/actions/save.ts';
import type { Session } from '../ui/session.ts';
import { keepUnsaved } from '../ui/unsaved.ts';
import { say } from './messages.ts';

export function checkRecord(path: string): void {
  if (isFigure(path))
    throw new InputError('it saves a scenario, not a figure. For a figure, press s in the dashboard.');
  checkWritable(path);
}

/** If the path has stopped working during the session, the run is kept in the temporary folder instead. */
export function recordRun(session: Session, path: string): void {
  try {
    saveRun(session, path);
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
