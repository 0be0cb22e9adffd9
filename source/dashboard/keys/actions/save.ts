import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { writeAtomically } from '../../../files/atomic-file.ts';
import { formatOfName } from '../../../files/formats.ts';
import type { Measurement } from '../../../measure/measurement.ts';
import { writeMeasurement } from '../../../measure/recording/write-measurement.ts';
import { writeScenario } from '../../../scenario/write-scenario.ts';
import { InputError } from '../../../text/input-error.ts';
import { grouped } from '../../../text/numbers.ts';
import { printable } from '../../../text/printable.ts';
import { drawFigure } from '../../figure/figure.ts';
import type { Session } from '../../state/session.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';

const DEFAULT_FILE = 'run.yaml';
const DEFAULT_MEASUREMENT = 'measurement.json';
const OTHER_PICTURE = /\.(png|jpe?g|gif|webp|bmp|tiff?|pdf|eps|svgz)$/i;

/** No shell stands between the form and us, to expand a tilde or take off quotes. */
export function toPath(typed: string): string {
  return typed.replace(/^(["'])(.*)\1$/, '$2').replace(/^~(?=\/|$)/, homedir());
}

export function isFigure(path: string): boolean {
  return /\.svg$/i.test(path);
}

export function checkScenarioName(path: string): void {
  if (!['yaml', 'json', undefined].includes(formatOfName(path)))
    throw new InputError('a run is saved as YAML or JSON. End the name with .yaml or .json.');
}

/** With no `patience`, a named pipe that nobody reads is an error, and cannot hang the dashboard. */
export function saveRun(session: Session, path: string, patience = 0): void {
  const scenario = { ...session.experiment.toSave(), notes: session.script.toSave };
  writeAtomically(path, writeScenario(scenario, path), patience);
  session.savedChange = session.changes.at(-1);
  session.savedPath = path;
  session.say(`Saved to ${printable(path)}${scenario.duration ? `, up to ${grouped(scenario.duration)} ms` : ''}.`);
}

/** A figure cannot be opened again, so the run's edits still count as unsaved. */
function saveFigure(session: Session, path: string): void {
  writeAtomically(path, drawFigure(session), 0);
  session.say(`Saved a figure to ${printable(path)}.`);
}

function saveMeasurement(session: Session, measurement: Measurement, path: string): void {
  writeAtomically(path, writeMeasurement(measurement), 0);
  if (session.keptMeasurement === measurement) session.keptMeasurement = undefined;
  session.say(`Saved the measurement to ${printable(path)}.`);
}

function saveAs(session: Session, path: string, measurement?: Measurement): void {
  if (isFigure(path)) saveFigure(session, path);
  else if (measurement && formatOfName(path) !== 'yaml') saveMeasurement(session, measurement, path);
  else saveRun(session, path);
}

export function saveFile(session: Session): void {
  const { measurement } = session;
  const usual = measurement ? DEFAULT_MEASUREMENT : (session.savedPath ?? DEFAULT_FILE);
  const others = measurement ? '.yaml: the jobs; .svg: a figure' : 'NAME.svg saves a figure';
  const form = new Form(
    measurement ? 'Save this measurement' : 'Save this run',
    [{ key: 'file', hint: `${printable(usual)}, if left empty; ${others}` }],
    ({ file = usual }) => {
      const path = toPath(file);
      if (OTHER_PICTURE.test(path)) throw new InputError('a figure is saved as SVG only. End the name with .svg.');
      if (!isFigure(path)) checkScenarioName(path);
      if (!existsSync(path) || statSync(path).isDirectory()) saveAs(session, path, measurement);
      else
        session.dialog = new Confirm(
          `${printable(path)} exists. Replace it?`,
          () => form.attempt(session, () => saveAs(session, path, measurement)),
          form,
        );
    },
  );
  session.dialog = form;
}
