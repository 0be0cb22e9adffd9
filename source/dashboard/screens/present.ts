import { percent, withCommas } from '../../text/numbers.ts';
import { displayWidth } from '../../text/width.ts';
import { ComparisonChooser } from '../keys/dialogs/comparison-chooser.ts';
import { HelpDialog } from '../keys/dialogs/help-dialog.ts';
import { Picker } from '../keys/dialogs/picker.ts';
import { clockSpeed, isClockRunning } from '../state/playback.ts';
import type { Session } from '../state/session.ts';
import { isLargeEnough, MIN_SIZE } from '../state/view.ts';
import { bodyOf } from './body.ts';
import { FrameContext } from './frame-context.ts';
import { clockOf, headingOf } from './header.ts';
import { helpPanels } from './help.ts';
import { hintsOf } from './hints.ts';
import { alert, strong } from './lines.ts';
import { chooserPanels, pickerPanels } from './lists.ts';
import { messagePrompt } from './prompts.ts';
import type { DashboardContent, NoticeContent, Panel, Scene } from './scene.ts';

/** A frame of so many jobs takes long enough to keep keys waiting, so fewer are drawn. */
const LARGE_CROWD = 2000;

/** The frame for a session as it stands. It only reads: see `prepare`. */
export function present(session: Session, look?: FrameContext): Scene {
  const { display, hasQuit } = session;
  const { columns, rows } = display;
  const content = noticeOf(session) ?? dashboardOf(look ?? new FrameContext(session));
  const maxFrameRate = session.run.jobs.length < LARGE_CROWD ? 10 : 3;
  return {
    maxFrameRate,
    size: { columns, rows },
    speed: isLargeEnough(display) && isClockRunning(session) ? clockSpeed(session) : 0,
    hasQuit,
    content,
  };
}

function noticeOf({ display, experiment, selection }: Session): NoticeContent | undefined {
  const { seekTarget, now } = experiment;
  if (!isLargeEnough(display)) {
    const sizes = `It is ${display.columns}×${display.rows}, and schedtui needs ${MIN_SIZE.columns}×${MIN_SIZE.rows}.`;
    return { kind: 'notice', sentences: ['The terminal is too small.', sizes, 'Enlarge it, or press q to quit.'] };
  }
  if (!seekTarget) return undefined;
  const sentences = experiment.isLookingAhead
    ? [`Looking for the next turn of ${selection.entity.name}`, 'Press Esc to stop looking.']
    : [`Replaying to ${withCommas(seekTarget.time)} ms: ${percent(now, seekTarget.time)}`, 'Press Esc to stop here.'];
  return { kind: 'notice', sentences };
}

function dashboardOf(look: FrameContext): DashboardContent {
  const { session } = look;
  const { message, display } = session;
  const clock = clockOf(look);
  const height = display.rows - 2;
  const screen = screenOf(look, height);
  const isLong = message && !screen && displayWidth(message.text) > look.width - 2;
  return {
    kind: 'dashboard',
    heading: headingOf(look, clock),
    clock,
    panels: screen ?? bodyOf(look, height, isLong ? messagePrompt(message, look.width) : undefined),
    footnote: message && !isLong ? [(message.isRefusal ? alert : strong)(message.text)] : undefined,
    hints: hintsOf(session),
  };
}

/** The panels of a dialog that takes the whole screen. */
function screenOf({ session, width }: FrameContext, height: number): Panel[] | undefined {
  const { dialog } = session;
  if (dialog instanceof HelpDialog) return helpPanels(session, dialog, height);
  if (dialog instanceof Picker) return pickerPanels(dialog, width, height);
  return dialog instanceof ComparisonChooser ? chooserPanels(session, dialog, width, height) : undefined;
}
