// The Why panel, which explains the scheduler's latest decision. Most of its sentences come from the policy.

import type { Cpu } from '../../../engine/cpu.ts';
import { hasJustMoved, isJob, isRunnable, type Job } from '../../../engine/entity.ts';
import type { Simulation } from '../../../engine/simulation.ts';
import { whyOnCpu } from '../../../policies/explain-placement.ts';
import { whyPilingUp } from '../../../policies/explain-requests.ts';
import { monopolyOf, nameOfCpu, whyFairDrifts, whyIdle, whyPlaced, whyRunning } from '../../../policies/explain-run.ts';
import type { Monopoly } from '../../../policies/explanation.ts';
import { MAX_TIME } from '../../../scenario/limits.ts';
import { widest } from '../../../text/width.ts';
import { listNames } from '../../../text/words.ts';
import { wholeEntity } from '../../../timeline/outline.ts';
import { isAtEnd, isAtLastInstant } from '../../state/playback.ts';
import { policyLabels, shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { fitParagraphs, type Paragraph } from '../paragraphs.ts';
import type { Panel } from '../scene.ts';
import { alert, muted, strong } from '../spans.ts';
import { CHANGE_LABELS, eventList } from './events-and-log.ts';
import { whyRequestsTook } from './why-requests.ts';
import { whyMostThrottled } from './why-throttled.ts';

/** How long a newcomer's placement stays on screen, in seconds of playing at `Experiment.readableSpeed`. */
const PLACEMENT_SECONDS = 3;
/** From this width on, the latest events stand beside the explanation, if there are any. */
const WIDTH_FOR_EVENTS = 116;
/** The part of the panel's width that the events get. */
const EVENTS_FRACTION = 1 / 3;
const ALL_COMPARED = 'No job is left to run. Press C to choose policies, or 0 to start over.';

export function whyPanel(frame: FrameContext, rows: number): Panel {
  const { session, citations, width } = frame;
  const hasRoomForEvents = width >= WIDTH_FOR_EVENTS && !session.policyChoice.isComparing;
  const events = hasRoomForEvents ? eventList(frame, rows, Math.floor(EVENTS_FRACTION * width)) : undefined;
  let entries = fitParagraphs(paragraphsOf(frame, rows), width - (events?.width ?? 0), rows);
  if (citations.has('why')) {
    const lines = entries.map(({ text }) => text);
    const highlighted = citations.highlight(lines, 'last');
    entries = entries.map((entry, row) => ({ ...entry, text: highlighted[row] }));
  }
  const blocks = events ? [{ entries }, events] : [{ entries }];
  const isOfOneCpu = frame.run.cpus.length > 1 && !session.policyChoice.isComparing && !isAtEnd(session);
  return {
    title: 'Why',
    subtitle: isOfOneCpu ? `on CPU ${frame.cpu.id}` : undefined,
    rows,
    body: { kind: 'prose', blocks },
  };
}

/** Why a CPU does what it does: a paragraph for each queue on the way down to the running job. */
export function explainDecision(cpu: Cpu, run: Simulation): string[] {
  if (cpu.running) return whyRunning(cpu.running, run);
  const isIdle = `${nameOfCpu(cpu, run)} is idle`;
  if (run.allExited) return [`${isIdle}: no job is left to run.`];
  const tip = run.done ? ' Select a sleeper, and press z to wake it.' : '';
  const isAnyRunnable = run.cpus.some(({ root }) => root.runnableJobCount > 0);
  return [whyIdle(cpu, run) ?? `${isIdle}: ${isAnyRunnable ? whyNothingToTake(run) : 'no job is runnable'}.${tip}`];
}

/** Why a CPU with no runnable job leaves the runnable jobs of the other CPUs where they are. */
function whyNothingToTake({ cpus, workload }: Simulation): string {
  if (cpus.every(({ root }) => root.unthrottledJobCount < 2))
    return 'it has no runnable job, and none is waiting for a CPU';
  return workload.balance === Infinity
    ? 'jobs are waiting on other CPUs, but balance is off'
    : 'it has not been able to take any of the jobs that wait on other CPUs';
}

function paragraphsOf(frame: FrameContext, rows: number): Paragraph[] {
  const { session, run, cpu, monopoly } = frame;
  if (session.policyChoice.isComparing)
    return session.experiment.allExited ? [{ text: ALL_COMPARED }] : comparisonParagraphs(session, rows);
  if (isAtEnd(session)) return endOfRunParagraphs(session);
  if (monopoly) return [...decisionParagraphs(frame, rows - 1), ...monopolyParagraphs(frame, monopoly)];

  // The decision is followed by the first of these that applies: a pile of requests, a placement, how the requests
  // have gone, a quota's effect, or a tip.
  const decision = decisionParagraphs(frame, rows);
  const priority = decision.length > 1 ? 'low' : 'high';
  const pile = pileUpParagraphs(run);
  if (pile.length > 0) return [...decisionParagraphs(frame, rows - 1), ...pile];
  const requests = whyRequestsTook(session.selection.entity, run);
  const throttling = whyMostThrottled(run);
  const placed = throttling && !cpu.running ? undefined : latestPlaced(session, run);
  // A server's threads wake all the time, so once they have results their placements are news only as they are made.
  if (placed && (!requests || placed.joinedAt === run.now)) {
    const label = [muted(hasJustMoved(placed) ? CHANGE_LABELS.move.symbol : CHANGE_LABELS.arrive.symbol)];
    return [
      ...decision,
      { text: whyPlaced(placed, run), label, indent: 2, priority: run.cpus.length > 1 ? 'high' : priority },
    ];
  }
  if (requests) return [...decision, { text: requests, priority: 'high' }];
  if (throttling) return [...decision, { text: throttling, priority }, ...fairDriftParagraphs(run)];
  const { edits, scenario } = session.experiment;
  if (edits.length > 0 || scenario.notes.length > 0) return decision;
  const tip = 'Press a to add a job, i to inspect one, c to compare, or t for the tour.';
  return [...decision, ...tipParagraphs(frame, tip)];
}

/** If there are more queues than `maxCount`, the root queue and the lowest queues get the paragraphs. */
function decisionParagraphs({ cpu, run }: FrameContext, maxCount: number): Paragraph[] {
  const [ofRoot, ...ofGroups] = explainDecision(cpu, run);
  const kept = maxCount > 1 ? ofGroups.slice(-(maxCount - 1)) : [];
  const isCut = kept.length < ofGroups.length;
  return [
    { text: ofRoot },
    ...kept.map((text, index) => ({ text, label: [muted(isCut && index === 0 ? '…' : '╰')], indent: 2 })),
  ];
}

/** No tip about keys is given beside a note or during the tour, which tell the user what to press. */
function tipParagraphs({ session, notes }: FrameContext, text: string, indent = 0): Paragraph[] {
  return notes.length > 0 || session.tour.isActive ? [] : [{ text, indent, tone: 'muted', priority: 'low' }];
}

/** The warning about a monopoly, and a tip on how to cure it if there is a way. */
function monopolyParagraphs(frame: FrameContext, monopoly: Monopoly): Paragraph[] {
  const { catalog, policy, view } = frame.session;
  const { newcomers, file } = catalog.policyOf(policy);
  const text = monopolyWarning(monopoly, frame.run, { withCause: true });
  const warning: Paragraph = { text, label: [alert('!')], indent: 2, tone: 'alert', priority: 'high' };
  const hasOtherRules = 'option' in newcomers && !monopoly.isGiven;
  const [newcomer] = monopoly.newcomers;
  // The warning says what the newcomer did in its queue, and this says how it came to be there.
  const cameBy =
    isJob(newcomer) && newcomer.placement && hasJustMoved(newcomer)
      ? whyOnCpu(newcomer, newcomer.placement)
      : undefined;
  const move: Paragraph[] = cameBy
    ? [{ text: cameBy, label: [muted(CHANGE_LABELS.move.symbol)], indent: 2, priority: 'low' }]
    : [];
  if (!file && !hasOtherRules) return [warning, ...move];
  const tip = file
    ? `Change ${shortName(catalog, policy)} and save it, to replay this run under the new code.`
    : `Press n to replay with another rule for newcomers${view.enlargedPlot ? '' : ', or v for a large plot'}.`;
  return [warning, ...move, ...tipParagraphs(frame, tip, 2)];
}

function monopolyWarning(monopoly: Monopoly, { cpus }: Simulation, { withCause }: { withCause: boolean }): string {
  const { newcomers, cause, group, ranMs, remainingMs, isEstimate } = monopoly;
  const [pronoun, has] = newcomers.length === 1 ? ['It', 'has'] : ['They', 'have'];
  const subject = withCause ? `${listNames(newcomers)} ${cause}. ${pronoun}` : listNames(newcomers);
  const cpu = cpus.length > 1 ? `CPU ${newcomers[0].cpuId}` : undefined;
  const resource = group ? `${group.name}'s ${cpu ? `time on ${cpu}` : 'CPU time'}` : (cpu ?? 'the CPU');
  const remaining = remainingMs === undefined ? '' : `, with ${isEstimate ? 'about ' : ''}${remainingMs} ms to go`;
  return `${subject} ${has} held ${resource} for ${ranMs} ms${remaining}.`;
}

/** The latest job to enter a queue, if that is recent. A tie goes to a job that moved, is selected, or is running. */
function latestPlaced({ experiment, selection }: Session, run: Simulation): Job | undefined {
  // The jobs that enter at time 0 are news only at time 0, and only if the user added them or they had CPUs to choose.
  const since = Math.max(run.now - PLACEMENT_SECONDS * experiment.readableSpeed, Math.min(1, run.now));
  const isAddedByUser = ({ name }: Job): boolean =>
    experiment.edits.some((edit) => 'job' in edit && edit.job.name === name);
  const recent = run.jobs.filter(
    (job) => job.joinedAt >= since && isRunnable(job) && (job.joinedAt > 0 || job.placement || isAddedByUser(job)),
  );
  if (recent.length === 0) return undefined;
  const latestTime = recent.reduce((time, { joinedAt }) => Math.max(time, joinedAt), 0);
  const latest = recent.filter(({ joinedAt }) => joinedAt === latestTime);
  const selectedId = selection.entity.id;
  const selected = latest.find(({ id }) => id === selectedId);
  const moved = latest.filter(hasJustMoved);
  if (moved.length > 0) return moved.find((job) => job === selected) ?? moved[0];
  return selected ?? latest.find((job) => run.isRunning(job)) ?? latest.at(-1);
}

function endOfRunParagraphs(session: Session): Paragraph[] {
  if (session.now === MAX_TIME) return [{ text: 'A run can go no further than this. Press 0 to start over.' }];
  const text = isAtLastInstant(session)
    ? 'No job is left to run. Press a to add one, p to replay under another policy, or 0 to start over.'
    : 'The scenario ends here. Press space to run on, a to add a job, or 0 to start over.';
  const { run, selection } = session;
  const requests = whyRequestsTook(selection.entity, run);
  if (requests) return [...pileUpParagraphs(run), { text: requests, priority: 'high' }, { text, priority: 'low' }];
  const throttling = whyMostThrottled(run);
  return [
    ...pileUpParagraphs(run),
    ...(throttling ? [{ text: throttling }] : []),
    ...fairDriftParagraphs(run),
    { text },
  ];
}

function pileUpParagraphs(run: Simulation): Paragraph[] {
  const text = whyPilingUp(run);
  return text ? [{ text, label: [alert('!')], indent: 2, tone: 'alert', priority: 'high' }] : [];
}

function fairDriftParagraphs(run: Simulation): Paragraph[] {
  const text = whyFairDrifts(run);
  return text ? [{ text, priority: 'low' }] : [];
}

/** A paragraph for each policy. With too few rows, the warnings are kept first, and then the policy in focus. */
function comparisonParagraphs(session: Session, rows: number): Paragraph[] {
  const labels = policyLabels(session);
  const all = session.experiment.runs.map((run, index): Paragraph => {
    const heading = { label: [strong(labels[index])], indent: widest(labels) + 1 };
    const monopoly = monopolyOf(run);
    if (monopoly)
      return { ...heading, text: `! ${monopolyWarning(monopoly, run, { withCause: false })}`, tone: 'alert' };
    const pile = whyPilingUp(run);
    if (pile) return { ...heading, text: `! ${pile}`, tone: 'alert' };
    const requests = whyRequestsTook(run.entity(session.selection.entity.id), run);
    if (requests) return { ...heading, text: requests };
    // Where a newcomer starts is what sets the policies that share by weight apart. For the others, it is the pick.
    const placed = session.catalog.mayGoBy(session.policies[index], 'weight') ? latestPlaced(session, run) : undefined;
    if (placed) return { ...heading, text: whyPlaced(placed, run) };
    const cpu = run.cpuOf(wholeEntity(run, session.selection.entity.id));
    const where = run.cpus.length > 1 && cpu.running ? `On CPU ${cpu.id}, ` : '';
    return {
      ...heading,
      text:
        where +
        explainDecision(cpu, run)
          .join(' ')
          .replace(/^In /, where ? 'in ' : 'In '),
    };
  });
  const warnings = all.filter(({ tone }) => tone === 'alert');
  const kept = [...new Set([...warnings, all[session.policyChoice.focus], ...all])].slice(0, rows);
  return all.filter((paragraph) => kept.includes(paragraph));
}
