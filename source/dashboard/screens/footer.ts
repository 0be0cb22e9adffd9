// The footer, which names the keys that are of most use at the moment.

import { isGroupId } from '../../engine/ids.ts';
import { explanationOf } from '../../policies/explanation.ts';
import { canPlotCounters } from '../keys/actions/change-view.ts';
import { HelpDialog } from '../keys/dialogs/help-dialog.ts';
import { type BindingName, keyLabels, mainKeys } from '../keys/keymap.ts';
import { canContinue, currentNotes, isClockRunning, noteAwaitingKey } from '../state/playback.ts';
import type { Hint, Session } from '../state/session.ts';
import { pageHints } from './dialogs/help-screen.ts';
import type { FrameContext } from './frame-context.ts';
import type { Line } from './scene.ts';
import { joinLines, muted, strong, widthOf } from './spans.ts';

const GAP = '  ';

interface FooterEntry {
  /** Where the footer is too narrow for all its entries, those with the lowest ranks are kept. */
  readonly rank: number;
  /** What the footer says that the key does. A function may return undefined to leave the key out. */
  readonly label: string | ((session: Session) => string | undefined);
  /** Whether the key is worth showing at the moment. Default: always. */
  readonly when?: (session: Session) => boolean;
}

/** The bindings that the footer can show, from left to right. */
const FOOTER: Partial<Record<BindingName, FooterEntry>> = {
  play: { rank: 0, label: playLabel },
  step: { rank: 1, label: 'step' },
  back: { rank: 7, label: 'back' },
  next: { rank: 1, label: 'next event', when: hasEventAhead },
  speed: { rank: 9, label: 'speed' },
  zoom: { rank: 15, label: 'zoom' },
  select: { rank: 2, label: 'select', when: ({ view }) => view.isInspecting },
  inspect: { rank: 6, label: 'inspect', when: ({ view }) => !view.isInspecting },
  addJob: { rank: 2, label: 'add job' },
  kill: { rank: 14, label: 'kill' },
  sleep: { rank: 14, label: 'sleep' },
  limit: { rank: 7, label: 'limit', when: ({ selection }) => isGroupId(selection.id) },
  fold: { rank: 4, label: 'fold', when: hasRowsToFold },
  newcomer: { rank: 3, label: 'newcomer rule', when: hasOtherNewcomerRules },
  policy: { rank: 5, label: 'policy' },
  tune: { rank: 11, label: 'tune' },
  compare: { rank: 8, label: ({ policyChoice }) => (policyChoice.isComparing ? 'just one' : 'compare') },
  choose: { rank: 4, label: 'choose', when: ({ policyChoice }) => policyChoice.isComparing },
  focus: { rank: 5, label: 'focus', when: ({ policyChoice }) => policyChoice.isComparing },
  counters: { rank: 6, label: 'counters', when: canEnlargeCounterPlot },
  owed: { rank: 6, label: 'fairness', when: ({ view }) => view.enlargedPlot !== 'owed' },
  sort: { rank: 15, label: 'sort', when: hasPickOrder },
  guess: { rank: 13, label: 'guess' },
  measure: { rank: 10, label: ({ screen }) => (screen.kind === 'measurement' ? 'again' : 'measure') },
  tour: { rank: 10, label: ({ tour }) => (tour.isActive ? 'skip' : 'tour') },
  close: { rank: 1, label: closeLabel },
  help: { rank: 0, label: 'help' },
  quit: { rank: 0, label: 'quit' },
};

/** On the screen of a measurement, the footer has only these bindings, with these ranks. */
const MEASUREMENT_RANKS: Partial<Record<BindingName, number>> = {
  play: 0,
  help: 0,
  quit: 0,
  step: 1,
  next: 1,
  measure: 1,
  close: 1,
  back: 2,
  zoom: 2,
  policy: 5,
  addJob: 6,
  speed: 7,
};

/** The open dialog's keys, or else the best-ranked of the keymap's that fit. */
export function footerHints(frame: FrameContext): Line {
  const { session } = frame;
  const { dialog, display } = session;
  const toLine = ([keys, does]: Hint): Line => [strong(keyLabels(keys, display.isAscii)), muted(` ${does}`)];
  if (dialog) {
    const pageKeys = dialog instanceof HelpDialog ? pageHints(frame, dialog) : [];
    return joinLines([...pageKeys, ...dialog.hints].map(toLine), GAP);
  }
  const hints = rankedHints(session).map(({ rank, hint }) => ({ rank, line: toLine(hint) }));
  let freeWidth = display.columns;
  const kept = hints
    .toSorted((a, b) => a.rank - b.rank)
    .filter(({ line }) => {
      freeWidth -= widthOf(line) + GAP.length;
      return freeWidth >= 0;
    });
  return joinLines(
    hints.filter((hint) => kept.includes(hint)).map(({ line }) => line),
    GAP,
  );
}

function rankedHints(session: Session): { rank: number; hint: Hint }[] {
  const isMeasurement = session.screen.kind === 'measurement';
  const hints: { rank: number; hint: Hint }[] = [];
  for (const [name, entry] of Object.entries(FOOTER) as [BindingName, FooterEntry][]) {
    if (entry.when && !entry.when(session)) continue;
    const rank = isMeasurement ? MEASUREMENT_RANKS[name] : entry.rank;
    const label = typeof entry.label === 'string' ? entry.label : entry.label(session);
    if (rank !== undefined && label !== undefined) hints.push({ rank, hint: [mainKeys(name), label] });
  }
  return hints;
}

function playLabel(session: Session): string | undefined {
  if (isClockRunning(session)) return 'pause';
  if (currentNotes(session).length === 0) return 'play';
  return !noteAwaitingKey(session) && canContinue(session) ? 'go on' : undefined;
}

function closeLabel(session: Session): string | undefined {
  const { measurements, view, screen, tour } = session;
  if (measurements.pending) return 'stop';
  if (view.isInspecting || view.enlargedPlot || screen.kind === 'measurement') return 'close';
  if (noteAwaitingKey(session)) return 'skip note';
  return tour.isActive ? 'leave' : undefined;
}

function hasEventAhead({ screen, now }: Session): boolean {
  return screen.kind === 'measurement' && screen.result.eventTimes.some((time) => time > now);
}

function hasOtherNewcomerRules({ policyChoice, catalog, policy }: Session): boolean {
  return !policyChoice.isComparing && 'option' in catalog.policyOf(policy).newcomers;
}

function canEnlargeCounterPlot(session: Session): boolean {
  return session.view.enlargedPlot !== 'counters' && canPlotCounters(session);
}

function hasPickOrder({ policyChoice, run }: Session): boolean {
  return !policyChoice.isComparing && explanationOf(run.firstQueue).order !== undefined;
}

/** Where each job has a CPU, a group shares its rows with its jobs, and folding saves none. */
function hasRowsToFold({ run }: Session): boolean {
  return run.groups.length > 0 && (run.cpus.length === 1 || run.jobs.length > run.cpus.length);
}
