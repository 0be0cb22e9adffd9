// The user's state folder, which keeps work that would otherwise be lost: the last measurement, and the runs that were
// left with unsaved edits. Such a run is an ordinary scenario file, with a first line that says at what time the run
// stood and which of the file's entries were edits.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { CATALOG } from '../../catalog.ts';
import { writeAtomically } from '../../files/atomic-file.ts';
import { describeFailure, errorCodeOf } from '../../files/system-errors.ts';
import { loadScenario } from '../../input/load.ts';
import type { Measurement } from '../../measure/measurement.ts';
import { measurementJson } from '../../measure/recording/measurement-json.ts';
import type { Edit } from '../../replay/edits.ts';
import { formatScenario } from '../../scenario/format-scenario.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { InputError } from '../../text/input-error.ts';
import type { Session } from './session.ts';

/** Several runs are kept, so that quitting one dashboard does not cost the work of another. */
const MAX_KEPT_RUNS = 20;
const FILE_NAME = /^unsaved-[\dT-]+Z-\d+\.yaml$/;
/** Each edit is given by a reference: `j3` is the job at index 3, `g0` the first group, and `e0` the first event. */
const FIRST_LINE = /^# left at (\d+) ms; edits:((?: [jge]\d+)*)\r?\n/;

interface UnsavedRun {
  /** The scenario without the edits. */
  readonly scenario: Scenario;
  readonly edits: readonly Edit[];
  /** The run that the file's commentary is about. */
  readonly written: Scenario;
  /** The instant at which the run was left. */
  readonly at: number;
}

function stateFolder(): string {
  const { XDG_STATE_HOME: stateHome = '' } = process.env;
  // The XDG specification says to ignore a relative path.
  return join(isAbsolute(stateHome) ? stateHome : join(homedir(), '.local', 'state'), 'schedtui');
}

function makeStateFolder(): void {
  try {
    mkdirSync(stateFolder(), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new InputError(`cannot make ${stateFolder()}: ${describeFailure(error)}.`);
  }
}

export function lastMeasurementPath(): string {
  return join(stateFolder(), 'last-measurement.json');
}

/** A measurement cannot be replayed, so the last measurement is kept as soon as it is made. */
export function keepMeasurement(measurement: Measurement): void {
  makeStateFolder();
  writeAtomically(lastMeasurementPath(), measurementJson(measurement), 0);
}

/** The paths of the unsaved runs, the newest first. */
export function unsavedRunPaths(): string[] {
  let names: string[] = [];
  try {
    names = readdirSync(stateFolder()).filter((name) => FILE_NAME.test(name));
  } catch (error) {
    if (errorCodeOf(error) !== 'ENOENT')
      throw new InputError(`cannot read ${stateFolder()}: ${describeFailure(error)}.`);
  }
  return names
    .sort()
    .reverse()
    .map((name) => join(stateFolder(), name));
}

export function keepUnsavedRun({ experiment, notes }: Session): void {
  const { scenario, edits, now, seekTarget } = experiment;
  // The file lists events in order of time.
  const events = scenario.events.toSorted((a, b) => a.at - b.at);
  const references = edits.map((edit) => {
    if ('event' in edit) return ` e${events.indexOf(edit.event)}`;
    if ('job' in edit) return ` j${scenario.jobs.findLastIndex(({ name }) => name === edit.job.name)}`;
    return ` g${scenario.groups.findLastIndex(({ name }) => name === edit.group.name)}`;
  });
  const firstLine = `# left at ${Math.min(now, seekTarget?.time ?? now)} ms; edits:${references.join('')}\n`;
  const text = formatScenario(notes.withCommentary(scenario));
  const name = `unsaved-${new Date().toISOString().replace(/[:.]/g, '-')}-${process.pid}.yaml`;
  makeStateFolder();
  writeAtomically(join(stateFolder(), name), firstLine + text);
  removeOldRuns(text);
}

function removeOldRuns(newestText: string): void {
  try {
    for (const [index, path] of unsavedRunPaths().entries()) {
      // A run that was resumed and left with no new edit replaces its earlier copy.
      const isEarlierCopy = index === 1 && readFileSync(path, 'utf8').replace(FIRST_LINE, '') === newestText;
      if (index >= MAX_KEPT_RUNS || isEarlierCopy) rmSync(path);
    }
  } catch {
    // An old file that stays does no harm.
  }
}

export function readUnsavedRun(path: string): UnsavedRun {
  const edited = loadScenario(path, CATALOG).scenario;
  const [, at = '0', references = ''] = FIRST_LINE.exec(readFileSync(path, 'utf8')) ?? [];
  const edits = [...new Set(references.split(' ').slice(1))]
    .map((reference) => findEdit(edited, reference))
    .filter((edit) => edit !== undefined);
  const added = new Set(edits.map(entryAddedBy));
  const scenario = {
    ...edited,
    groups: edited.groups.filter((group) => !added.has(group)),
    jobs: edited.jobs.filter((job) => !added.has(job)),
    events: edited.events.filter((event) => !added.has(event)),
  };
  // Saving sets aside what the edits have outdated, and what is left is true with them. A file with nothing set
  // aside may come from a release that kept all the notes, which were written for the run without the edits.
  const written = edited.outdated ? edited : scenario;
  return { scenario, written, edits, at: Math.min(MAX_TIME, Number(at)) };
}

/** The edit that a reference such as `j3` stands for. The user may have changed the file so that there is none. */
function findEdit({ jobs, groups, events }: Scenario, reference: string): Edit | undefined {
  const kind = reference[0];
  const index = Number(reference.slice(1));
  if (kind === 'j' && index < jobs.length) return { job: jobs[index] };
  if (kind === 'g' && index < groups.length) return { group: groups[index], at: 0 };
  if (kind === 'e' && index < events.length) return { event: events[index] };
  return undefined;
}

function entryAddedBy(edit: Edit): object {
  if ('job' in edit) return edit.job;
  return 'event' in edit ? edit.event : edit.group;
}
