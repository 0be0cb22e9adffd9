// `schedtui` with no command, which opens the dashboard, and `schedtui tour`, which opens it at the start of the tour.

import { isDeepStrictEqual } from 'node:util';
import { CATALOG } from '../catalog.ts';
import { startTour } from '../dashboard/keys/actions/tour.ts';
import { runDashboard } from '../dashboard/main.tsx';
import { MAX_COMPARED } from '../dashboard/state/policy-choice.ts';
import { type ScenarioToOpen, Session } from '../dashboard/state/session.ts';
import { lastMeasurementPath, readUnsavedRun, unsavedRunPaths } from '../dashboard/state/state-folder.ts';
import { writeAtomically } from '../files/atomic-file.ts';
import { wouldOverwriteInput } from '../files/destination.ts';
import { DEFAULT_SCENARIO, DEFAULT_SCENARIO_START } from '../input/bundled.ts';
import { applyEdits } from '../replay/edits.ts';
import { checkScenario } from '../scenario/check-scenario.ts';
import { withTrueCommentary } from '../scenario/commentary.ts';
import { formatScenario } from '../scenario/format-scenario.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { SPEED_SCHEMA } from '../scenario/schema.ts';
import { validate } from '../scenario/validate.ts';
import { type DisplayFlags, detectCapabilities, isInteractiveTerminal } from '../terminal/capabilities.ts';
import { InputError, withErrorPrefix } from '../text/input-error.ts';
import { printable } from '../text/printable.ts';
import { checkRecordPath, saveForResume, saveToRecordPath } from './support/save-on-exit.ts';
import { type CommandInput, readCommandInput, type ScenarioFlags } from './support/scenario-flags.ts';
import { printMessage } from './support/stderr.ts';

export interface DashboardFlags extends DisplayFlags {
  readonly scenario?: string;
  readonly policy?: readonly string[];
  readonly paused?: boolean;
  readonly speed?: string;
  /** The file to which the run is saved on exit. */
  readonly record?: string;
  readonly resume?: boolean;
}

export async function dashboard(flags: ScenarioFlags & DashboardFlags): Promise<void> {
  if (flags.resume) return resume(flags);
  const input = await readCommandInput(flags, 'show');
  // The default scenario opens part of the way in. A job that was added at time 0 would have nothing to catch up, and
  // so would not show the new-job problem.
  const isDefaultScenario = [flags.scenario, flags.job, flags.group, flags.event, flags.duration].every(
    (flag) => flag === undefined,
  );
  await openDashboard({ ...input, startTime: isDefaultScenario && !flags.paused ? DEFAULT_SCENARIO_START : 0 }, flags);
}

async function resume(flags: ScenarioFlags & DashboardFlags): Promise<void> {
  if (flags.scenario !== undefined || flags.job || flags.group || flags.event || flags.columns !== undefined)
    throw new InputError(
      '--resume brings its own jobs, so it takes no scenario, --job, --group, --event or --columns.',
    );
  const [path] = withErrorPrefix('--resume', unsavedRunPaths);
  if (!path) throw new InputError('--resume: no run has been left with unsaved edits, so there is nothing to resume.');
  const { scenario, written, edits, at } = readUnsavedRun(path);
  const input = await readCommandInput({ ...flags, scenario: path }, 'show', { scenario });
  if (flags.cpus !== undefined) withErrorPrefix('--cpus', () => checkScenario(applyEdits(input.scenario, edits)));
  // The dashboard is given the edits apart, so that they can be undone. A report needs them applied.
  if (!isInteractiveTerminal()) {
    const edited = withTrueCommentary(applyEdits(input.scenario, edits), written, input.catalog);
    return openDashboard({ ...input, scenario: edited }, flags);
  }
  await openDashboard({ ...input, written, edits, at }, { ...flags, paused: true }, (session) =>
    session.say('Resumed where it was left. Press s to save it.'),
  );
}

export async function tour(flags: DashboardFlags): Promise<void> {
  if (!isInteractiveTerminal())
    throw new InputError('the tour needs a terminal. Over SSH, use "ssh -t". To read along, see "schedtui list".');
  await openDashboard({ scenario: DEFAULT_SCENARIO, catalog: CATALOG }, flags, startTour);
}

/** Opens the dashboard on a scenario that another command has made, which can name only the bundled policies. */
export async function watchScenario(scenario: Scenario, flags: DashboardFlags): Promise<void> {
  await openDashboard({ scenario, catalog: CATALOG }, flags);
}

/** Runs the dashboard until the user quits. Where there is no terminal for one, it prints the text report instead. */
async function openDashboard(
  input: CommandInput & ScenarioToOpen,
  flags: DashboardFlags,
  beforeFirstFrame?: (session: Session) => void,
): Promise<void> {
  const { record, paused } = flags;
  const speed =
    flags.speed === undefined ? undefined : withErrorPrefix('--speed', () => validate(SPEED_SCHEMA, flags.speed));
  if (record !== undefined) withErrorPrefix('--record', () => checkRecordPath(record, input, flags.scenario));
  if (!isInteractiveTerminal()) return printReportInstead(input, flags);

  if (input.scenario.policies.length > MAX_COMPARED)
    throw new InputError(`the dashboard compares up to ${MAX_COMPARED} policies. Drop some, or use "schedtui run".`);
  const capabilities = detectCapabilities(flags);
  const session = new Session(input, {
    catalog: input.catalog,
    paused,
    speed,
    hasRecordFlag: record !== undefined,
    keepsUnsaved: true,
    measurer: async (...args) => (await import('../measure/capture/capture.ts')).captureRecording(...args),
  });
  beforeFirstFrame?.(session);
  const firstExperiment = session.experiment;
  const firstScenario = firstExperiment.scenario;

  function recordRun(path: string): void {
    // The session drops the second of two equal policies. That is no edit of the user's, and must not count as one.
    const { scenario } = session.experiment;
    if (wouldOnlyLoseComments(input, scenario === firstScenario ? input.scenario : scenario, flags)) return;
    if (session.experiment !== firstExperiment && wouldOverwriteInput(path, flags.scenario))
      throw new InputError(`--record: ${path} was left as it was, since another scenario was open at the end.`);
    saveToRecordPath(session, path);
  }

  function onExit(): void {
    try {
      if (record !== undefined) recordRun(record);
    } finally {
      if (session.keptMeasurement) printMessage(`your last measurement is kept in ${printable(lastMeasurementPath())}`);
      if (session.hasUnsavedEdits) saveForResume(session);
    }
  }

  await runDashboard(session, capabilities, onExit);
}

async function printReportInstead(input: CommandInput, flags: DashboardFlags): Promise<void> {
  const { record, ascii, policy } = flags;
  if (process.stdout.isTTY)
    printMessage('this is a report, as the dashboard needs a terminal with keys and a movable cursor.');
  if (record !== undefined && !wouldOnlyLoseComments(input, input.scenario, flags))
    writeAtomically(record, formatScenario(input.scenario, record));
  const { printRunReport } = await import('./report-commands.ts');
  await printRunReport(input, { ascii, policy, format: 'text' });
}

/** Whether --record would write an unchanged scenario over its own file, which would only lose the file's comments. */
function wouldOnlyLoseComments({ written }: CommandInput, scenario: Scenario, flags: DashboardFlags): boolean {
  return (
    written !== undefined && wouldOverwriteInput(flags.record, flags.scenario) && isDeepStrictEqual(scenario, written)
  );
}
