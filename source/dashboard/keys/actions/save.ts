// Saving what is on screen: the run as a scenario, a measurement, or a figure. The file's name decides which.
import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { writeAtomically } from '../../../files/atomic-file.ts';
import { formatOfName } from '../../../files/extensions.ts';
import type { Measurement } from '../../../measure/measurement.ts';
import { measurementJson } from '../../../measure/recording/measurement-json.ts';
import { formatScenario } from '../../../scenario/format-scenario.ts';
import { InputError } from '../../../text/input-error.ts';
import { withCommas } from '../../../text/numbers.ts';
import { printable } from '../../../text/printable.ts';
import { drawFigure } from '../../figure/figure.ts';
import type { Session } from '../../state/session.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';

const DEFAULT_RUN_FILE = 'run.yaml';
const DEFAULT_MEASUREMENT_FILE = 'measurement.json';
const UNSUPPORTED_PICTURE = /\.(png|jpe?g|gif|webp|bmp|tiff?|pdf|eps|svgz)$/i;

export function showSaveDialog(session: Session): void {
  const { screen, undoHistory } = session;
  const measurement = screen.kind === 'measurement' ? screen.result.measurement : undefined;
  const title = measurement ? 'Save this measurement' : 'Save this run';
  const defaultFile = measurement ? DEFAULT_MEASUREMENT_FILE : (undoHistory.savedPath ?? DEFAULT_RUN_FILE);
  const otherFormats = measurement ? '.yaml: the jobs; .svg: a figure' : 'NAME.svg saves a figure';
  const fields = [{ key: 'file', hint: `${printable(defaultFile)}, if left empty; ${otherFormats}` }];
  const form = new Form(title, fields, ({ file = defaultFile }) => {
    const path = expandTypedPath(file);
    if (UNSUPPORTED_PICTURE.test(path)) throw new InputError('a figure is saved as SVG only. End the name with .svg.');
    if (!isFigurePath(path)) checkScenarioName(path);
    const save = (): void => saveByExtension(session, path, measurement);
    if (existsSync(path) && !statSync(path).isDirectory())
      session.dialog = new Confirm(`${printable(path)} exists. Replace it?`, () => form.attempt(session, save), form);
    else save();
  });
  session.dialog = form;
}

/** Takes off quotes and expands a tilde, as a shell would have done for a path on the command line. */
export function expandTypedPath(typed: string): string {
  return typed.replace(/^(["'])(.*)\1$/, '$2').replace(/^~(?=\/|$)/, homedir());
}

export function isFigurePath(path: string): boolean {
  return /\.svg$/i.test(path);
}

/** Throws an InputError if the name is that of a format in which a run cannot be saved. */
export function checkScenarioName(path: string): void {
  if (!['yaml', 'json', undefined].includes(formatOfName(path)))
    throw new InputError('a run is saved as YAML or JSON. End the name with .yaml or .json.');
}

function saveByExtension(session: Session, path: string, measurement: Measurement | undefined): void {
  if (isFigurePath(path)) saveFigure(session, path);
  else if (measurement && formatOfName(path) !== 'yaml') saveMeasurement(session, measurement, path);
  else saveRun(session, path);
}

/** `pipeTimeoutMs` is how long a named pipe may take to get a reader. At 0, a pipe cannot hang the dashboard. */
export function saveRun(session: Session, path: string, pipeTimeoutMs = 0): void {
  const scenario = session.notes.withCommentary(session.experiment.scenarioToSave());
  writeAtomically(path, formatScenario(scenario, path), pipeTimeoutMs);
  session.undoHistory.markSaved(path);
  const extent = scenario.duration ? `, up to ${withCommas(scenario.duration)} ms` : '';
  const aside = scenario.outdated ? ' Notes that no longer fit the run are under "outdated".' : '';
  session.say(`Saved to ${printable(path)}${extent}.${aside}`);
}

/** A figure cannot be opened again, so the run's edits still count as unsaved. */
function saveFigure(session: Session, path: string): void {
  writeAtomically(path, drawFigure(session), 0);
  session.say(`Saved a figure to ${printable(path)}.`);
}

function saveMeasurement(session: Session, measurement: Measurement, path: string): void {
  writeAtomically(path, measurementJson(measurement), 0);
  if (session.keptMeasurement === measurement) session.keptMeasurement = undefined;
  session.say(`Saved the measurement to ${printable(path)}.`);
}
