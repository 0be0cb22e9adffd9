import { existsSync, readdirSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { writeAtomically } from '../../files/atomic-file.ts';
import type { Catalog } from '../../policies/catalog.ts';
import { BUNDLED, loadBundled } from '../../scenario/bundled.ts';
import { loadScenario } from '../../scenario/load.ts';
import type { Scenario } from '../../scenario/types.ts';
import { writeScenario } from '../../scenario/write.ts';
import { InputError } from '../../text/input-error.ts';
import { grouped } from '../../text/numbers.ts';
import { printable } from '../../text/printable.ts';
import { plural } from '../../text/words.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';
import { type Choice, Picker } from '../dialogs/picker.ts';
import { drawFigure } from '../figure/figure.ts';
import { MAX_COMPARED, type Session } from '../session.ts';

const DEFAULT_FILE = 'run.yaml';
const OTHER_PICTURE = /\.(png|jpe?g|gif|webp|bmp|tiff?|pdf|eps|svgz)$/i;
/** Larger files are not read just for their description. */
const DESCRIBED_BYTES = 65_536;

/** No shell stands between the form and us, to expand a tilde or take off quotes. */
function toPath(typed: string): string {
  return typed.replace(/^(["'])(.*)\1$/, '$2').replace(/^~(?=\/|$)/, homedir());
}

export function saveRun(session: Session, path: string): void {
  const scenario = { ...session.experiment.toSave(), notes: session.script.toSave };
  writeAtomically(path, writeScenario(scenario, path));
  session.savedChange = session.changes.at(-1);
  session.savedPath = path;
  session.say(`Saved to ${printable(path)}${scenario.duration ? `, up to ${grouped(scenario.duration)} ms` : ''}.`);
}

/** A figure cannot be opened again, so the run's edits still count as unsaved. */
function saveFigure(session: Session, path: string): void {
  writeAtomically(path, drawFigure(session));
  session.say(`Saved a figure to ${printable(path)}.`);
}

function saveAs(session: Session, path: string): void {
  if (/\.svg$/i.test(path)) saveFigure(session, path);
  else saveRun(session, path);
}

export function saveFile(session: Session): void {
  const usual = session.savedPath ?? DEFAULT_FILE;
  const form = new Form(
    'Save this run',
    [{ key: 'file', hint: `${printable(usual)}, if left empty; NAME.svg saves a figure` }],
    ({ file = usual }) => {
      const path = toPath(file);
      if (OTHER_PICTURE.test(path)) throw new InputError('a figure is saved as SVG only. End the name with .svg.');
      if (!existsSync(path) || statSync(path).isDirectory()) saveAs(session, path);
      else
        session.dialog = new Confirm(
          `${printable(path)} exists. Replace it?`,
          () => form.attempt(session, () => saveAs(session, path)),
          form,
        );
    },
  );
  session.dialog = form;
}

/** Does something that drops the run, after asking if it has edits that are not saved. */
export function leaveRun(session: Session, proceed: () => void): void {
  const recording = session.settings.isRecording ? ', and --record keeps only the run that is open at the end' : '';
  if (session.hasUnsavedEdits)
    session.dialog = new Confirm(`This run has unsaved edits${recording}. Drop the run?`, proceed);
  else proceed();
}

export function openFile(session: Session): void {
  const open = (scenario: Scenario, path?: string): void => {
    if (scenario.policies.length > MAX_COMPARED)
      throw new InputError(`it has more policies than the ${MAX_COMPARED} that fit on screen.`);
    session.catalog.checkLoaded(scenario.policies, path);
    leaveRun(session, () => session.open({ scenario }));
  };
  const typePath = (): void => {
    session.dialog = new Form('Open', [{ key: 'file', hint: 'the path of a scenario file' }], ({ file = '' }) => {
      const path = toPath(file);
      open(loadFile(path, session.catalog), path);
    });
  };
  const choice = (name: string, load: () => Scenario, isSmall: () => boolean): Choice => ({
    name: printable(name),
    describe: () => (isSmall() ? describe(load) : 'A large file.'),
    choose: () => open(load()),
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
    { name: 'another file...', describe: () => 'Type its path.', choose: typePath, key: '/' },
  ]);
}

/** Only a plain file will do: reading the keyboard or a pipe would hang the dashboard. */
function loadFile(path: string, catalog: Catalog): Scenario {
  if (path === '' || path === '-') throw new InputError('type the path of a file.');
  const stats = existsSync(path) ? statSync(path) : undefined;
  if (stats && !stats.isFile() && !stats.isDirectory()) throw new InputError(`${path} is not a plain file.`);
  return loadScenario(path, catalog);
}

function describe(load: () => Scenario): string {
  try {
    const { description, title, jobs } = load();
    return (
      description ??
      title ??
      plural(
        jobs.reduce((sum, job) => sum + (job.count ?? 1), 0),
        'job',
      )
    );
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
