import { existsSync, readdirSync, statSync } from 'node:fs';
import type { Catalog } from '../../../catalog.ts';
import { statOf } from '../../../files/destination.ts';
import { BUNDLED, bundledBytes, loadBundled, RECORDINGS } from '../../../input/bundled.ts';
import { loadScenario } from '../../../input/load.ts';
import { type Loaded, readFile } from '../../../input/read-file.ts';
import { remarksOn } from '../../../scenario/remarks.ts';
import { InputError } from '../../../text/input-error.ts';
import { printable } from '../../../text/printable.ts';
import { plural } from '../../../text/words.ts';
import { MAX_COMPARED, type Opening, type Session } from '../../state/session.ts';
import { keepUnsaved, keptFiles, lastMeasurementPath, readUnsaved } from '../../state/unsaved.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';
import { type Choice, Picker } from '../dialogs/picker.ts';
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

function recordingChoices(session: Session): Choice[] {
  const load = (name: string): Loaded => readFile(bundledBytes(name), name, session.catalog);
  return RECORDINGS.map((name) => ({
    name,
    describe: () => describe(() => load(name)),
    choose: () => leaveRun(session, () => session.open(load(name))),
  }));
}

/** What `m` does where nothing can be measured. */
export function offerRecordings(session: Session, reason: string): void {
  const picker = new Picker('Recordings of real kernels', recordingChoices(session));
  picker.error = `Cannot measure here: ${reason} You can open a recording instead.`;
  session.dialog = picker;
}

export function openFile(session: Session): void {
  const open = (opening: Opening, path?: string): void => {
    const { policies } = opening.scenario;
    if (policies.length > MAX_COMPARED)
      throw new InputError(`it has more policies than the ${MAX_COMPARED} that fit on screen.`);
    session.catalog.checkLoaded(policies, path);
    const remarks = [
      ...(opening.remarks ?? []),
      ...(opening.edits ? [] : remarksOn(opening.scenario, session.catalog)),
    ];
    leaveRun(session, () => session.open({ ...opening, remarks }));
  };
  const pathForm = (value?: string): Form => {
    const fields = [
      { key: 'file', hint: 'the path of a scenario, or of a table of jobs', value },
      { key: 'columns', hint: 'for a table, if its headings will not do: name,arrive,work' },
    ];
    return new Form('Open', fields, ({ file = '', columns }) => {
      const path = toPath(file);
      // A message gives them as a flag, to be pasted.
      open(loadFile(path, session.catalog, columns?.replace(/"|--columns[ =]/g, '')), path);
    });
  };
  const typePath = (): void => {
    session.dialog = pathForm();
  };
  const choice = (name: string, load: () => Loaded, isSmall: boolean): Choice => ({
    name: printable(name),
    describe: () => (isSmall ? describe(load) : 'A large file.'),
    choose() {
      try {
        open(load());
      } catch (error) {
        if (!needsColumns(error)) throw error;
        pathForm(name).reject(session, error);
      }
    },
  });
  session.dialog = new Picker('Open a scenario', [
    ...BUNDLED.map((name) => choice(name, () => ({ scenario: loadBundled(name, session.catalog) }), true)),
    ...filesHere(session.catalog).map(({ name, size }) =>
      choice(name, () => loadFile(name, session.catalog), size <= DESCRIBED_BYTES),
    ),
    ...recordingChoices(session),
    ...(session.settings.keepsUnsaved ? lastMeasurementChoice(session, open) : []),
    ...(session.settings.keepsUnsaved ? unsavedChoices(open) : []),
    { name: 'another file...', describe: () => 'Type its path.', choose: typePath, key: '/' },
  ]);
}

function lastMeasurementChoice({ catalog }: Session, open: (opening: Opening) => void): Choice[] {
  const path = lastMeasurementPath();
  const stats = statOf(path);
  if (!stats) return [];
  const description = `Measured on ${stats.mtime.toLocaleString()}.`;
  return [{ name: 'last measurement', describe: () => description, choose: () => open(loadFile(path, catalog)) }];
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
function loadFile(path: string, catalog: Catalog, columns?: string): Loaded {
  if (path === '' || path === '-') throw new InputError('type the path of a file.');
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new InputError(`${path} is not a plain file.`);
  return loadScenario(path, catalog, { columns });
}

function needsColumns(error: unknown): error is InputError {
  return error instanceof InputError && error.path[0] === 'columns';
}

function describe(load: () => Loaded): string {
  return orInvalid(() => {
    const { description, title, jobs } = load().scenario;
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
    return needsColumns(error)
      ? 'A table. Choose it, and say what its columns are.'
      : 'Not a valid scenario. Choose it to see why.';
  }
}

/** Most text and Markdown files are not tables, so those are listed only if they read as one. */
function isTable(name: string, catalog: Catalog): boolean {
  try {
    return statSync(name).size <= DESCRIBED_BYTES && loadFile(name, catalog).isTable === true;
  } catch (error) {
    return needsColumns(error) && /\.txt$/i.test(name);
  }
}

function filesHere(catalog: Catalog): { name: string; size: number }[] {
  const isListed = (name: string): boolean =>
    /\.(txt|md)$/i.test(name) ? isTable(name, catalog) : /\.(ya?ml|json|[ct]sv)$/i.test(name) && existsSync(name);
  try {
    return readdirSync('.')
      .filter(isListed)
      .map((name) => ({ name, size: statSync(name).size }));
  } catch {
    // The bundled scenarios are still on offer in a folder that cannot be listed.
    return [];
  }
}
