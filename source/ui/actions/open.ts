import { existsSync, readdirSync, statSync } from 'node:fs';
import type { Catalog } from '../../policies/catalog.ts';
import { BUNDLED, loadBundled } from '../../scenario/bundled.ts';
import { loadScenario } from '../../scenario/load.ts';
import type { Scenario } from '../../scenario/types.ts';
import { InputError } from '../../text/input-error.ts';
import { printable } from '../../text/printable.ts';
import { plural } from '../../text/words.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';
import { type Choice, Picker } from '../dialogs/picker.ts';
import { MAX_COMPARED, type Opening, type Session } from '../session.ts';
import { keepUnsaved, keptFiles, readUnsaved } from '../unsaved.ts';
import { toPath } from './save.ts';

/** Larger files are not read just for their description. */
const DESCRIBED_BYTES = 65_536;

/** Does something that drops the run, after asking if it has edits that are not saved. */
export function leaveRun(session: Session, proceed: () => void): void {
  const { isRecording, keepsUnsaved } = session.settings;
  const keepAndProceed = (): void => {
    try {
      if (keepsUnsaved) keepUnsaved(session);
      proceed();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      session.dialog = new Confirm(`No copy could be kept: ${error.message} Drop the run all the same?`, proceed);
    }
  };
  const recording = isRecording ? ', and --record keeps only the run that is open at the end' : '';
  const copy = keepsUnsaved ? ' A copy will be kept, which o lists.' : '';
  if (!session.hasUnsavedEdits) proceed();
  else session.dialog = new Confirm(`This run has unsaved edits${recording}.${copy} Drop the run?`, keepAndProceed);
}

export function openFile(session: Session): void {
  const open = (opening: Opening, path?: string): void => {
    const { policies } = opening.scenario;
    if (policies.length > MAX_COMPARED)
      throw new InputError(`it has more policies than the ${MAX_COMPARED} that fit on screen.`);
    session.catalog.checkLoaded(policies, path);
    leaveRun(session, () => session.open(opening));
  };
  const typePath = (): void => {
    session.dialog = new Form('Open', [{ key: 'file', hint: 'the path of a scenario file' }], ({ file = '' }) => {
      const path = toPath(file);
      open({ scenario: loadFile(path, session.catalog) }, path);
    });
  };
  const choice = (name: string, load: () => Scenario, isSmall: () => boolean): Choice => ({
    name: printable(name),
    describe: () => (isSmall() ? describe(load) : 'A large file.'),
    choose: () => open({ scenario: load() }),
  });
  session.dialog = new Picker('Open a scenario', [
    ...BUNDLED.map((name) =>
      choice(
        name,
        () => loadBundled(name, session.catalog),
        () => true,
      ),
    ),
    ...filesHere().map(({ name, size }) =>
      choice(
        name,
        () => loadFile(name, session.catalog),
        () => size <= DESCRIBED_BYTES,
      ),
    ),
    ...(session.settings.keepsUnsaved ? unsavedChoices(open) : []),
    { name: 'another file...', describe: () => 'Type its path.', choose: typePath, key: '/' },
  ]);
}

function unsavedChoices(open: (opening: Opening) => void): Choice[] {
  const describeRun = (path: string): string => {
    const { scenario, edits } = readUnsaved(path);
    return `${scenario.title ?? 'A run'}, left with ${plural(edits.length, 'edit')} on ${statSync(path).mtime.toLocaleString()}.`;
  };
  try {
    return keptFiles().map((path, index) => ({
      name: `unsaved ${index + 1}`,
      describe: () => orInvalid(() => describeRun(path)),
      choose: () => open(readUnsaved(path)),
    }));
  } catch {
    // The other choices are still on offer.
    return [];
  }
}

/** Only a plain file will do: reading the keyboard or a pipe would hang the dashboard. */
function loadFile(path: string, catalog: Catalog): Scenario {
  if (path === '' || path === '-') throw new InputError('type the path of a file.');
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new InputError(`${path} is not a plain file.`);
  return loadScenario(path, catalog);
}

function describe(load: () => Scenario): string {
  return orInvalid(() => {
    const { description, title, jobs } = load();
    return (
      description ??
      title ??
      plural(
        jobs.reduce((sum, job) => sum + (job.count ?? 1), 0),
        'job',
      )
    );
  });
}

function orInvalid(description: () => string): string {
  try {
    return description();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return 'Not a valid scenario. Choose it to see why.';
  }
}

function filesHere(): { name: string; size: number }[] {
  try {
    const names = readdirSync('.').filter((name) => /\.(ya?ml|json)$/i.test(name) && existsSync(name));
    return names.map((name) => ({ name, size: statSync(name).size }));
  } catch {
    // The bundled scenarios are still on offer in a folder that cannot be listed.
    return [];
  }
}
