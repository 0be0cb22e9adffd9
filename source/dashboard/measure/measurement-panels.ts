// Which panels the screen of a measurement has, and how many rows each asks for.
import { BLOCK } from '../../text/glyphs.ts';
import { percent } from '../../text/numbers.ts';
import { wrap } from '../../text/wrap.ts';
import type { FrameContext } from '../screens/frame-context.ts';
import { alert, muted, plain, prose, rowsOf, strong } from '../screens/lines.ts';
import { typeset } from '../screens/paragraphs.ts';
import type { Panel, ProseEntry } from '../screens/scene.ts';
import type { PanelSlot } from '../screens/stack.ts';
import type { MeasurementResult, PendingMeasurement } from './measurement-state.ts';
import { measurementTable, TABLE_HEADER_ROWS } from './measurement-table.ts';
import {
  CURSOR_AND_AXIS_ROWS,
  closeUpMinRows,
  closeUpPanel,
  laneRows,
  overviewPanel,
} from './measurement-timelines.ts';

/** So many jobs get rows and lanes before the screen has room to spare. */
const USUAL_JOBS = 10;
/** The rows that belong to no panel: the header, the footer and the last border. */
const SCREEN_CHROME = 3;
const PROGRESS_BAR_WIDTH = 20;
const ORDER_CAVEAT = 'Near ties fall either way, so the order of turns may differ.';

export function measurementSlots(frame: FrameContext, result: MeasurementResult): PanelSlot[] {
  const { session } = frame;
  const { measurement } = result;
  const jobCount = measurement.real.metrics.length;
  const usualJobs = Math.min(USUAL_JOBS, jobCount);
  const table: PanelSlot = {
    least: TABLE_HEADER_ROWS + Math.min(2, jobCount),
    // Jobs can be paged through and findings cannot, so the table asks for its rows in a later round.
    wants: { usual: TABLE_HEADER_ROWS + usualJobs, most: TABLE_HEADER_ROWS + jobCount },
    shrinkPriority: session.dialog?.kind === 'form' ? 'last' : undefined,
    fill: (rows) => measurementTable(frame, result, rows),
  };
  const closeUp: PanelSlot = {
    least: closeUpMinRows(session, measurement),
    wants: { ample: closeUpMinRows(session, measurement) + laneRows(measurement, usualJobs) },
    shrinkPriority: 'timeline',
    fill: (rows) => closeUpPanel(frame, measurement, rows),
  };
  const findings = findingsSlot(frame, result);
  const overview: PanelSlot = {
    least: CURSOR_AND_AXIS_ROWS + laneRows(measurement, usualJobs),
    shrinkPriority: 'extra plot',
    isOptional: true,
    fill: (rows) => overviewPanel(frame, measurement, rows),
  };
  // The overview is shown only if the close-up can still have all its lanes.
  const all = [table, closeUp, overview, findings];
  const neededRows = all.reduce((sum, slot) => sum + ampleRowsWithBorder(slot), SCREEN_CHROME);
  return neededRows <= session.display.rows ? all : [table, closeUp, findings];
}

function ampleRowsWithBorder({ least, wants }: PanelSlot): number {
  return 1 + Math.max(least, wants?.usual ?? 0, wants?.ample ?? 0);
}

/** The verdict and its caveats. Each caveat starts a line where there is room, and otherwise they run on. */
function findingsSlot({ width }: FrameContext, { verdict }: MeasurementResult): PanelSlot {
  const finding = rowsOf(wrap(verdict.finding, width), verdict.isDisturbed ? alert : strong);
  const caveatList = [...verdict.caveats, ORDER_CAVEAT].flatMap((caveat) => wrap(caveat, width));
  const caveatParagraph = (maxRows: number): ProseEntry[] =>
    typeset([{ text: verdict.caveats.join(' ') }], width, maxRows);
  const rowsToSayAll = finding.length + caveatParagraph(Infinity).length;
  const fill = (rows: number): Panel => {
    const rowsLeft = rows - finding.length;
    const caveats = caveatList.length <= rowsLeft ? rowsOf(caveatList) : caveatParagraph(rowsLeft);
    return {
      title: 'Findings',
      caption: rows < rowsToSayAll ? [muted('not all fit')] : undefined,
      rows,
      body: prose([...finding, ...caveats].slice(0, rows)),
    };
  };
  return {
    least: Math.min(rowsToSayAll, 3),
    wants: { basic: rowsToSayAll, most: finding.length + caveatList.length },
    shrinkPriority: 'reasons',
    fill,
  };
}

/** Stands at the foot of whichever screen is active while a measurement is under way. */
export function progressPanel({ progress: { activity: doing, fraction } }: PendingMeasurement): Panel {
  const filled = Math.floor(fraction * PROGRESS_BAR_WIDTH);
  const bar = [plain(BLOCK.repeat(filled)), muted('·'.repeat(PROGRESS_BAR_WIDTH - filled))];
  const text = [...bar, strong(percent(fraction, 1).padStart(5)), plain(`  ${doing}`)];
  return { title: 'Measuring', caption: [muted('Esc stops')], rows: 1, body: prose([{ text }]) };
}
