import { isRunnable, type Job } from '../../engine/job.ts';
import type { Monopoly } from '../../engine/scheduler.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { whyRunning } from '../../policies/show.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import { widest } from '../../text/width.ts';
import { names } from '../../text/words.ts';
import { shortName } from '../names.ts';
import type { Session } from '../session.ts';
import { eventList } from './events.ts';
import { alert, muted, strong } from './lines.ts';
import type { Look } from './look.ts';
import { type Paragraph, typeset } from './paragraphs.ts';
import { policyLabels } from './rulers.ts';
import type { Panel } from './types.ts';

/** How long a newcomer's placement stays on screen, in seconds at the policy's own pace. */
const PLACEMENT_SECONDS = 3;
/** From this width on, the latest events stand beside the reasons. */
const EVENTS_FROM = 116;
const EVENTS_WIDTH = 36;

export function why(look: Look, rows: number): Panel {
  const { session, citations } = look;
  const events = look.width >= EVENTS_FROM && !session.isComparing ? [eventList(session, rows, EVENTS_WIDTH)] : [];
  const paragraphs = session.isComparing
    ? reasonsOfEach(session, rows)
    : session.isAtEnd
      ? nextSteps(session)
      : reasons(look);
  const set = typeset(paragraphs, look.width - events.length * EVENTS_WIDTH, rows);
  const marked = citations.has('why')
    ? citations.highlight(
        set.map(({ text }) => text),
        true,
      )
    : [];
  const entries = set.map((entry, row) => ({ ...entry, text: marked[row] ?? entry.text }));
  return { title: 'Why', rows, body: { kind: 'prose', blocks: [{ entries }, ...events] } };
}

export function decision(run: Simulation): string {
  if (run.running) return whyRunning(run.running, run);
  if (run.allExited) return 'The CPU is idle: no job is left to run.';
  return `The CPU is idle: no job is runnable.${run.done ? ' Select a sleeper, and press z to wake it.' : ''}`;
}

/** A brief warning leaves out the cause. */
function warning({ hogs, cause, held, left }: Monopoly, isBrief = false): string {
  const [it, has] = hogs.length === 1 ? ['It', 'has'] : ['They', 'have'];
  const rest = left === undefined ? '' : `, with ${left} ms to go`;
  return `${names(hogs)}${isBrief ? '' : ` ${cause}. ${it}`} ${has} held the CPU for ${held} ms${rest}.`;
}

/** How the latest newcomer was placed. Of several at one instant, it is the selected job, else the one that runs. */
function placement(session: Session, run: Simulation): string | undefined {
  // The jobs that a run starts with are not news for long.
  const since = Math.max(run.now - PLACEMENT_SECONDS * session.pace, Math.min(1, run.now));
  const selected = session.job.id;
  const interest = (job: Job): number => 4 * job.joinedAt + (job.id === selected ? 2 : Number(job === run.running));
  const isAdded = ({ name }: Job): boolean =>
    session.experiment.edits.some((edit) => 'job' in edit && edit.job.name === name);
  const recent = run.jobs.filter(
    (job) => job.joinedAt >= since && isRunnable(job) && (job.joinedAt > 0 || isAdded(job)),
  );
  if (recent.length === 0) return undefined;
  return run.scheduler.whyPlaced(
    recent.reduce((a, b) => (interest(b) >= interest(a) ? b : a)),
    run,
  );
}

function reasons({ session, run, notes, monopoly }: Look): Paragraph[] {
  const decided = { text: decision(run) };
  const tip = (text: string, indent = 0): Paragraph[] =>
    notes.length > 0 || session.tour !== undefined ? [] : [{ text, indent, tone: 'muted', isExtra: true }];
  if (monopoly) {
    const { newcomers, file } = session.catalog.policyOf(session.policy);
    const remedy = file
      ? `Change ${shortName(session.catalog, session.policy)} and save it, to replay this run under the new code.`
      : `Press n to replay with another rule for newcomers${session.plot ? '' : ', or v for a large plot'}.`;
    const warned = { text: warning(monopoly), label: [alert('!')], indent: 2, tone: 'alert', isKey: true } as const;
    return [decided, warned, ...(file || ('option' in newcomers && !monopoly.isGiven) ? tip(remedy, 2) : [])];
  }
  const placed = placement(session, run);
  if (placed) return [decided, { text: placed, label: [muted('▲')], indent: 2, isKey: true }];
  const { edits, scenario } = session.experiment;
  const isFresh = edits.length === 0 && scenario.notes.length === 0;
  return [decided, ...(isFresh ? tip('Press a to add a job, i to inspect one, c to compare, or t for the tour.') : [])];
}

function nextSteps(session: Session): Paragraph[] {
  if (session.now === MAX_TIME) return [{ text: 'A run can go no further than this. Press 0 to start over.' }];
  const text = session.isOver
    ? 'No job is left to run. Press a to add one, p to replay under another policy, or 0 to start over.'
    : 'The scenario ends here. Press space to run on, a to add a job, or 0 to start over.';
  return [{ text }];
}

/** With too few rows for all, warnings come first, and then the policy in focus. */
function reasonsOfEach(session: Session, rows: number): Paragraph[] {
  const labels = policyLabels(session);
  const all = session.experiment.runs.map((run, index): Paragraph => {
    const lead = { label: [strong(labels[index])], indent: widest(labels) + 1 };
    const monopoly = run.scheduler.monopoly?.(run);
    if (monopoly) return { ...lead, text: `! ${warning(monopoly, true)}`, tone: 'alert' };
    return { ...lead, text: placement(session, run) ?? decision(run) };
  });
  const kept = [...new Set([...all.filter(({ tone }) => tone === 'alert'), all[session.focus], ...all])].slice(0, rows);
  return all.filter((paragraph) => kept.includes(paragraph));
}
