// What a dialog, a note or a fault puts at the foot of the screen.
import { pathOf } from '../../engine/groups/hierarchy.ts';
import type { Simulation } from '../../engine/simulation.ts';
import { explanationOf, type TicketBars } from '../../policies/explanation.ts';
import { barsOf, hasCounter } from '../../policies/policy-columns.ts';
import { characters, padStart, truncate, widest, displayWidth as widthOf } from '../../text/width.ts';
import { listInWords } from '../../text/words.ts';
import { wrap } from '../../text/wrap.ts';
import { competingJobs, jobsAndGroups } from '../../timeline/outline.ts';
import { Confirm } from '../keys/dialogs/confirm.ts';
import { Form } from '../keys/dialogs/form.ts';
import { Guess } from '../keys/dialogs/guess.ts';
import { Tuner } from '../keys/dialogs/tuner.ts';
import { pageStart } from '../state/entity-lists.ts';
import { canContinue, noteAwaitingKey } from '../state/playback.ts';
import { shortName } from '../state/policy-names.ts';
import type { Message, Session } from '../state/session.ts';
import type { FrameContext } from './frame-context.ts';
import { alert, label, muted, plain, prose, rowsOf, strong } from './lines.ts';
import { MEASURE_NAMES } from './metric-columns.ts';
import type { Line, Panel, ProseEntry } from './scene.ts';
import { costs } from './timeline.ts';
import { decision } from './why.ts';

const MAX_TUNER_ROWS = 6;
const MAX_VALUE = 16;

function prompt(title: string, entries: readonly ProseEntry[], caption?: Line): Panel {
  return { title, caption, rows: entries.length, body: prose(entries) };
}

export function dialogPrompt({ session, width }: FrameContext): Panel | undefined {
  const { dialog } = session;
  if (dialog instanceof Form) return formPrompt(dialog, width);
  if (dialog instanceof Tuner) return tunerPrompt(session, dialog);
  if (dialog instanceof Guess) return guessPrompt(session, dialog, width);
  if (dialog instanceof Confirm) return prompt('Are you sure?', rowsOf(wrap(`${dialog.question} (y/n)`, width, 4)));
  return undefined;
}

export function notePrompt(
  { session, run, width, notes, citations }: FrameContext,
  mostRows: number,
): Panel | undefined {
  const { experiment } = session;
  if (notes.length === 0) return undefined;
  const key = noteAwaitingKey(session)?.press;
  const strays = citations.strays(
    [
      ...MEASURE_NAMES,
      ...(session.policyChoice.isComparing ? [] : explanationOf(run.cpu.root).columns.map(({ title }) => title)),
    ],
    jobsAndGroups(run),
  );
  const unmarked = strays.length > 0 ? `nothing to mark for ${listInWords(strays.slice(0, 2))} · ` : '';
  const stale = session.notes.hasSkippedKey
    ? 'written for the key that was skipped · '
    : 'written before this run was changed · ';
  const caveat = session.notes.describes(experiment.scenario) ? unmarked : stale;
  const lines = wrap(notes.map((note) => note.text).join(' '), width, mostRows);
  const entries = citations.highlight(lines.map((line) => [plain(line)])).map((text) => ({ text }));
  const onward = canContinue(session) ? ' space goes on ' : ' the end ';
  return prompt('Note', entries, [muted(caveat), label(key ? ` press ${key} ` : onward)]);
}

/** What is wrong with a user's policy. It stays until the policy is mended. */
export function faultPrompt({ session, width }: FrameContext): Panel | undefined {
  const { fault, rejectedReload: rejection } = session.experiment;
  const error = rejection?.fault ?? fault;
  if (!error) return undefined;
  const kept = fault ? 'showing the version before' : 'showing the last version that worked';
  const caption = `${rejection ? kept : 'the run stops here'} · save to try again`;
  return prompt('Error', rowsOf(wrap(error.message, width, 4), alert), [muted(caption)]);
}

/** A message that is too long for a border. */
export function messagePrompt({ text, isRefusal }: Message, width: number): Panel {
  return prompt('Message', rowsOf(wrap(text, width, 3), isRefusal ? alert : strong));
}

function formPrompt({ title, fields, index, error }: Form, width: number): Panel {
  const indent = widest(fields.map(({ key }) => key)) + 4;
  const entries = fields.map(({ key, value = '', hint }, row) => ({
    label: [row === index ? strong(`▶ ${key}`) : plain(`  ${key}`)],
    indent,
    text: [
      plain(tail(value, width - indent - 1)),
      (row === index ? label : plain)(' '),
      muted(value === '' ? ` ${hint}` : ''),
    ],
  }));
  return prompt(title, [...entries, ...rowsOf(error ? wrap(`! ${error}`, width, 3) : [''], alert)]);
}

/** The end of a text, which is where the typing is. */
function tail(text: string, columns: number): string {
  const kept = characters(text).slice(-columns);
  while (widthOf(kept.join('')) > columns) kept.shift();
  return kept.join('');
}

function tunerPrompt({ run, policy, catalog }: Session, { rows, index }: Tuner): Panel {
  const indent = Math.min(32, Math.max(12, widest(rows.map(({ name }) => name)) + 1));
  const values = rows.map(({ value }) => truncate(value, MAX_VALUE));
  const room = Math.max(7, widest(values));
  const entries = rows.map(({ name, about }, row) => ({
    label: [(row === index ? strong : plain)(name)],
    indent,
    text: [
      row === index ? strong(`◀ ${padStart(values[row], room)} ▶`) : plain(`  ${padStart(values[row], room)}  `),
      muted(`  ${about}`),
    ],
  }));
  const first = pageStart(rows.length, MAX_TUNER_ROWS, index);
  return prompt(`Tune ${shortName(catalog, policy)}`, entries.slice(first, first + MAX_TUNER_ROWS), costs(run));
}

/** Under groups there is a draw in each queue on the way down. */
function askForHolder({ cpu }: Simulation): string {
  const { running } = cpu;
  const draws = (running ? pathOf(running) : []).map((member) => {
    const queue = cpu.queueOf(member);
    const bars = barsOf<TicketBars>(queue);
    return `${bars.winner(queue)} of 0..${bars.total() - 1}`;
  });
  return draws.length > 1
    ? `The draws are ${draws.join(', then ')}. Who runs?`
    : `Ticket ${draws} is drawn. Who holds it?`;
}

function guessPrompt({ run, score }: Session, { answer }: Guess, width: number): Panel {
  let entries: ProseEntry[];
  if (answer) {
    const verdict = answer.id === run.cpu.running?.id ? strong('Right.') : alert(`No, not ${answer.name}.`);
    entries = [{ text: [verdict] }, ...rowsOf(wrap(decision(run).join(' '), width, 3))];
  } else {
    const question = hasCounter(run) ? 'Who runs next?' : askForHolder(run);
    const hasLetters = competingJobs(run).every(({ name }) => name.length === 1);
    const how = `Choose a job and press Enter${hasLetters ? ", or type the job's letter" : ''}.`;
    entries = [{ text: [strong(question)] }, { text: [muted(how)] }];
  }
  const caption = [plain('score '), strong(`${score.right} of ${score.asked}`)];
  return { ...prompt(`Guess at ${run.now} ms`, entries, caption), rows: 4 };
}
