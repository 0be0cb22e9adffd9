// The panels at the bottom of the screen for a scenario's note, for an error in a user's policy, and for a message.

import { explanationOf } from '../../../policies/explanation.ts';
import { listInWords } from '../../../text/words.ts';
import { wrap } from '../../../text/wrap.ts';
import { jobsAndGroups } from '../../../timeline/outline.ts';
import { canContinue, noteAwaitingKey } from '../../state/playback.ts';
import type { Message, Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import type { Panel } from '../scene.ts';
import { alert, label, muted, plain, strong, textPanel, textRows } from '../spans.ts';
import { metricColumns } from '../tables/run-queue-columns.ts';

export function notePanel(frame: FrameContext, maxRows: number): Panel | undefined {
  const { session, width, notes, citations } = frame;
  if (notes.length === 0) return undefined;
  const lines = wrap(notes.map((note) => note.text).join(' '), width, maxRows).map((text) => [plain(text)]);
  const entries = citations.highlight(lines, 'all').map((text) => ({ text }));
  return textPanel('Note', entries, [muted(noteCaveat(frame)), label(` ${howToGoOn(session)} `)]);
}

/** Tells the note's author if a mark finds nothing on screen. */
function noteCaveat({ session, run, citations }: FrameContext): string {
  const policyColumns = session.policyChoice.isComparing ? [] : explanationOf(run.firstQueue).columns;
  const titles = [...metricColumns(run), ...policyColumns].map(({ title }) => title);
  const unknown = citations.unknownTargets(titles, jobsAndGroups(run));
  return unknown.length > 0 ? `nothing to mark for ${listInWords(unknown.slice(0, 2))} · ` : '';
}

function howToGoOn(session: Session): string {
  const key = noteAwaitingKey(session)?.press;
  if (key) return `press ${key}`;
  return canContinue(session) ? 'space goes on' : 'the end';
}

/** What is wrong with a user's policy. The panel stays until the policy is mended. */
export function errorPanel({ session, width }: FrameContext): Panel | undefined {
  const { fault, rejectedReload } = session.experiment;
  const error = rejectedReload?.fault ?? fault;
  if (!error) return undefined;
  const version = fault ? 'showing the version before' : 'showing the last version that worked';
  const caption = `${rejectedReload ? version : 'the run stops here'} · save to try again`;
  return textPanel('Error', textRows(wrap(error.message, width, 4), alert), [muted(caption)]);
}

/** For a message that is too long to be written over the bottom border. */
export function messagePanel({ text, isRefusal }: Message, width: number): Panel {
  return textPanel('Message', textRows(wrap(text, width, 3), isRefusal ? alert : strong));
}
