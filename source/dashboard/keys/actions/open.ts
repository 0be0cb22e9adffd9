// Opening another scenario: a bundled scenario, a file, a recording of a real kernel, or a run that was left unsaved.
import { statSync } from 'node:fs';
import { statIfExists } from '../../../files/destination.ts';
import { BUNDLED_RECORDINGS, BUNDLED_SCENARIOS, bundledBytes, loadBundled } from '../../../input/bundled.ts';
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
import {
  type FolderFile,
  filesInWorkingFolder,
  isAboutColumns,
  loadPlainFile,
  MAX_DESCRIBED_BYTES,
} from './own-files.ts';
import { expandTypedPath } from './save.ts';

/** The user's own files come first, so that a short screen shows them without scrolling. */
export function showOpenDialog(session: Session): void {
  const { catalog, options } = session;
  const files = filesInWorkingFolder(catalog);
  const unsavedRuns = options.keepsUnsaved ? unsavedRunChoices(session) : [];
  session.dialog = new Picker('Open a scenario', [
    ...files.filter(({ mayHaveJobs }) => mayHaveJobs).map((file) => fileChoice(session, file)),
    ...(options.keepsUnsaved ? lastMeasurementChoices(session) : []),
    // Unsaved runs pile up by themselves, and all of them together would push the bundled scenarios off the screen.
    ...unsavedRuns.slice(0, 1),
    ...BUNDLED_SCENARIOS.map((name) => scenarioChoice(session, name, () => ({ scenario: loadBundled(name, catalog) }))),
    ...recordingChoices(session),
    ...unsavedRuns.slice(1),
    ...files.filter(({ mayHaveJobs }) => !mayHaveJobs).map((file) => fileChoice(session, file)),
    typedPathChoice(session),
  ]);
}

/** What `m` does on a machine where nothing can be measured. A typed path opens what was measured on another. */
export function offerRecordings(session: Session, reason: string): void {
  const picker = new Picker('Recordings of real kernels', [...recordingChoices(session), typedPathChoice(session)]);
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

function typedPathChoice(session: Session): PickerChoice {
  return {
    name: 'another file...',
    shortcut: [['/'], 'type a path'],
    describe: () => 'Type its path.',
    choose(): void {
      session.dialog = pathForm(session);
    },
  };
}

function fileChoice(session: Session, { name, size }: FolderFile): PickerChoice {
  const choice = scenarioChoice(session, name, () => loadPlainFile(name, session.catalog));
  return size <= MAX_DESCRIBED_BYTES ? choice : { ...choice, describe: () => 'A large file.' };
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
