// Which panels the screen of a measurement has, and how many rows each asks for.
import { BLOCK } from '../../text/glyphs.ts';
import { percent } from '../../text/numbers.ts';
import { wrap } from '../../text/wrap.ts';
import { endInView } from '../screens/charts/visible-time.ts';
import type { FrameContext } from '../screens/frame-context.ts';
import { heightWithBorders, type PanelSlot } from '../screens/layout/share-rows.ts';
import { fitParagraphs } from '../screens/paragraphs.ts';
import type { Panel, ProseEntry } from '../screens/scene.ts';
import { alert, muted, plain, prose, strong, textPanel, textRows } from '../screens/spans.ts';
import type { MeasurementResult, PendingMeasurement } from './measurement-state.ts';
import { measurementTable, TABLE_HEADER_ROWS } from './measurement-table.ts';
import {
  CURSOR_AND_AXIS_ROWS,
  closeUpMinRows,
  closeUpPanel,
  laneRows,
  overviewPanel,
} from './measurement-timelines.ts';

/** This many jobs get rows and lanes. Any further jobs get only the rows that are left over. */
const JOBS_SHOWN_FIRST = 10;
const PROGRESS_BAR_WIDTH = 20;
const ORDER_CAVEAT = 'Near ties fall either way, so the order of turns may differ.';

export function measurementSlots(frame: FrameContext, result: MeasurementResult): PanelSlot[] {
  const { session } = frame;
  const { measurement } = result;
  const jobCount = measurement.real.metrics.length;
  const firstJobs = Math.min(JOBS_SHOWN_FIRST, jobCount);
  const table: PanelSlot = {
    minRows: TABLE_HEADER_ROWS + Math.min(2, jobCount),
    // Jobs can be paged through and findings cannot, so the table asks for its rows in a later round.
    targetRows: { medium: TABLE_HEADER_ROWS + firstJobs, max: TABLE_HEADER_ROWS + jobCount },
    dropOrder: session.dialog?.kind === 'form' ? 'last resort' : undefined,
    build: (rows) => measurementTable(frame, result, rows),
  };
  const closeUp: PanelSlot = {
    minRows: closeUpMinRows(session, measurement),
    targetRows: { large: closeUpMinRows(session, measurement) + laneRows(measurement, firstJobs) },
    dropOrder: 'timeline',
    build: (rows) => closeUpPanel(frame, measurement, rows),
  };
  const findings = findingsSlot(frame, result);
  const overview: PanelSlot = {
    minRows: CURSOR_AND_AXIS_ROWS + laneRows(measurement, firstJobs),
    dropOrder: 'optional plot',
    isOptional: true,
    build: (rows) => overviewPanel(frame, measurement, rows),
  };
  // The overview is shown only if the close-up has less than the whole run, and can still have all its lanes.
  const all = [table, closeUp, overview, findings];
  const heights = all.map(({ minRows, targetRows }) =>
    Math.max(minRows, targetRows?.medium ?? 0, targetRows?.large ?? 0),
  );
  return !endInView(session) && heightWithBorders(heights) <= frame.height ? all : [table, closeUp, findings];
}

/** The verdict and its caveats. Each caveat starts a line where there is room, and otherwise they run on. */
function findingsSlot({ width }: FrameContext, { verdict }: MeasurementResult): PanelSlot {
  const finding = textRows(wrap(verdict.finding, width), verdict.isDisturbed ? alert : strong);
  const caveatList = [...verdict.caveats, ORDER_CAVEAT].flatMap((caveat) => wrap(caveat, width));
  const caveatParagraph = (maxRows: number): ProseEntry[] =>
    fitParagraphs([{ text: verdict.caveats.join(' ') }], width, maxRows);
  const rowsToSayAll = finding.length + caveatParagraph(Infinity).length;
  const build = (rows: number): Panel => {
    const rowsLeft = rows - finding.length;
    const caveats = caveatList.length <= rowsLeft ? textRows(caveatList) : caveatParagraph(rowsLeft);
    return {
      title: 'Findings',
      caption: rows < rowsToSayAll ? [muted('not all fit')] : undefined,
      rows,
      body: prose([...finding, ...caveats].slice(0, rows)),
    };
  };
  return {
    minRows: Math.min(rowsToSayAll, 3),
    targetRows: { small: rowsToSayAll, max: finding.length + caveatList.length },
    dropOrder: 'explanation',
    build,
  };
}

/** Stands at the foot of whichever screen is active while a measurement is under way. */
export function progressPanel({ progress: { activity, fraction } }: PendingMeasurement): Panel {
  const filled = Math.floor(fraction * PROGRESS_BAR_WIDTH);
  const bar = [plain(BLOCK.repeat(filled)), muted('·'.repeat(PROGRESS_BAR_WIDTH - filled))];
  const text = [...bar, strong(percent(fraction, 1).padStart(5)), plain(`  ${activity}`)];
  return textPanel('Measuring', [{ text }], [muted('Esc stops')]);
}
