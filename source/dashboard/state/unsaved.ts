// Runs that were left with unsaved edits. Each is an ordinary scenario file, with a first line that says where it stood.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { CATALOG } from '../../catalog.ts';
import { writeAtomically } from '../../files/atomic-file.ts';
import { codeOf, describeFailure } from '../../files/failures.ts';
import { loadScenario } from '../../input/load.ts';
import type { Measurement } from '../../measure/measurement.ts';
import { writeMeasurement } from '../../measure/recording/write-measurement.ts';
import type { Edit } from '../../replay/edits.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { writeScenario } from '../../scenario/write-scenario.ts';
import { InputError } from '../../text/input-error.ts';
import type { Session } from './session.ts';

/** So many are kept, so that quitting one dashboard does not cost another's work. */
const KEPT = 20;
const FILE_NAME = /^unsaved-[\dT-]+Z-\d+\.yaml$/;
/** `j3` is the job at index 3, `g0` the first group, and `e0` the first event. */
const FIRST_LINE = /^# left at (\d+) ms; edits:((?: [jge]\d+)*)\r?\n/;

export interface Unsaved {
  /** The scenario without the edits. */
  readonly scenario: Scenario;
  readonly edits: readonly Edit[];
  readonly at: number;
}

/** The XDG specification has a relative path ignored. */
function folder(): string {
  const { XDG_STATE_HOME: state = '' } = process.env;
  return join(isAbsolute(state) ? state : join(homedir(), '.local', 'state'), 'schedtui');
}

function makeFolder(): void {
  try {
    mkdirSync(folder(), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new InputError(`cannot make ${folder()}: ${describeFailure(error)}.`);
  }
}

export function lastMeasurementPath(): string {
  return join(folder(), 'last-measurement.json');
}

/** A measurement cannot be replayed, so the last one is kept as soon as it is made. */
export function keepMeasurement(measurement: Measurement): void {
  makeFolder();
  writeAtomically(lastMeasurementPath(), writeMeasurement(measurement), 0);
}

/** The newest first. */
export function keptFiles(): string[] {
  let names: string[] = [];
  try {
    names = readdirSync(folder()).filter((name) => FILE_NAME.test(name));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw new InputError(`cannot read ${folder()}: ${describeFailure(error)}.`);
  }
  return names
    .sort()
    .reverse()
    .map((name) => join(folder(), name));
}

export function keepUnsaved({ experiment, script }: Session): void {
  const { scenario, edits, now, seekTarget } = experiment;
  const events = scenario.events.toSorted((a, b) => a.at - b.at);
  const places = edits.map((edit) => {
    if ('event' in edit) return ` e${events.indexOf(edit.event)}`;
    if ('job' in edit) return ` j${scenario.jobs.findLastIndex(({ name }) => name === edit.job.name)}`;
    return ` g${scenario.groups.findLastIndex(({ name }) => name === edit.group.name)}`;
  });
  const text = writeScenario({ ...scenario, notes: script.toSave });
  const name = `unsaved-${new Date().toISOString().replace(/[:.]/g, '-')}-${process.pid}.yaml`;
  makeFolder();
  writeAtomically(
    join(folder(), name),
    `# left at ${Math.min(now, seekTarget?.target ?? now)} ms; edits:${places.join('')}\n${text}`,
  );
  try {
    // A run that is only looked at again takes its own place.
    const isSame = (path: string): boolean => readFileSync(path, 'utf8').replace(FIRST_LINE, '') === text;
    for (const [index, path] of keptFiles().entries()) if (index >= KEPT || (index === 1 && isSame(path))) rmSync(path);
  } catch {
    // An old file that stays does no harm.
  }
}

export function readUnsaved(path: string): Unsaved {
  const whole = loadScenario(path, CATALOG).scenario;
  const [, at = '0', places = ''] = FIRST_LINE.exec(readFileSync(path, 'utf8')) ?? [];
  const edits = [...new Set(places.split(' ').slice(1))].flatMap((place): Edit[] => {
    const index = Number(place.slice(1));
    const [job, group, event] = [whole.jobs.at(index), whole.groups.at(index), whole.events.at(index)];
    if (place[0] === 'g') return group ? [{ group, at: 0 }] : [];
    return place[0] === 'j' ? (job ? [{ job }] : []) : event ? [{ event }] : [];
  });
  const edited = new Set(edits.map((edit) => ('job' in edit ? edit.job : 'event' in edit ? edit.event : edit.group)));
  const scenario = {
    ...whole,
    groups: whole.groups.filter((group) => !edited.has(group)),
    jobs: whole.jobs.filter((job) => !edited.has(job)),
    events: whole.events.filter((event) => !edited.has(event)),
  };
  return { scenario, edits, at: Math.min(MAX_TIME, Number(at)) };
}
