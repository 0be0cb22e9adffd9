// A saved measurement is the JSON that `schedtui measure` prints. Only what was seen is read: the rest is worked out anew.
import * as z from 'zod/mini';
import type { Catalog } from '../../catalog.ts';
import { readData } from '../../scenario/from-data.ts';
import { MAX_MEASURED, MAX_TEXT_LENGTH, MAX_TICKETS } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { namesOf } from '../../scenario/to-workload.ts';
import { InputError, type Path, within } from '../../text/input-error.ts';
import { grouped } from '../../text/numbers.ts';
import { oneLine, quoted } from '../../text/printable.ts';
import { checkRecording, TRANSITIONS } from './check-recording.ts';
import type { RecordedChange, Recording } from './recording.ts';

export const RECORDING_VERSION = 1;
/** What stands in place of a policy's name. */
export const MEASURED = 'measured';
/** The policies that model a kernel, and the release that each follows. */
export const MODELS: ReadonlyMap<string, string> = new Map([
  ['linux-cfs', '6.1'],
  ['eevdf', '6.12'],
]);

const number = (min: number, max: number) => z.number().check(z.gte(min), z.lte(max));
const TIME = number(0, MAX_MEASURED.ms);
const text = (most: number) => z.string().check(z.minLength(1), z.maxLength(most));

const RUN = z.object({
  kernel: text(64),
  duration: number(0.001, MAX_MEASURED.ms),
  differences: z.array(text(MAX_TEXT_LENGTH)).check(z.maxLength(32)),
  jobs: z.array(z.object({ name: z.string(), cpu: TIME })),
  changes: z.array(
    z.object({
      at: TIME,
      job: z.string(),
      kind: z.enum(Object.keys(TRANSITIONS) as RecordedChange['kind'][]),
      weight: z.optional(number(1, MAX_TICKETS)),
    }),
  ),
  timeline: z.array(z.object({ start: TIME, end: TIME, job: z.string(), vruntime: z.optional(number(-1e15, 1e15)) })),
});

/** Whether a file's text has a key that a report has, and no scenario. It may be cut short. */
export function isLikeRecording(source: string): boolean {
  return /^\s*\{/.test(source) && /"(scenario"\s*:\s*\{|runs"\s*:\s*\[)/.test(source);
}

export function readRecording(source: string, catalog: Catalog): Recording {
  const { version, scenario, runs } = damaged(() => parse(source));
  const [run]: ({ policy?: unknown } | null)[] = Array.isArray(runs) ? runs : [];
  if (typeof version === 'number' && version > RECORDING_VERSION)
    throw new InputError(
      `this measurement is in format ${version}, but this schedtui reads up to ${RECORDING_VERSION}. Update schedtui.`,
    );
  if (scenario === undefined && typeof run?.policy === 'string' && run.policy !== MEASURED)
    throw new InputError('this is the report of a simulation, which cannot be opened. Open its scenario.');
  return damaged(() => {
    if (version !== RECORDING_VERSION) throw new InputError(`its version is not ${RECORDING_VERSION}.`);
    if (run?.policy !== MEASURED) throw new InputError(`its first run is not the one named "${MEASURED}".`);
    if (scenario === undefined) throw new InputError('its scenario is missing.');
    return recordingOf(
      within('scenario', () => checkPlayed(readData(scenario, catalog))),
      run,
    );
  });
}

function damaged<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`this measurement is damaged: ${error.message} Get another copy, or measure again.`);
  }
}

function parse(source: string): Record<string, unknown> {
  try {
    return JSON.parse(source);
  } catch (error) {
    const offset = Number(/at position (\d+)/.exec(String(error))?.[1] ?? Number.NaN);
    if (offset >= source.trimEnd().length || !source.trimEnd().endsWith('}') || /end of JSON/.test(String(error)))
      throw new InputError('it is cut short.');
    const place = Number.isNaN(offset) ? '' : `, from line ${source.slice(0, offset).split('\n').length} on`;
    throw new InputError(`it is not valid JSON${place}.`);
  }
}

function checkPlayed(scenario: Scenario): Scenario {
  const { policies, groups, jobs, duration = 0 } = scenario;
  if (policies.length > 1 || !MODELS.has(policies[0].name)) throw new InputError("its policy is not a kernel's.");
  if (groups.length > 0) throw new InputError('it has groups.');
  if (jobs.flatMap(namesOf).length > MAX_MEASURED.jobs) throw new InputError(`it has over ${MAX_MEASURED.jobs} jobs.`);
  if (duration > MAX_MEASURED.ms) throw new InputError(`it lasts over ${grouped(MAX_MEASURED.ms)} ms.`);
  return scenario;
}

function recordingOf(scenario: Scenario, data: unknown): Recording {
  const result = RUN.safeParse(data);
  if (!result.success) throw new InputError(`${spell(result.error.issues[0].path as Path)} is missing or not valid.`);
  const run = result.data;
  const names = scenario.jobs.flatMap(namesOf);
  const withId = <Entry extends { job: string }>({ job, ...rest }: Entry) => {
    if (!names.includes(job)) throw new InputError(`its scenario has no job ${quoted(job)}.`);
    return { ...rest, job: names.indexOf(job) };
  };
  const recording = checkRecording({
    scenario,
    kernel: oneLine(run.kernel),
    duration: run.duration,
    differences: run.differences.map(oneLine),
    changes: run.changes.map(withId),
    timeline: run.timeline.map(withId),
  });
  // A turn that had been lost would pass for time that others took.
  const ran = names.map(() => 0);
  for (const { start, end, job } of recording.timeline) ran[job] += end - start;
  names.forEach((name, id) => {
    const cpu = run.jobs.find((job) => job.name === name)?.cpu ?? Infinity;
    if (Math.abs(ran[id] - cpu) > 0.01) throw new InputError(`the turns of ${name} do not add up to its "cpu".`);
  });
  return recording;
}

function spell(path: Path): string {
  return path.reduce<string>((whole, step) => whole + (typeof step === 'number' ? `[${step}]` : `.${step}`), 'runs[0]');
}
