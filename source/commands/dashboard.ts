import { isDeepStrictEqual } from 'node:util';
import { CATALOG } from '../catalog.ts';
import { startTour } from '../dashboard/keys/actions/tour.ts';
import { MAX_COMPARED, type Opening, Session } from '../dashboard/state/session.ts';
import { keptFiles, lastMeasurementPath, readUnsaved } from '../dashboard/state/unsaved.ts';
import { writeAtomically } from '../files/atomic-file.ts';
import { isInput } from '../files/destination.ts';
import { DEFAULT_SCENARIO, HEAD_START } from '../input/bundled.ts';
import { applyEdits } from '../replay/edits.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { SPEED } from '../scenario/schema.ts';
import { validate } from '../scenario/validate.ts';
import { writeScenario } from '../scenario/write-scenario.ts';
import { type DisplayFlags, detectCapabilities, hasScreen } from '../terminal/capabilities.ts';
import { InputError, within } from '../text/input-error.ts';
import { printable } from '../text/printable.ts';
import { checkRecord, keep, recordRun } from './leaving.ts';
import { say } from './messages.ts';
import { type ScenarioFlags, type Setting, settingFromFlags } from './scenario-flags.ts';

export interface DashboardFlags extends DisplayFlags {
  readonly scenario?: string;
  readonly policy?: readonly string[];
  readonly paused?: boolean;
  readonly speed?: string;
  readonly record?: string;
  readonly resume?: boolean;
}

export async function dashboard(flags: ScenarioFlags & DashboardFlags): Promise<void> {
  if (flags.resume) return resume(flags);
  const setting = await settingFromFlags(flags, 'whole');
  // With nothing to catch up, a job that was added at once would show no problem.
  const hasHeadStart =
    !flags.paused &&
    [flags.scenario, flags.job, flags.group, flags.event, flags.duration].every((flag) => flag === undefined);
  await show({ ...setting, start: hasHeadStart ? HEAD_START : 0 }, flags);
}

async function resume(flags: ScenarioFlags & DashboardFlags): Promise<void> {
  if (flags.scenario !== undefined || flags.job || flags.group || flags.event || flags.columns !== undefined)
    throw new InputError(
      '--resume brings its own jobs, so it takes no scenario, --job, --group, --event or --columns.',
    );
  const [path] = within('--resume', keptFiles);
  if (!path) throw new InputError('--resume: no run has been left with unsaved edits, so there is nothing to resume.');
  const { scenario, edits, at } = readUnsaved(path);
  const setting = await settingFromFlags({ ...flags, scenario: path }, 'whole', { scenario });
  if (hasScreen())
    await show({ ...setting, edits, at }, { ...flags, paused: true }, (session) =>
      session.say('Resumed where it was left. Press s to save it.'),
    );
  else await show({ ...setting, scenario: applyEdits(setting.scenario, edits) }, flags);
}

export async function tour(flags: DashboardFlags): Promise<void> {
  if (!hasScreen())
    throw new InputError('the tour needs a terminal. Over SSH, use "ssh -t". To read along, see "schedtui list".');
  await show({ scenario: DEFAULT_SCENARIO, catalog: CATALOG }, flags, startTour);
}

/** Opens the dashboard, or prints the text report where there is no terminal for one. */
export async function show(
  opening: Setting & Opening,
  flags: DashboardFlags,
  begin?: (session: Session) => void,
): Promise<void> {
  const { record, paused } = flags;
  const speed = flags.speed === undefined ? undefined : within('--speed', () => validate(SPEED, flags.speed));
  if (record !== undefined) within('--record', () => checkRecord(record, opening, flags.scenario));

  if (!hasScreen()) {
    if (process.stdout.isTTY)
      say('this is a report, as the dashboard needs a terminal with keys and a movable cursor.');
    if (record !== undefined && !isUntouched(opening, opening.scenario, flags))
      writeAtomically(record, writeScenario(opening.scenario, record));
    const { print } = await import('./run.ts');
    await print(opening, { ascii: flags.ascii, policy: flags.policy, format: 'text' });
    return;
  }

  if (opening.scenario.policies.length > MAX_COMPARED) {
    throw new InputError(`the dashboard compares up to ${MAX_COMPARED} policies. Drop some, or use "schedtui run".`);
  }
  const capabilities = detectCapabilities(flags);
  const session = new Session(opening, {
    catalog: opening.catalog,
    paused,
    speed,
    isRecording: record !== undefined,
    keepsUnsaved: true,
    measurer: async (...args) => (await import('../measure/capture/capture.ts')).captureRecording(...args),
  });
  begin?.(session);
  const { runDashboard } = await import('../dashboard/main.tsx');
  const first = session.experiment;
  const opened = first.scenario;
  await runDashboard(session, capabilities, () => {
    try {
      // The session shows a policy that was named twice only once, which is no change of the user's.
      const { scenario } = session.experiment;
      if (record === undefined || isUntouched(opening, scenario === opened ? opening.scenario : scenario, flags))
        return;
      if (session.experiment === first || !isInput(record, flags.scenario)) recordRun(session, record);
      else throw new InputError(`--record: ${record} was left as it was, since another scenario was open at the end.`);
    } finally {
      if (session.keptMeasurement) say(`your last measurement is kept in ${printable(lastMeasurementPath())}`);
      if (session.hasUnsavedEdits) keep(session);
    }
  });
}

/** Whether recording would only strip the scenario's own file of its comments. */
function isUntouched({ written }: Opening, scenario: Scenario, { record, scenario: source }: DashboardFlags): boolean {
  return written !== undefined && isInput(record, source) && isDeepStrictEqual(scenario, written);
}
