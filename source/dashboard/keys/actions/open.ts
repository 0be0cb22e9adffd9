// Opening another scenario: a bundled scenario, a file, a recording of a real kernel, or a run that was left unsaved.
import { existsSync, readdirSync, statSync } from 'node:fs';
import type { Catalog } from '../../../catalog.ts';
import { statIfExists } from '../../../files/destination.ts';
import { BUNDLED_RECORDINGS, BUNDLED_SCENARIOS, bundledBytes, loadBundled } from '../../../input/bundled.ts';
import { loadScenario } from '../../../input/load.ts';
import { type LoadedScenario, readInputFile } from '../../../input/read-file.ts';
import { remarksOnScenario } from '../../../scenario/remarks.ts';
import { InputError } from '../../../text/input-error.ts';
import { printable } from '../../../text/printable.ts';
import { plural } from '../../../text/words.ts';
import { MAX_COMPARED } from '../../state/policy-choice.ts';
import type { ScenarioToOpen, Session } from '../../state/session.ts';
import { keepUnsavedRun, lastMeasurementPath, readUnsavedRun, unsavedRunPaths } from '../../state/state-folder.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';
import { Picker, type PickerChoice } from '../dialogs/picker.ts';
import { expandTypedPath } from './save.ts';

/** Larger files are not read just to describe them in the list. */
const MAX_DESCRIBED_BYTES = 65_536;

export function showOpenDialog(session: Session): void {
  const { catalog, options } = session;
  const showPathForm = (): void => {
    session.dialog = pathForm(session);
  };
  session.dialog = new Picker('Open a scenario', [
    ...BUNDLED_SCENARIOS.map((name) => scenarioChoice(session, name, () => ({ scenario: loadBundled(name, catalog) }))),
    ...filesInWorkingFolder(catalog).map(({ name, size }) => {
      const choice = scenarioChoice(session, name, () => loadPlainFile(name, catalog));
      return size <= MAX_DESCRIBED_BYTES ? choice : { ...choice, describe: () => 'A large file.' };
    }),
    ...recordingChoices(session),
    ...(options.keepsUnsaved ? [...lastMeasurementChoices(session), ...unsavedRunChoices(session)] : []),
    { name: 'another file...', describe: () => 'Type its path.', choose: showPathForm, key: '/' },
  ]);
}

/** What `m` does on a machine where nothing can be measured. */
export function offerRecordings(session: Session, reason: string): void {
  const picker = new Picker('Recordings of real kernels', recordingChoices(session));
  picker.error = `Cannot measure here: ${reason} You can open a recording instead.`;
  session.dialog = picker;
}

/** Calls `leave`, which drops the open run. If the run has unsaved edits, asks the user first, and keeps a copy. */
export function confirmLeavingRun(session: Session, leave: () => void): void {
  if (!session.hasUnsavedEdits) {
    leave();
    return;
  }
  const { hasRecordFlag, keepsUnsaved } = session.options;
  const aboutRecord = hasRecordFlag ? ', and --record keeps only the run that is open at the end' : '';
  const aboutCopy = keepsUnsaved ? ' A copy will be kept, which o lists.' : '';
  session.dialog = new Confirm(`This run has unsaved edits${aboutRecord}.${aboutCopy} Drop the run?`, () => {
    try {
      if (keepsUnsaved) keepUnsavedRun(session);
      leave();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      session.dialog = new Confirm(`No copy could be kept: ${error.message} Drop the run all the same?`, leave);
    }
  });
}

/** Throws an InputError if the dashboard cannot show the scenario. `path` is the file to name in that error. */
function checkAndOpen(session: Session, toOpen: ScenarioToOpen, path?: string): void {
  const { scenario, edits, remarks = [] } = toOpen;
  if (scenario.policies.length > MAX_COMPARED)
    throw new InputError(`it has more policies than the ${MAX_COMPARED} that fit on screen.`);
  session.catalog.checkLoaded(scenario.policies, path);
  // A run that is resumed had its remarks when it was first opened.
  const allRemarks = edits ? remarks : [...remarks, ...remarksOnScenario(scenario, session.catalog)];
  confirmLeavingRun(session, () => session.open({ ...toOpen, remarks: allRemarks }));
}

function pathForm(session: Session, initialPath?: string): Form {
  const fields = [
    { key: 'file', hint: 'the path of a scenario, or of a table of jobs', value: initialPath },
    { key: 'columns', hint: 'for a table, if its headings will not do: name,arrive,work' },
  ];
  return new Form('Open', fields, ({ file = '', columns }) => {
    const path = expandTypedPath(file);
    // An error message suggests the columns as a flag, which the user may have pasted whole.
    const columnNames = columns?.replace(/"|--columns[ =]/g, '');
    checkAndOpen(session, loadPlainFile(path, session.catalog, columnNames), path);
  });
}

/** Choosing a table whose columns cannot be told leads to the form that asks for them. */
function scenarioChoice(session: Session, name: string, load: () => LoadedScenario): PickerChoice {
  return {
    name: printable(name),
    describe: () => describeScenario(load),
    choose(): void {
      try {
        checkAndOpen(session, load());
      } catch (error) {
        if (!isAboutColumns(error)) throw error;
        pathForm(session, name).showError(session, error);
      }
    },
  };
}

function recordingChoices(session: Session): PickerChoice[] {
  const load = (name: string): LoadedScenario => readInputFile(bundledBytes(name), name, session.catalog);
  return BUNDLED_RECORDINGS.map((name) => ({
    name,
    describe: () => describeScenario(() => load(name)),
    choose: () => confirmLeavingRun(session, () => session.open(load(name))),
  }));
}

/** One choice if the state folder holds a measurement, and otherwise none. */
function lastMeasurementChoices(session: Session): PickerChoice[] {
  const path = lastMeasurementPath();
  const stats = statIfExists(path);
  if (!stats) return [];
  const description = `Measured on ${stats.mtime.toLocaleString()}.`;
  const choose = (): void => checkAndOpen(session, loadPlainFile(path, session.catalog));
  return [{ name: 'last measurement', describe: () => description, choose }];
}

function unsavedRunChoices(session: Session): PickerChoice[] {
  const describeRun = (path: string): string => {
    const { scenario, edits } = readUnsavedRun(path);
    const date = statSync(path).mtime.toLocaleString();
    return `${scenario.title ?? 'A run'}, left with ${plural(edits.length, 'edit')} on ${date}.`;
  };
  try {
    return unsavedRunPaths().map((path, index) => ({
      name: `unsaved ${index + 1}`,
      describe: () => describeEvenIfInvalid(() => describeRun(path)),
      choose: () => checkAndOpen(session, readUnsavedRun(path)),
    }));
  } catch {
    // If the state folder cannot be read, the other choices are still on offer.
    return [];
  }
}

/** Only a plain file will do: reading the keyboard or a pipe would hang the dashboard. */
function loadPlainFile(path: string, catalog: Catalog, columns?: string): LoadedScenario {
  if (path === '' || path === '-') throw new InputError('type the path of a file.');
  const stats = statIfExists(path);
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new InputError(`${path} is not a plain file.`);
  return loadScenario(path, catalog, { columns });
}

/** Whether the file is a table that could be read if the user said what its columns are. */
function isAboutColumns(error: unknown): error is InputError {
  return error instanceof InputError && error.path[0] === 'columns';
}

function describeScenario(load: () => LoadedScenario): string {
  return describeEvenIfInvalid(() => {
    const { description, title, jobs } = load().scenario;
    const jobCount = jobs.reduce((sum, job) => sum + (job.count ?? 1), 0);
    return description ?? title ?? plural(jobCount, 'job');
  });
}

function describeEvenIfInvalid(describe: () => string): string {
  try {
    return describe();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return isAboutColumns(error)
      ? 'A table. Choose it, and say what its columns are.'
      : 'Not a valid scenario. Choose it to see why.';
  }
}

function filesInWorkingFolder(catalog: Catalog): { name: string; size: number }[] {
  const isListed = (name: string): boolean => {
    // Most text and Markdown files are not tables, so they are listed only if they can be read as tables.
    if (/\.(txt|md)$/i.test(name)) return readsAsTable(name, catalog);
    // A broken symbolic link has a name, but does not exist.
    return /\.(ya?ml|json|[ct]sv)$/i.test(name) && existsSync(name);
  };
  try {
    return readdirSync('.')
      .filter(isListed)
      .map((name) => ({ name, size: statSync(name).size }));
  } catch {
    // In a folder that cannot be listed, the bundled scenarios are still on offer.
    return [];
  }
}

function readsAsTable(name: string, catalog: Catalog): boolean {
  try {
    return statSync(name).size <= MAX_DESCRIBED_BYTES && loadPlainFile(name, catalog).isTable === true;
  } catch (error) {
    return isAboutColumns(error) && /\.txt$/i.test(name);
  }
}
