// Which panels a screen has, and how they share its rows.
import type { Simulation } from '../../engine/simulation.ts';
import { gaugeOf } from '../../policies/show.ts';
import type { PlotKind, Session } from '../session.ts';
import { COMPARE_CHROME, compareTable } from './compare-table.ts';
import { printedLines } from './events.ts';
import { inspection } from './inspection.ts';
import { prose } from './lines.ts';
import type { Look } from './look.ts';
import { comparePlots, plot } from './plots.ts';
import { dialogPrompt, faultPrompt, notePrompt } from './prompts.ts';
import { queueChrome, runQueue } from './run-queue.ts';
import { fixedTier, stack, type Tier } from './stack.ts';
import { SUMMARY_CHROME, summary } from './summary.ts';
import { AXIS_ROWS, compareTimeline, timeline } from './timeline.ts';
import type { Panel } from './types.ts';
import { why } from './why.ts';

/** Rows are kept for this many jobs, so that adding one to the book's three does not move the panels. */
const USUAL_JOBS = 4;
/** The rows that a table or a timeline gives to jobs before a plot may grow. */
const SMALL_CROWD = 10;
/** From this height on, an enlarged plot leaves room for the timeline. */
const TALL = 36;
/** Two plots share their place if it has this many rows. */
const TWO_PLOTS = 18;
/** What a note must leave to the table, to a fault and to a message. */
const KEPT_FROM_NOTE = 13;

/** The panels of a run, or of a comparison, in `height` rows. */
export function bodyOf(look: Look, height: number, message?: Panel): Panel[] {
  const { session } = look;
  const prompt = dialogPrompt(look);
  const note = (): Panel | undefined => notePrompt(look, height - KEPT_FROM_NOTE);
  const noteRows = note()?.rows;
  const views = session.isComparisonShown ? comparedTiers(look, height) : singleTiers(look, height);
  // A run that has gone wrong has made no decision to explain.
  const reasons = prompt || session.experiment.fault ? [] : [reasonsTier(look, noteRows !== undefined)];
  // A note is made last, as it names the marks that no other panel has claimed.
  const foot = noteRows === undefined ? fixedTier(prompt) : [{ least: noteRows, fill: () => note() ?? [] }];
  return stack(
    [...views, ...reasons, ...logTier(session), ...fixedTier(faultPrompt(look), 1), ...foot, ...fixedTier(message, 2)],
    height,
  );
}

/** The panels on screen, with a plot even if the screen has no room for one. */
export function figurePanels(look: Look): Panel[] {
  const { session, run } = look;
  const panels = bodyOf(look, session.display.rows - 2);
  if (panels.some(({ body }) => body.kind === 'plots')) return panels;
  const added = session.isComparisonShown
    ? comparePlots(look, 'owed', TWO_PLOTS)
    : plot(look, plotKinds(run)[0], TWO_PLOTS, false);
  return panels.toSpliced(panels.findLastIndex(({ body }) => body.kind !== 'prose') + 1, 0, added);
}

function plotKinds(run: Simulation): PlotKind[] {
  return gaugeOf(run).bars.kind === 'counter' ? ['counters', 'owed'] : ['owed'];
}

/** What a list of jobs asks for in each round. */
function forJobs(chrome: number, jobs: number, height: number): Pick<Tier, 'least' | 'wants'> {
  const rounds = [Math.min(jobs, USUAL_JOBS + 1), Math.min(jobs, SMALL_CROWD), Math.min(jobs, Math.floor(height / 4))];
  return {
    least: chrome + Math.min(jobs, 2),
    wants: rounds.map((rows, round) => chrome + Math.max(rows, round > 0 ? Math.min(jobs + 1, USUAL_JOBS) : 0)),
  };
}

/** The table shows the selected job, so it gives way only while a form has the keys. */
function tableSpare({ dialog }: Session): number | undefined {
  return dialog?.kind === 'form' ? 1 : undefined;
}

function singleTiers(look: Look, height: number): Tier[] {
  const { session, run, citations } = look;
  const jobs = run.jobs.length;
  const isSummary = session.isAtEnd && session.dialog?.kind !== 'guess';
  const table: Tier = {
    ...forJobs(isSummary ? SUMMARY_CHROME : queueChrome(run), jobs, height),
    spare: tableSpare(session),
    fill: (rows) => (isSummary ? summary : runQueue)(look, rows),
  };
  const lanes: Tier = { ...forJobs(1 + AXIS_ROWS, jobs, height), spare: 4, fill: (rows) => timeline(look, rows) };

  const kinds = plotKinds(run);
  const enlarged = session.plot ?? (citations.has('plot') ? kinds[0] : undefined);
  if (enlarged) {
    const kind = kinds.includes(enlarged) ? enlarged : 'owed';
    const standsAlone = height < TALL;
    const large: Tier = {
      least: 6,
      wants: [8, 8, 12, Infinity],
      spare: 3,
      fill: (rows) => plot(look, kind, rows, standsAlone),
    };
    return standsAlone ? [table, large] : [table, lanes, large];
  }
  const plots: Tier = {
    least: 4,
    wants: [0, 0, 8, Infinity],
    spare: 7,
    isLuxury: true,
    fill(rows) {
      if (rows < TWO_PLOTS || kinds.length === 1) return plot(look, kinds[0], rows, false);
      const lower = Math.floor(0.42 * rows);
      return [plot(look, 'counters', rows - 1 - lower, false), plot(look, 'owed', lower, false)];
    },
  };
  return [table, lanes, plots];
}

function comparedTiers(look: Look, height: number): Tier[] {
  const { session, run, citations } = look;
  const count = session.policies.length;
  const strips: Tier = {
    least: count + AXIS_ROWS,
    wants: [0, 0, height >= 44 ? 2 * count - 1 + AXIS_ROWS : 0],
    spare: 3,
    fill: (rows) => compareTimeline(look, rows),
  };
  const table: Tier = {
    ...forJobs(COMPARE_CHROME, run.jobs.length, height),
    spare: tableSpare(session),
    fill: (rows) => compareTable(look, rows),
  };
  const enlarged = session.plot ?? (citations.has('plot') ? 'owed' : undefined);
  const plots: Tier = {
    least: 6,
    wants: [enlarged ? 16 : 0, 0, 10, Infinity],
    spare: enlarged ? tableSpare(session) : 7,
    isLuxury: !enlarged,
    fill: (rows) => comparePlots(look, enlarged ?? 'owed', rows),
  };
  return !enlarged ? [strips, table, plots] : height < TALL ? [plots] : [strips, plots];
}

function reasonsTier(look: Look, hasNote: boolean): Tier {
  const { session, citations, width } = look;
  if (session.isInspecting) return { least: 3, wants: [4, 5], spare: 2, fill: (rows) => inspection(look, rows) };
  const fill = (rows: number): Panel => why(look, rows);
  const count = session.policies.length;
  if (citations.has('why')) return { least: Math.max(3, count), wants: [count > 1 ? 2 * count : 0, 4], spare: 2, fill };
  if (!session.isComparisonShown)
    return { least: 2, wants: hasNote ? [0, 0, 4] : [3, 4], spare: 5, isLuxury: hasNote, fill };
  return {
    least: count,
    wants: [0, 0, width < 150 ? 2 * count : 0],
    spare: 5,
    isLuxury: hasNote || session.plot !== undefined,
    fill,
  };
}

function logTier(session: Session): Tier[] {
  const lines = printedLines(session);
  const fill = (rows: number): Panel => ({ title: 'Log', rows, body: prose(lines.slice(-rows)) });
  return lines.length > 0 ? [{ least: 1, wants: [0, Math.min(2, lines.length), lines.length], spare: 6, fill }] : [];
}
