import { isRunnable } from '../../engine/job.ts';
import { worstUnfairness } from '../../engine/measures.ts';
import { gaugeOf } from '../../policies/show.ts';
import { fixed, grouped } from '../../text/numbers.ts';
import { characters, padEnd, padStart, widest, width as widthOf } from '../../text/width.ts';
import { wrap } from '../../text/wrap.ts';
import { Confirm } from '../dialogs/confirm.ts';
import { Form } from '../dialogs/form.ts';
import { Guess } from '../dialogs/guess.ts';
import { Tuner } from '../dialogs/tuner.ts';
import { shortName } from '../draw/labels.ts';
import { decision } from '../reasons.ts';
import type { Session } from '../session.ts';
import { alert, bold, inverse, muted } from '../theme.ts';

/** What a dialog or a note puts at the foot of the screen. */
export interface Prompt {
  readonly title: string;
  readonly caption?: string;
  readonly lines: readonly string[];
}

export function dialogPrompt(session: Session, width: number): Prompt | undefined {
  const { dialog } = session;
  if (dialog instanceof Form) return formPrompt(dialog, width);
  if (dialog instanceof Tuner) return tunerPrompt(session, dialog);
  if (dialog instanceof Guess) return guessPrompt(session, dialog, width);
  if (dialog instanceof Confirm) return { title: 'Are you sure?', lines: wrap(`${dialog.question} (y/n)`, width, 4) };
  return undefined;
}

export function notePrompt(session: Session, width: number, mostRows: number): Prompt | undefined {
  const { notes, script, experiment } = session;
  if (notes.length === 0 || session.dialog) return undefined;
  const key = session.request?.press;
  const caveat = script.describes(experiment.scenario) ? '' : muted('written before this run was changed · ');
  const lines = wrap(notes.map((note) => note.text).join(' '), width, mostRows);
  return { title: 'Note', caption: caveat + inverse(key ? ` press ${key} ` : ' space goes on '), lines };
}

/** What is wrong with a user's policy. It stays until the policy is mended. */
export function faultPrompt({ experiment: { fault, rejection } }: Session, width: number): Prompt | undefined {
  const error = rejection?.fault ?? fault;
  if (!error) return undefined;
  const kept = fault ? 'showing the version before' : 'showing the last version that worked';
  const caption = `${rejection ? kept : 'the run stops here'} · save to try again`;
  return { title: 'Error', caption: muted(caption), lines: wrap(error.message, width, 4).map((line) => alert(line)) };
}

function formPrompt({ title, fields, index, error }: Form, width: number): Prompt {
  const gutter = widest(fields.map(({ key }) => key)) + 4;
  const lines = fields.map(({ key, value = '', hint }, row) => {
    const isActive = row === index;
    const typed = tail(value, width - gutter - 1) + (isActive ? inverse(' ') : ' ');
    return padEnd(isActive ? bold(`▶ ${key}`) : `  ${key}`, gutter) + typed + (value === '' ? ` ${muted(hint)}` : '');
  });
  return { title, lines: [...lines, ...(error ? wrap(`! ${error}`, width, 3).map((line) => alert(line)) : [''])] };
}

/** The end of a text, which is where the typing is. */
function tail(text: string, columns: number): string {
  const kept = characters(text).slice(-columns);
  while (widthOf(kept.join('')) > columns) kept.shift();
  return kept.join('');
}

function tunerPrompt({ run, policy, catalog }: Session, { knobs, index }: Tuner): Prompt {
  const gutter = Math.max(12, widest(knobs.map(({ name }) => name)) + 1);
  const lines = knobs.map(({ name, value, about }, row) => {
    const setting = row === index ? bold(`◀ ${padStart(value, 7)} ▶`) : `  ${padStart(value, 7)}  `;
    return `${padEnd(row === index ? bold(name) : name, gutter)}${setting}  ${muted(about)}`;
  });
  const caption = `${bold(grouped(run.ledger.switches))} switches · worst unfairness ${bold(fixed(worstUnfairness(run)))} ms`;
  return { title: `Tune ${shortName(catalog, policy)}`, caption, lines };
}

function guessPrompt({ run, score }: Session, { answer }: Guess, width: number): Prompt {
  const caption = `score ${bold(`${score.right} of ${score.asked}`)}`;
  const { bars } = gaugeOf(run);
  let lines: string[];
  if (answer) {
    const verdict = answer.id === run.running?.id ? bold('Right.') : alert(`No, not ${answer.name}.`);
    lines = [verdict, ...wrap(decision(run), width, 3)];
  } else {
    const question =
      bars.kind === 'tickets'
        ? `Ticket ${bars.winner(run)} of 0..${run.load - 1} is drawn. Who holds it?`
        : 'Who runs next?';
    const hasLetters = run.jobs.every((job) => !isRunnable(job) || job.name.length === 1);
    lines = [bold(question), muted(`Choose a job and press Enter${hasLetters ? ", or type the job's letter" : ''}.`)];
  }
  return { title: `Guess at ${run.now} ms`, caption, lines: [...lines, '', ''].slice(0, 4) };
}
