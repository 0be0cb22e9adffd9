// Which panels each kind of screen has, from top to bottom, and how many rows each panel asks for. share-rows.ts then
// decides which panels fit, and how many rows they get.

import { worstUnfairness } from '../../../engine/metrics/metrics.ts';
import { hasCounter } from '../../../policies/policy-columns.ts';
import { FEW_CPUS } from '../../../timeline/cpu-rows.ts';
import { measurementSlots, progressPanel } from '../../measure/measurement-panels.ts';
import { visibleEntities } from '../../state/entity-lists.ts';
import { isAtEnd, isClockRunning } from '../../state/playback.ts';
import type { Session } from '../../state/session.ts';
import { comparisonPlotPanel, plotPanel } from '../charts/plot-panel.ts';
import { MIN_OWED_MS, mainPlotKind, plottedQuotas } from '../charts/plot-series.ts';
import { quotaRowsPanel } from '../charts/quota-panel.ts';
import {
  comparisonTimelinePanel,
  entitiesWithLanes,
  measuredStripRows,
  STRIPS_BEFORE_LANES,
  stripRows,
  stripsPerPolicy,
  timelineFixedRows,
  timelinePanel,
} from '../charts/timeline-panel.ts';
import { dialogPanel } from '../dialogs/dialog-panels.ts';
import type { FrameContext } from '../frame-context.ts';
import { logLines } from '../prose/events-and-log.ts';
import { inspectionPanel } from '../prose/inspection-panel.ts';
import { errorPanel, notePanel } from '../prose/note-and-error.ts';
import { whyPanel } from '../prose/why-panel.ts';
import { topContestedQueue } from '../rivals.ts';
import type { Panel } from '../scene.ts';
import { prose } from '../spans.ts';
import { comparisonFixedRows, comparisonTable } from '../tables/comparison-table.ts';
import { rowsForQueues } from '../tables/cpu-queues.ts';
import { cpuQueuesPanel } from '../tables/cpu-queues-panel.ts';
import { groupScaleRows, runQueueFixedRows, runQueuePanel } from '../tables/run-queue-panel.ts';
import { HEADER_ROWS } from '../tables/run-queue-table.ts';
import { summaryFixedRows, summaryTable } from '../tables/summary-table.ts';
import { fixedSlot, type PanelSlot, shareRows } from './share-rows.ts';

// These are heights of the space between the header and the footer.
/** From this height on, the number lines of groups get their rows before a plot does. */
const HEIGHT_FOR_GROUP_SCALES = 30;
/** From this height on, the timeline stays on screen beside an enlarged plot. */
const HEIGHT_FOR_TIMELINE_AND_PLOT = 36;
/** From this height on, the strips of a comparison's timeline stand a row apart. */
const HEIGHT_FOR_SPACED_STRIPS = 44;

/** From this width on, the reason for each compared policy's decision fits into one row. */
const WIDTH_FOR_ONE_ROW_REASONS = 150;
/** A plot's slot with this many rows shows both kinds of plot. */
const ROWS_FOR_TWO_PLOTS = 18;
/** With fewer rows, a quota is not plotted as a line but has a single row. */
const ROWS_FOR_QUOTA_PLOT = 3;
/** The rows that a long note must leave for the table, an error and a message. */
const ROWS_BESIDE_NOTE = 13;

/** Rows are reserved for this many jobs, so that adding a job to the book's three does not move the panels. */
const RESERVED_JOBS = 4;
/** A table or a timeline gets rows for this many jobs before a plot may grow. */
const JOBS_BEFORE_PLOT = 10;
/**
 * How many entities a list shows at the least, and after the `small` round (see `ROUNDS` in share-rows.ts). A tree of
 * groups needs more rows to make sense, and the timeline gives them up.
 */
const FLAT_LIST = { min: 2, small: RESERVED_JOBS + 1 };
const TREE_LIST = { min: 5, small: 8 };
const LANES_BESIDE_TREE = { min: 2, small: 3 };

/** `message` is the panel for a message that is too long for the bottom border, if there is such a message. */
export function choosePanels(frame: FrameContext, message?: Panel): Panel[] {
  const { session, height } = frame;
  const { screen, measurements, experiment } = session;
  const dialog = dialogPanel(frame);
  const bottomSlots = [
    ...fixedSlot(errorPanel(frame), 'last resort'),
    ...fixedSlot(dialog ?? notePanel(frame, height - ROWS_BESIDE_NOTE)),
    ...fixedSlot(measurements.pending && progressPanel(measurements.pending), 'requested'),
    ...fixedSlot(message, 'requested'),
  ];
  if (screen.kind === 'measurement')
    return shareRows([...measurementSlots(frame, screen.result), ...bottomSlots], height, isClockRunning(session));

  // A guess has the panels of a single run.
  const slots = screen.kind === 'comparison' ? comparisonSlots(frame) : singleRunSlots(frame);
  // A dialog takes the place of the explanation, and a policy that has failed has made no decision to explain.
  if (!dialog && !experiment.fault) slots.push(session.view.isInspecting ? inspectionSlot(frame) : whySlot(frame));
  return shareRows([...slots, ...logSlots(session), ...bottomSlots], height, isClockRunning(session));
}

/** The panels for an SVG figure: those on screen, with a plot even if the screen is too short for one. */
export function figurePanels(frame: FrameContext): Panel[] {
  const { screen } = frame.session;
  const panels = choosePanels(frame);
  const kind = mainPlotKind(frame);
  if (!kind || screen.kind === 'measurement' || panels.some(({ body }) => body.kind === 'plots')) return panels;
  const plot = (screen.kind === 'comparison' ? comparisonPlotPanel : plotPanel)(frame, kind, ROWS_FOR_TWO_PLOTS);
  return panels.toSpliced(panels.findLastIndex(({ body }) => body.kind !== 'prose') + 1, 0, plot);
}

// One run

function singleRunSlots(frame: FrameContext): PanelSlot[] {
  const { session, run, citations, height } = frame;
  const showsSummary = isAtEnd(session) && session.screen.kind !== 'guess';
  const table = run.cpus.length > 1 && !showsSummary ? cpuQueuesSlot(frame) : tableSlot(frame, showsSummary);
  const { enlargedPlot } = session.view;
  if (!enlargedPlot && !citations.has('plot'))
    return [table, timelineSlot(frame), ...quotaSlots(frame), ...optionalPlotSlots(frame)];

  const kind = enlargedPlot === 'owed' || !hasCounter(run) ? 'owed' : 'counters';
  const replacesTimeline = height < HEIGHT_FOR_TIMELINE_AND_PLOT;
  const plot: PanelSlot = {
    minRows: 6,
    targetRows: { small: 8, large: 12, max: Infinity },
    dropOrder: 'enlarged plot',
    build: (rows) => plotPanel(frame, kind, rows, { replacesTimeline }),
  };
  return replacesTimeline ? [table, plot] : [table, timelineSlot(frame), ...quotaSlots(frame), plot];
}

/** The run queue, or the summary of a run that has ended. */
function tableSlot(frame: FrameContext, showsSummary: boolean): PanelSlot {
  const { session, run, height } = frame;
  const entities = visibleEntities(session);
  const hasGroups = run.groups.length > 0;
  const fixedRows = showsSummary ? summaryFixedRows(frame) : runQueueFixedRows(run);
  const dropOrder = tableDropOrder(session);
  const list = hasGroups && !dropOrder ? TREE_LIST : FLAT_LIST;
  const { minRows, targetRows } = rowsForList(frame, fixedRows, entities.length, list);
  // The number lines of groups get rows only if every entity has a row.
  const rowsForAll = fixedRows + entities.length + (showsSummary ? 0 : groupScaleRows(run, entities).length);
  const round = height < HEIGHT_FOR_GROUP_SCALES ? 'max' : 'medium';
  return {
    minRows,
    targetRows: hasGroups && rowsForAll <= height / 2 ? { ...targetRows, [round]: rowsForAll } : targetRows,
    dropOrder,
    build: (rows) => (showsSummary ? summaryTable(frame, rows) : runQueuePanel(frame, rows)),
  };
}

function cpuQueuesSlot(frame: FrameContext): PanelSlot {
  const { session, run, height } = frame;
  const count = rowsForQueues(session);
  const rowsFor = (max: number): number => HEADER_ROWS + Math.min(count, max);
  // A CPU has a number line if two of its jobs compete.
  const numberLines = topContestedQueue(run) ? Math.min(run.cpus.length, Math.floor(count / 2)) : 0;
  const large = Math.min(rowsFor(count) + numberLines, Math.floor(height / 2));
  return {
    // The selection's CPU has two rows, and a few others have a line each.
    minRows: rowsFor(FEW_CPUS + 1),
    targetRows: {
      small: rowsFor(TREE_LIST.small),
      medium: rowsFor(JOBS_BEFORE_PLOT),
      large,
      leftover: rowsFor(count) + numberLines,
    },
    dropOrder: tableDropOrder(session),
    build: (rows) => cpuQueuesPanel(frame, rows),
  };
}

function timelineSlot(frame: FrameContext): PanelSlot {
  const { session, run } = frame;
  const build = (rows: number): Panel => timelinePanel(frame, rows);
  const laneCount = entitiesWithLanes(session).length;
  if (run.cpus.length > 1) {
    const rowsFor = (maxStrips: number): number => timelineFixedRows(session) + stripRows(session, maxStrips);
    const withLanes = rowsFor(STRIPS_BEFORE_LANES) + (laneCount <= JOBS_BEFORE_PLOT ? laneCount : 0);
    const targetRows = {
      medium: rowsFor(STRIPS_BEFORE_LANES),
      large: withLanes,
      leftover: rowsFor(Infinity),
    };
    // A few CPUs have a strip each, and the rest share one.
    return { minRows: rowsFor(FEW_CPUS + 1), targetRows, dropOrder: 'timeline', build };
  }
  const list = run.groups.length > 0 ? LANES_BESIDE_TREE : FLAT_LIST;
  return { ...rowsForList(frame, 1 + timelineFixedRows(session), laneCount, list), dropOrder: 'timeline', build };
}

/** The plots that fill a tall screen. Under the counters, what is owed gets a plot only once that is not flat. */
function optionalPlotSlots(frame: FrameContext): PanelSlot[] {
  const { run } = frame;
  const kind = mainPlotKind(frame);
  // A quota has a slot of its own.
  if (!kind || kind === 'quota') return [];
  const build = (rows: number): Panel | Panel[] => {
    if (rows < ROWS_FOR_TWO_PLOTS || kind !== 'counters' || worstUnfairness(run) <= MIN_OWED_MS)
      return plotPanel(frame, kind, rows);
    // The lower plot gets a little less than half, and the border between the plots takes one row.
    const owedRows = Math.floor(0.42 * rows);
    return [plotPanel(frame, 'counters', rows - 1 - owedRows), plotPanel(frame, 'owed', owedRows)];
  };
  return [{ minRows: 5, targetRows: { large: 8, max: Infinity }, dropOrder: 'optional plot', isOptional: true, build }];
}

// A comparison

function comparisonSlots(frame: FrameContext): PanelSlot[] {
  const { session, citations, height } = frame;
  const policyCount = session.policies.length;
  const minRows = timelineFixedRows(session) + policyCount * stripsPerPolicy(frame);
  const spaces = height >= HEIGHT_FOR_SPACED_STRIPS ? policyCount + measuredStripRows(session) - 1 : 0;
  const timeline: PanelSlot = {
    minRows,
    targetRows: { large: minRows + spaces },
    dropOrder: 'timeline',
    build: (rows) => comparisonTimelinePanel(frame, rows),
  };
  const asked = session.view.enlargedPlot ?? (citations.has('plot') ? 'owed' : undefined);
  // The policies may have changed since the user asked for their counters.
  const enlargedPlot = asked && !session.experiment.runs.some(hasCounter) ? 'owed' : asked;
  const kind = enlargedPlot ?? mainPlotKind(frame);
  const plots: PanelSlot = {
    minRows: 6,
    targetRows: { medium: enlargedPlot ? 15 : 8, large: 10, max: Infinity },
    // An enlarged plot replaces the table, and shows the selection in its place.
    dropOrder: enlargedPlot ? tableDropOrder(session) : 'optional plot',
    isOptional: !enlargedPlot,
    build: (rows) => comparisonPlotPanel(frame, kind ?? 'owed', rows),
  };
  if (enlargedPlot) return height < HEIGHT_FOR_TIMELINE_AND_PLOT ? [plots] : [timeline, plots];

  const table: PanelSlot = {
    ...rowsForList(frame, comparisonFixedRows(session), visibleEntities(session).length, FLAT_LIST),
    dropOrder: tableDropOrder(session),
    build: (rows) => comparisonTable(frame, rows),
  };
  return [timeline, ...quotaSlots(frame), table, ...(kind ? [plots] : [])];
}

// Both one run and a comparison

/** The rows for a panel that has a row for each of `count` entities, and `fixedRows` besides. */
function rowsForList(
  frame: FrameContext,
  fixedRows: number,
  count: number,
  list: typeof FLAT_LIST,
): Pick<PanelSlot, 'minRows' | 'targetRows'> {
  const rowsFor = (maxEntities: number): number => fixedRows + Math.min(count, maxEntities);
  const reserved = topContestedQueue(frame.run) ? Math.min(count + 1, RESERVED_JOBS) : 0;
  const medium = Math.max(rowsFor(JOBS_BEFORE_PLOT), fixedRows + reserved);
  return {
    minRows: rowsFor(list.min),
    targetRows: {
      small: rowsFor(list.small),
      medium,
      large: rowsFor(Math.floor(frame.height / 4)),
      leftover: rowsFor(count),
    },
  };
}

/** The table shows which job the keys act on, so it may be dropped only while a form takes the keys. */
function tableDropOrder({ dialog }: Session): PanelSlot['dropOrder'] {
  return dialog?.kind === 'form' ? 'last resort' : undefined;
}

/** A comparison has a row for each quota, as its plots are of all the policies. One run has a plot if there is room. */
function quotaSlots(frame: FrameContext): PanelSlot[] {
  const count = plottedQuotas(frame).length;
  if (count === 0) return [];
  const mayPlot = frame.session.screen.kind !== 'comparison';
  const targetRows = mayPlot ? { small: Math.min(count, 2), medium: 5, large: 8, max: Infinity } : { large: count };
  const build = (rows: number): Panel =>
    mayPlot && rows >= ROWS_FOR_QUOTA_PLOT ? plotPanel(frame, 'quota', rows) : quotaRowsPanel(frame, rows);
  return [{ minRows: 1, targetRows, dropOrder: 'quota', build }];
}

function inspectionSlot(frame: FrameContext): PanelSlot {
  // With groups there is more to say, and with several CPUs or with requests there is more again.
  const { run } = frame;
  const hasGroups = run.groups.length > 0;
  const extraRows = (run.cpus.length > 1 ? 2 : 0) + (run.jobs.some(({ requests }) => requests) ? 2 : 0);
  const [small, medium] = hasGroups ? [6, 7] : [4, 5];
  return {
    minRows: (hasGroups ? 4 : 3) + extraRows / 2,
    targetRows: { small: small + extraRows / 2, medium: medium + extraRows },
    dropOrder: 'requested',
    build: (rows) => inspectionPanel(frame, rows),
  };
}

function whySlot(frame: FrameContext): PanelSlot {
  const { session, run, citations, monopoly, width } = frame;
  const build = (rows: number): Panel => whyPanel(frame, rows);
  const policyCount = session.policies.length;
  if (citations.has('why')) {
    const minRows = Math.max(monopoly ? 3 : 2, policyCount);
    return { minRows, targetRows: { medium: Math.max(4, 2 * policyCount) }, dropOrder: 'requested', build };
  }
  // A note that does not cite this panel has more to say than the panel has.
  const hasNote = frame.notes.length > 0;
  if (session.screen.kind === 'comparison') {
    const hasLargePlot = session.view.enlargedPlot !== undefined;
    const targetRows = {
      small: hasLargePlot ? policyCount : 0,
      large: width < WIDTH_FOR_ONE_ROW_REASONS ? 2 * policyCount : policyCount,
    };
    // The strips of several CPUs leave few rows, and the table needs them more.
    const isOptional = hasNote || hasLargePlot || run.cpus.length > 1;
    return { minRows: 2, targetRows, dropOrder: 'explanation', isOptional, build };
  }
  const minRows = run.groups.length > 0 || run.cpus.length > 1 ? 3 : 2;
  // The last row is seldom needed, and is worth less than a row of a quota's plot.
  const lastRound = plottedQuotas(frame).length > 0 ? 'large' : 'medium';
  const targetRows = hasNote ? { large: minRows + 2 } : { small: minRows + 1, [lastRound]: minRows + 2 };
  return { minRows, targetRows, dropOrder: 'explanation', isOptional: hasNote, build };
}

function logSlots(session: Session): PanelSlot[] {
  const lines = logLines(session);
  if (lines.length === 0) return [];
  const targetRows = { medium: Math.min(2, lines.length), large: lines.length };
  const build = (rows: number): Panel => ({ title: 'Log', rows, body: prose(lines.slice(-rows)) });
  // The last entry, which starts at its time, may be a warning of several rows.
  const minRows = lines.length - lines.findLastIndex(({ label }) => label);
  return [{ minRows, targetRows, dropOrder: 'log', build }];
}
