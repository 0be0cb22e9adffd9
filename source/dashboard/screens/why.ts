import { type Entity, isRunnable } from '../../engine/entity.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { monopolyOf, whyIdle, whyPlaced, whyRunning } from '../../policies/explain-run.ts';
import type { Monopoly } from '../../policies/explanation.ts';
import { MAX_TIME } from '../../scenario/limits.ts';
import { widest } from '../../text/width.ts';
import { listNames } from '../../text/words.ts';
import { isAtEnd, isAtLastInstant, readableSpeed } from '../state/playback.ts';
import { shortName } from '../state/policy-names.ts';
import type { Session } from '../state/session.ts';
import { eventList } from './events.ts';
import type { FrameContext } from './frame-context.ts';
import { whySlow } from './limits.ts';
import { alert, muted, strong } from './lines.ts';
import { type Paragraph, typeset } from './paragraphs.ts';
import { policyLabels } from './rulers.ts';
import type { Panel } from './scene.ts';

/** How long a newcomer's placement stays on screen, in seconds at the policy's own pace. */
const PLACEMENT_SECONDS = 3;
/** From this width on, the latest events stand beside the reasons. */
const EVENTS_FROM = 116;
const EVENTS_WIDTH = 36;

export function why(look: FrameContext, rows: number): Panel {
  const { session, citations } = look;
  const events =
    look.width >= EVENTS_FROM && !session.policyChoice.isComparing ? [eventList(session, rows, EVENTS_WIDTH)] : [];
  const paragraphs = session.policyChoice.isComparing
    ? reasonsOfEach(session, rows)
    : isAtEnd(session)
      ? nextSteps(session)
      : reasons(look, rows);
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

/** A paragraph to each queue on the way down to the running job. */
export function decision(run: Simulation): string[] {
  if (run.cpu.running) return whyRunning(run.cpu.running, run);
  if (run.allExited) return ['The CPU is idle: no job is left to run.'];
  return [
    whyIdle(run) ??
      `The CPU is idle: no job is runnable.${run.done ? ' Select a sleeper, and press z to wake it.' : ''}`,
  ];
}

/** The decision in at most `rows` paragraphs. Of a path that is too long, the top and the end matter most. */
function descent(run: Simulation, rows: number): Paragraph[] {
  const [top, ...below] = decision(run);
  const kept = below.slice(Math.max(0, below.length - Math.max(0, rows - 1)));
  return [
    { text: top },
    ...kept.map((text, index) => ({
      text,
      label: [muted(index === 0 && kept.length < below.length ? '…' : '╰')],
      indent: 2,
    })),
  ];
}

/** A brief warning leaves out the cause. */
function warning(
  { newcomers, cause, group: within, ranMs: held, remainingMs: left, isEstimate: isRough }: Monopoly,
  isBrief = false,
): string {
  const [it, has] = newcomers.length === 1 ? ['It', 'has'] : ['They', 'have'];
  const prize = within ? `${within.name}'s CPU time` : 'the CPU';
  const rest = left === undefined ? '' : `, with ${isRough ? 'about ' : ''}${left} ms to go`;
  return `${listNames(newcomers)}${isBrief ? '' : ` ${cause}. ${it}`} ${has} held ${prize} for ${held} ms${rest}.`;
}

/** How the latest newcomer was placed. Of several at one instant, it is the selected job, else the one that runs. */
function placement(session: Session, run: Simulation): string | undefined {
  // The jobs that a run starts with are not news for long.
  const since = Math.max(run.now - PLACEMENT_SECONDS * readableSpeed(session.experiment), Math.min(1, run.now));
  const selected = session.selection.entity.id;
  const interest = (job: Entity): number =>
    4 * job.joinedAt + (job.id === selected ? 2 : Number(job === run.cpu.running));
  const isAdded = ({ name }: Entity): boolean =>
    session.experiment.edits.some((edit) => 'job' in edit && edit.job.name === name);
  const recent = run.jobs.filter(
    (job) => job.joinedAt >= since && isRunnable(job) && (job.joinedAt > 0 || isAdded(job)),
  );
  if (recent.length === 0) return undefined;
  return whyPlaced(
    recent.reduce((a, b) => (interest(b) >= interest(a) ? b : a)),
    run,
  );
}

function reasons({ session, run, notes, monopoly }: FrameContext, rows: number): Paragraph[] {
  const tip = (text: string, indent = 0): Paragraph[] =>
    notes.length > 0 || session.tour.isActive ? [] : [{ text, indent, tone: 'muted', isExtra: true }];
  if (monopoly) {
    const { newcomers, file } = session.catalog.policyOf(session.policy);
    const remedy = file
      ? `Change ${shortName(session.catalog, session.policy)} and save it, to replay this run under the new code.`
      : `Press n to replay with another rule for newcomers${session.view.enlargedPlot ? '' : ', or v for a large plot'}.`;
    const warned = { text: warning(monopoly), label: [alert('!')], indent: 2, tone: 'alert', isKey: true } as const;
    return [
      ...descent(run, rows - 1),
      warned,
      ...(file || ('option' in newcomers && !monopoly.isGiven) ? tip(remedy, 2) : []),
    ];
  }
  const decided = descent(run, rows);
  const rank = decided.length > 1 ? { isExtra: true } : { isKey: true };
  const slow = whySlow(run);
  const placed = slow && !run.cpu.running ? undefined : placement(session, run);
  if (placed) return [...decided, { text: placed, label: [muted('▲')], indent: 2, ...rank }];
  if (slow) return [...decided, { text: slow, ...rank }];
  const { edits, scenario } = session.experiment;
  const isFresh = edits.length === 0 && scenario.notes.length === 0;
  return [
    ...decided,
    ...(isFresh ? tip('Press a to add a job, i to inspect one, c to compare, or t for the tour.') : []),
  ];
}

function nextSteps(session: Session): Paragraph[] {
  if (session.now === MAX_TIME) return [{ text: 'A run can go no further than this. Press 0 to start over.' }];
  const text = isAtLastInstant(session)
    ? 'No job is left to run. Press a to add one, p to replay under another policy, or 0 to start over.'
    : 'The scenario ends here. Press space to run on, a to add a job, or 0 to start over.';
  const slow = whySlow(session.run);
  return slow ? [{ text: slow }, { text }] : [{ text }];
}

/** With too few rows for all, warnings come first, and then the policy in focus. */
function reasonsOfEach(session: Session, rows: number): Paragraph[] {
  const labels = policyLabels(session);
  const all = session.experiment.runs.map((run, index): Paragraph => {
    const lead = { label: [strong(labels[index])], indent: widest(labels) + 1 };
    const monopoly = monopolyOf(run);
    if (monopoly) return { ...lead, text: `! ${warning(monopoly, true)}`, tone: 'alert' };
    return { ...lead, text: placement(session, run) ?? decision(run).join(' ') };
  });
  const kept = [
    ...new Set([...all.filter(({ tone }) => tone === 'alert'), all[session.policyChoice.focus], ...all]),
  ].slice(0, rows);
  return all.filter((paragraph) => kept.includes(paragraph));
}
