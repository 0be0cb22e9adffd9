// Which panels a screen has, and how they share its rows.
import { hasLimit } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { hasCounter } from '../../policies/policy-columns.ts';
import { measurementSlots, progressPanel } from '../measure/measurement-panels.ts';
import { visibleEntities } from '../state/entity-lists.ts';
import { isAtEnd } from '../state/playback.ts';
import type { Session } from '../state/session.ts';
import type { PlotKind } from '../state/view.ts';
import { compareChrome, compareTable } from './compare-table.ts';
import { printedLines } from './events.ts';
import type { FrameContext } from './frame-context.ts';
import { inspection } from './inspection.ts';
import { prose } from './lines.ts';
import { comparePlots, plot } from './plots.ts';
import { dialogPrompt, faultPrompt, notePrompt } from './prompts.ts';
import { quotaPanel } from './quota.ts';
import { queueChrome, runQueue, scaleRows } from './run-queue-panel.ts';
import type { Panel } from './scene.ts';
import { fixedSlot, type PanelSlot, stack } from './stack.ts';
import { SUMMARY_CHROME, summary } from './summary.ts';
import { AXIS_ROWS, compareTimeline, lanedJobs, realRows, timeline } from './timeline.ts';
import { why } from './why.ts';

/** Rows are kept for this many jobs, so that adding one to the book's three does not move the panels. */
const USUAL_JOBS = 4;
/** The rows that a table or a timeline gives to jobs before a plot may grow. */
const SMALL_CROWD = 10;
/** The rows that a list must have, and has first. A tree needs more to make sense, and gets them from the timeline. */
const FLAT = { least: 2, basic: USUAL_JOBS + 1 };
const TREE = { least: 5, basic: 8 };
const BESIDE_TREE = { least: 2, basic: 3 };
/** From this height on, the number lines of groups come before a plot. */
const ROOMY = 30;
/** From this height on, an enlarged plot leaves room for the timeline. */
const TALL = 36;
/** From this height on, compared timelines stand a row apart. */
const SPACIOUS = 44;
/** Two plots share their place if it has this many rows. */
const TWO_PLOTS = 18;
/** What a note must leave to the table, to a fault and to a message. */
const KEPT_FROM_NOTE = 13;

/** The panels of a run, or of a comparison, in `height` rows. */
export function bodyOf(look: FrameContext, height: number, message?: Panel): Panel[] {
  const { session } = look;
  const { screen } = session;
  const { pending } = session.measurements;
  const prompt = dialogPrompt(look);
  const foot = [
    ...fixedSlot(faultPrompt(look), 'last'),
    ...fixedSlot(prompt ?? notePrompt(look, height - KEPT_FROM_NOTE)),
    ...fixedSlot(pending && progressPanel(pending), 'answer'),
    ...fixedSlot(message, 'answer'),
  ];
  if (screen.kind === 'measurement') return stack([...measurementSlots(look, screen.result), ...foot], height);
  const views = screen.kind === 'comparison' ? comparedTiers(look, height) : singleTiers(look, height);
  // A run that has gone wrong has made no decision to explain.
  const reasons = prompt || session.experiment.fault ? [] : [reasonsTier(look)];
  return stack([...views, ...reasons, ...logTier(session), ...foot], height);
}

/** The panels on screen, with a plot even if the screen has no room for one. */
export function figurePanels(look: FrameContext): Panel[] {
  const { session, run } = look;
  const panels = bodyOf(look, session.display.rows - 2);
  if (session.screen.kind === 'measurement' || panels.some(({ body }) => body.kind === 'plots')) return panels;
  const added =
    session.screen.kind === 'comparison'
      ? comparePlots(look, 'owed', TWO_PLOTS)
      : plot(look, plotKinds(run)[0], TWO_PLOTS, false);
  return panels.toSpliced(panels.findLastIndex(({ body }) => body.kind !== 'prose') + 1, 0, added);
}

function plotKinds(run: Simulation): PlotKind[] {
  return hasCounter(run) ? ['counters', 'owed'] : ['owed'];
}

/** What a list of jobs asks for in each round. */
function forJobs(
  chrome: number,
  jobs: number,
  height: number,
  { least, basic } = FLAT,
): Pick<PanelSlot, 'least' | 'wants'> {
  const upTo = (most: number): number => chrome + Math.min(jobs, most);
  const usual = Math.max(upTo(SMALL_CROWD), chrome + Math.min(jobs + 1, USUAL_JOBS));
  return { least: upTo(least), wants: { basic: upTo(basic), usual, ample: upTo(Math.floor(height / 4)) } };
}

/** The table shows the selected job, so it gives way only while a form has the keys. */
function tableGivesWay({ dialog }: Session): PanelSlot['shrinkPriority'] {
  return dialog?.kind === 'form' ? 'last' : undefined;
}

function singleTiers(look: FrameContext, height: number): PanelSlot[] {
  const { session, run, citations } = look;
  const jobs = visibleEntities(session);
  const isSummary = isAtEnd(session) && session.screen.kind !== 'guess';
  const hasGroups = run.groups.length > 0;
  const chrome = isSummary ? SUMMARY_CHROME : queueChrome(run);
  const { least, wants } = forJobs(chrome, jobs.length, height, hasGroups && !tableGivesWay(session) ? TREE : FLAT);
  // A group's number line gets a row only if every job has one.
  const whole = chrome + jobs.length + (isSummary ? 0 : scaleRows(run, jobs).length);
  const table: PanelSlot = {
    least,
    wants: hasGroups && whole <= height / 2 ? { ...wants, [height < ROOMY ? 'most' : 'usual']: whole } : wants,
    shrinkPriority: tableGivesWay(session),
    fill: (rows) => (isSummary ? summary : runQueue)(look, rows),
  };
  const lanes: PanelSlot = {
    ...forJobs(1 + AXIS_ROWS + realRows(session), lanedJobs(session).length, height, hasGroups ? BESIDE_TREE : FLAT),
    shrinkPriority: 'timeline',
    fill: (rows) => timeline(look, rows),
  };
  const quotas = isSummary ? [] : quotaTier(look);

  const kinds = plotKinds(run);
  const enlarged = session.view.enlargedPlot ?? (citations.has('plot') ? kinds[0] : undefined);
  if (enlarged) {
    const kind = kinds.includes(enlarged) ? enlarged : 'owed';
    const standsAlone = height < TALL;
    const large: PanelSlot = {
      least: 6,
      wants: { basic: 8, ample: 12, most: Infinity },
      shrinkPriority: 'large plot',
      fill: (rows) => plot(look, kind, rows, standsAlone),
    };
    return standsAlone ? [table, ...quotas, large] : [table, ...quotas, lanes, large];
  }
  const plots: PanelSlot = {
    least: 4,
    wants: { ample: 8, most: Infinity },
    shrinkPriority: 'extra plot',
    isOptional: true,
    fill(rows) {
      if (rows < TWO_PLOTS || kinds.length === 1) return plot(look, kinds[0], rows, false);
      const lower = Math.floor(0.42 * rows);
      return [plot(look, 'counters', rows - 1 - lower, false), plot(look, 'owed', lower, false)];
    },
  };
  return [table, ...quotas, lanes, plots];
}

function comparedTiers(look: FrameContext, height: number): PanelSlot[] {
  const { session, citations } = look;
  const count = session.policies.length + realRows(session);
  const strips: PanelSlot = {
    least: count + AXIS_ROWS,
    wants: { ample: height >= SPACIOUS ? 2 * count - 1 + AXIS_ROWS : 0 },
    shrinkPriority: 'timeline',
    fill: (rows) => compareTimeline(look, rows),
  };
  const table: PanelSlot = {
    ...forJobs(compareChrome(session), visibleEntities(session).length, height),
    shrinkPriority: tableGivesWay(session),
    fill: (rows) => compareTable(look, rows),
  };
  const enlarged = session.view.enlargedPlot ?? (citations.has('plot') ? 'owed' : undefined);
  const plots: PanelSlot = {
    least: 6,
    wants: { usual: enlarged ? 16 : 8, ample: 10, most: Infinity },
    shrinkPriority: enlarged ? tableGivesWay(session) : 'extra plot',
    isOptional: !enlarged,
    fill: (rows) => comparePlots(look, enlarged ?? 'owed', rows),
  };
  if (enlarged) return height < TALL ? [plots] : [strips, plots];
  return [strips, table, ...(isAtEnd(session) ? [] : quotaTier(look)), plots];
}

function quotaTier(look: FrameContext): PanelSlot[] {
  const count = look.run.cpu.groupEntities.filter(hasLimit).length;
  const wants = { usual: Math.min(count, 2), ample: Math.min(count, 4) };
  return count > 0 ? [{ least: 1, wants, shrinkPriority: 'quota', fill: (rows) => quotaPanel(look, rows) }] : [];
}

function reasonsTier(look: FrameContext): PanelSlot {
  const { session, citations, notes, width } = look;
  // With groups there is more to say.
  const more = Number(look.run.groups.length > 0);
  if (session.view.isInspecting) {
    const wants = { basic: 4 + 2 * more, usual: 5 + 2 * more };
    return { least: 3 + more, wants, shrinkPriority: 'answer', fill: (rows) => inspection(look, rows) };
  }
  const fill = (rows: number): Panel => why(look, rows);
  const count = session.policies.length;
  if (citations.has('why'))
    return {
      least: Math.max(look.monopoly ? 3 : 2, count),
      wants: { usual: Math.max(4, 2 * count) },
      shrinkPriority: 'answer',
      fill,
    };
  // A note has more to say.
  const isLuxury = notes.length > 0;
  const own = isLuxury ? { ample: 4 + more } : { basic: 3 + more, usual: 4 + more };
  if (session.screen.kind !== 'comparison')
    return { least: 2 + more, wants: own, shrinkPriority: 'reasons', isOptional: isLuxury, fill };
  const wants = { ample: width < 150 ? 2 * count : count };
  return {
    least: 2,
    wants,
    shrinkPriority: 'reasons',
    isOptional: isLuxury || session.view.enlargedPlot !== undefined,
    fill,
  };
}

function logTier(session: Session): PanelSlot[] {
  const lines = printedLines(session);
  const fill = (rows: number): Panel => ({ title: 'Log', rows, body: prose(lines.slice(-rows)) });
  return lines.length > 0
    ? [{ least: 1, wants: { usual: Math.min(2, lines.length), ample: lines.length }, shrinkPriority: 'log', fill }]
    : [];
}
