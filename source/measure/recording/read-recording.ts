// Opens a saved measurement, which is the JSON that `schedtui measure` prints. Only what the threads observed is read.
// The metrics and the model's run are in the file too, but are worked out again.

import * as z from 'zod/mini';
import type { Catalog } from '../../catalog.ts';
import { lineAtOffset } from '../../files/decode.ts';
import { MAX_TEXT_LENGTH, MAX_TICKETS } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { jobNamesOf } from '../../scenario/to-workload.ts';
import { scenarioFromData } from '../../scenario/validate.ts';
import { InputError, type ScenarioPath, withErrorPrefix } from '../../text/input-error.ts';
import { withCommas } from '../../text/numbers.ts';
import { oneLine, quoted } from '../../text/printable.ts';
import {
  checkRecording,
  MEASUREMENT_LIMITS,
  REAL_RUN_LABEL,
  RECORDING_VERSION,
  type RecordedChange,
  type Recording,
  TRANSITIONS,
} from './recording.ts';

/** The ms by which rounding may make a job's segments differ from its saved total. */
const ROUNDING_MS = 0.01;

const numberBetween = (min: number, max: number): z.ZodMiniNumber => z.number().check(z.gte(min), z.lte(max));
const textUpTo = (length: number): z.ZodMiniString => z.string().check(z.minLength(1), z.maxLength(length));
const TIME = numberBetween(0, MEASUREMENT_LIMITS.ms);
const AMOUNT = numberBetween(0, 1e15);

/** What is read of `runs[0]`. The bounds are far beyond any real run's, and only keep out nonsense. */
const REAL_RUN = z.object({
  kernel: textUpTo(64),
  duration: numberBetween(0.001, MEASUREMENT_LIMITS.ms),
  differences: z.array(textUpTo(MAX_TEXT_LENGTH)).check(z.maxLength(32)),
  assumedHz: z.optional(z.boolean()),
  limit: z.optional(z.object({ quota: AMOUNT, period: AMOUNT, throttles: AMOUNT, throttled: AMOUNT })),
  hypervisor: z.optional(AMOUNT),
  jobs: z.array(z.object({ name: z.string(), cpu: TIME })),
  changes: z.array(
    z.object({
      at: TIME,
      job: z.string(),
      kind: z.enum(Object.keys(TRANSITIONS) as RecordedChange['kind'][]),
      weight: z.optional(numberBetween(1, MAX_TICKETS)),
    }),
  ),
  timeline: z.array(
    z.object({ start: TIME, end: TIME, job: z.string(), vruntime: z.optional(numberBetween(-1e15, 1e15)) }),
  ),
});

/**
 * Whether a file's text is JSON with a key that reports have and scenarios do not. The text is not parsed, so that a
 * measurement that was cut short is still recognised.
 */
export function looksLikeRecording(source: string): boolean {
  return /^\s*\{/.test(source) && /"(scenario"\s*:\s*\{|runs"\s*:\s*\[)/.test(source);
}

export function readRecording(source: string, catalog: Catalog): Recording {
  const { version, scenario, runs } = reportAsDamage(() => parseJson(source));
  const firstRun: { policy?: unknown } | null | undefined = Array.isArray(runs) ? runs[0] : undefined;
  if (typeof version === 'number' && version > RECORDING_VERSION)
    throw new InputError(
      `this measurement is in format ${version}, but this schedtui reads up to ${RECORDING_VERSION}. Update schedtui.`,
    );
  if (scenario === undefined && typeof firstRun?.policy === 'string' && firstRun.policy !== REAL_RUN_LABEL)
    throw new InputError('this is the report of a simulation, which cannot be opened. Open its scenario.');
  return reportAsDamage(() => {
    if (version !== RECORDING_VERSION) throw new InputError(`its version is not ${RECORDING_VERSION}.`);
    if (firstRun?.policy !== REAL_RUN_LABEL)
      throw new InputError(`its first run is not the one named "${REAL_RUN_LABEL}".`);
    if (scenario === undefined) throw new InputError('its scenario is missing.');
    const played = withErrorPrefix('scenario', () => checkMeasurable(scenarioFromData(scenario, catalog), catalog));
    return readRealRun(firstRun, played);
  });
}

/** Calls `read`, and rewords any InputError to say that the file is damaged. */
function reportAsDamage<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`this measurement is damaged: ${error.message} Get another copy, or measure again.`);
  }
}

function parseJson(source: string): Record<string, unknown> {
  try {
    return JSON.parse(source);
  } catch (error) {
    // The offset is NaN if V8's message does not give one.
    const offset = Number(/at position (\d+)/.exec(String(error))?.[1]);
    const trimmed = source.trimEnd();
    if (offset >= trimmed.length || !trimmed.endsWith('}') || /end of JSON/.test(String(error)))
      throw new InputError('it is cut short.');
    const place = Number.isNaN(offset) ? '' : `, from line ${lineAtOffset(source, offset)} on`;
    throw new InputError(`it is not valid JSON${place}.`);
  }
}

/** Returns the scenario, or throws if no measurement could have been made of it. */
function checkMeasurable(scenario: Scenario, catalog: Catalog): Scenario {
  const { policies, groups, jobs, cpus = 1, duration = 0 } = scenario;
  if (policies.length > 1 || !catalog.kernelOf(policies[0])) throw new InputError("its policy is not a kernel's.");
  if (groups.length > 0) throw new InputError('it has groups.');
  if (cpus > 1) throw new InputError('it has several CPUs.');
  if (jobs.some(({ every }) => every)) throw new InputError('it has requests that come by the clock.');
  if (jobs.flatMap(jobNamesOf).length > MEASUREMENT_LIMITS.jobs)
    throw new InputError(`it has over ${MEASUREMENT_LIMITS.jobs} jobs.`);
  if (duration > MEASUREMENT_LIMITS.ms) throw new InputError(`it lasts over ${withCommas(MEASUREMENT_LIMITS.ms)} ms.`);
  return scenario;
}

function readRealRun(data: unknown, scenario: Scenario): Recording {
  const parsed = REAL_RUN.safeParse(data);
  if (!parsed.success)
    throw new InputError(`runs[0]${formatPath(parsed.error.issues[0].path as ScenarioPath)} is missing or not valid.`);
  const run = parsed.data;
  const names = scenario.jobs.flatMap(jobNamesOf);
  const idOf = (name: string): number => {
    if (!names.includes(name)) throw new InputError(`its scenario has no job ${quoted(name)}.`);
    return names.indexOf(name);
  };
  const recording = checkRecording({
    scenario,
    kernel: oneLine(run.kernel),
    duration: run.duration,
    differences: run.differences.map(oneLine),
    assumedHz: run.assumedHz,
    limit: run.limit,
    hypervisor: run.hypervisor,
    changes: run.changes.map(({ job, ...rest }) => ({ ...rest, job: idOf(job) })),
    timeline: run.timeline.map(({ job, ...rest }) => ({ ...rest, job: idOf(job) })),
  });

  // A segment that was lost from the file would look like time that others took, so the totals are checked too.
  const cpuTimes = names.map(() => 0);
  for (const { start, end, job } of recording.timeline) cpuTimes[job] += end - start;
  names.forEach((name, id) => {
    const savedTotal = run.jobs.find((job) => job.name === name)?.cpu;
    if (savedTotal === undefined || Math.abs(cpuTimes[id] - savedTotal) > ROUNDING_MS)
      throw new InputError(`the turns of ${name} do not add up to its "cpu".`);
  });
  return recording;
}

/** Turns `['timeline', 3, 'end']` into ".timeline[3].end". */
function formatPath(path: ScenarioPath): string {
  return path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
}
