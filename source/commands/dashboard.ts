import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { checkWritable, nameOneFile, writeAtomically } from '../files/atomic-file.ts';
import { CATALOG } from '../policies/index.ts';
import { SPEED } from '../scenario/schema.ts';
import type { Scenario } from '../scenario/types.ts';
import { validate } from '../scenario/validate.ts';
import { writeScenario } from '../scenario/write.ts';
import { type DisplayFlags, detectCapabilities, hasScreen } from '../terminal/capabilities.ts';
import { InputError, within } from '../text/input-error.ts';
import { saveRun } from '../ui/actions/files.ts';
import { startTour } from '../ui/actions/tour.ts';
import { MAX_COMPARED, type Opening, Session } from '../ui/session.ts';
import { say } from './messages.ts';
import type { Setting } from './scenario-flags.ts';
import { namedScenario, type ScenarioFlags, settingFromFlags } from './scenario-flags.ts';

export interface DashboardFlags extends DisplayFlags {
  readonly scenario?: string;
  readonly paused?: boolean;
  readonly speed?: string;
  readonly record?: string;
}

export async function dashboard(flags: ScenarioFlags & DashboardFlags): Promise<void> {
  await show(await settingFromFlags(flags), flags);
}

export async function tour(flags: DashboardFlags): Promise<void> {
  if (!hasScreen())
    throw new InputError('the tour needs a terminal. Over SSH, use "ssh -t". To read along, see "schedtui list".');
  await show({ scenario: namedScenario({}), catalog: CATALOG }, flags, startTour);
}

/** Opens the dashboard, or prints the text report where there is no terminal for one. */
export async function show(opening: Setting, flags: DashboardFlags, begin?: (session: Session) => void): Promise<void> {
  const { record, paused } = flags;
  const speed = flags.speed === undefined ? undefined : within('--speed', () => validate(SPEED, flags.speed));
  if (record !== undefined) within('--record', () => checkWritable(record));

  if (!hasScreen()) {
    if (process.stdout.isTTY)
      say('this is a report, as the dashboard needs a terminal with keys and a movable cursor.');
    if (record !== undefined && !isUntouched(opening, opening.scenario, flags))
      writeAtomically(record, writeScenario(opening.scenario, record));
    const { printText } = await import('./run.ts');
    await printText(opening, { ascii: flags.ascii });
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
  });
  begin?.(session);
  const { runDashboard } = await import('../ui/main.tsx');
  const first = session.experiment;
  await runDashboard(session, capabilities, () => {
    if (record === undefined || isUntouched(opening, session.experiment.scenario, flags)) return;
    if (session.experiment === first || !nameOneFile(record, flags.scenario)) recordRun(session, record);
    else throw new InputError(`--record: ${record} was left as it was, since another scenario was open at the end.`);
  });
}

/** Whether recording would only strip the scenario's own file of its comments. */
function isUntouched({ written }: Opening, scenario: Scenario, { record, scenario: source }: DashboardFlags): boolean {
  return written !== undefined && nameOneFile(record, source) && isDeepStrictEqual(scenario, written);
}

/** If the path has stopped working during the session, the run is kept in the temporary folder instead. */
function recordRun(session: Session, path: string): void {
  try {
    saveRun(session, path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const rescue = join(mkdtempSync(join(tmpdir(), 'schedtui-')), 'run.yaml');
    saveRun(session, rescue);
    throw new InputError(`--record: ${error.message} The run is in ${rescue} instead.`);
  }
}
