// Turns the session into a scene. The header and the footer are built beside this file. layout/ chooses the panels
// between them, and the other folders build those panels.

import { percent, withCommas } from '../../text/numbers.ts';
import { displayWidth } from '../../text/width.ts';
import { ComparisonChooser } from '../keys/dialogs/comparison-chooser.ts';
import { HelpDialog } from '../keys/dialogs/help-dialog.ts';
import { Picker } from '../keys/dialogs/picker.ts';
import { clockSpeed, isClockRunning } from '../state/playback.ts';
import type { Session } from '../state/session.ts';
import { isLargeEnough, MIN_SIZE } from '../state/view.ts';
import { helpPanels } from './dialogs/help-screen.ts';
import { chooserPanels, pickerPanels } from './dialogs/list-screens.ts';
import { footerHints } from './footer.ts';
import { FrameContext } from './frame-context.ts';
import { clockOf, headingOf } from './header.ts';
import { choosePanels } from './layout/choose-panels.ts';
import { messagePanel } from './prose/note-and-error.ts';
import type { DashboardContent, NoticeContent, Panel, Scene } from './scene.ts';
import { alert, strong } from './spans.ts';

/** A frame with this many jobs takes long enough to keep keys waiting, so fewer frames are drawn. */
const MANY_JOBS = 2000;
const FRAME_RATE = 10;
const FRAME_RATE_WITH_MANY_JOBS = 3;

/** Only reads the session, so `ensureHistory` must have been called first. The default `frame` is a new one. */
export function buildScene(session: Session, frame?: FrameContext): Scene {
  const { display, hasQuit } = session;
  const content = noticeOf(session) ?? dashboardOf(frame ?? new FrameContext(session));
  return {
    maxFrameRate: session.run.jobs.length < MANY_JOBS ? FRAME_RATE : FRAME_RATE_WITH_MANY_JOBS,
    size: { columns: display.columns, rows: display.rows },
    speed: isLargeEnough(display) && isClockRunning(session) ? clockSpeed(session) : 0,
    hasQuit,
    content,
  };
}

/** A notice replaces the dashboard while the terminal is too small, and during a replay. */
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

function dashboardOf(frame: FrameContext): DashboardContent {
  const { session } = frame;
  const { message } = session;
  const clock = clockOf(frame);
  const dialogPanels = fullScreenDialog(frame);
  // A message is written over the bottom border, with a space on each side. A longer message gets a panel.
  const needsPanel = message && !dialogPanels && displayWidth(message.text) > frame.width - 2;
  const tone = message?.isRefusal ? alert : strong;
  return {
    kind: 'dashboard',
    heading: headingOf(frame, clock),
    clock,
    panels: dialogPanels ?? choosePanels(frame, needsPanel ? messagePanel(message, frame.width) : undefined),
    footnote: message && !needsPanel ? [tone(message.text)] : undefined,
    hints: footerHints(frame),
  };
}

function fullScreenDialog(frame: FrameContext): Panel[] | undefined {
  const { dialog } = frame.session;
  if (dialog instanceof HelpDialog) return helpPanels(frame, dialog);
  if (dialog instanceof Picker) return pickerPanels(frame, dialog);
  if (dialog instanceof ComparisonChooser) return chooserPanels(frame, dialog);
  return undefined;
}
