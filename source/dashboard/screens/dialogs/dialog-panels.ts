// The dialogs that take one panel at the bottom of the screen. Their keys are handled in keys/dialogs/.

import type { Cpu } from '../../../engine/cpu.ts';
import { pathOf } from '../../../engine/groups/hierarchy.ts';
import { FIRST_LINUX_STOP, TOUR } from '../../../input/bundled.ts';
import type { TicketBars } from '../../../policies/explanation.ts';
import { barsOf, hasCounter } from '../../../policies/policy-columns.ts';
import { characters, displayWidth, padStart, truncate, widest } from '../../../text/width.ts';
import { wrap } from '../../../text/wrap.ts';
import { ChapterEnd } from '../../keys/dialogs/chapter-end.ts';
import { Confirm } from '../../keys/dialogs/confirm.ts';
import { Form } from '../../keys/dialogs/form.ts';
import { Guess } from '../../keys/dialogs/guess.ts';
import { Tuner } from '../../keys/dialogs/tuner.ts';
import { pageStart } from '../../state/entity-lists.ts';
import { shortName } from '../../state/policy-names.ts';
import type { Session } from '../../state/session.ts';
import { switchesAndUnfairness } from '../charts/timeline-panel.ts';
import type { FrameContext } from '../frame-context.ts';
import { explainDecision } from '../prose/why-panel.ts';
import type { Panel, ProseEntry } from '../scene.ts';
import { alert, label, muted, plain, prose, strong, textPanel, textRows } from '../spans.ts';

const MAX_TUNER_ROWS = 6;
const MAX_TUNER_VALUE_WIDTH = 16;
/** The panel of a guess has a fixed height, so that the other panels hold still when the answer appears. */
const GUESS_ROWS = 4;

export function dialogPanel({ session, width }: FrameContext): Panel | undefined {
  const { dialog } = session;
  if (dialog instanceof Form) return formPanel(dialog, width);
  if (dialog instanceof Tuner) return tunerPanel(session, dialog);
  if (dialog instanceof Guess) return guessPanel(session, dialog, width);
  if (dialog instanceof Confirm)
    return textPanel('Are you sure?', textRows(wrap(`${dialog.question} (y/n)`, width, 4)));
  if (dialog instanceof ChapterEnd) return chapterEndPanel(width);
  return undefined;
}

function chapterEndPanel(width: number): Panel {
  const text =
    "That was lottery, stride and CFS, where OSTEP's chapter 9 ends. " +
    `The other ${TOUR.length - FIRST_LINUX_STOP} stops show what Linux really does: its own CFS, and then EEVDF.`;
  return textPanel('The end of the chapter', textRows(wrap(text, width)), [label(' space goes on, Esc stops here ')]);
}

function formPanel({ title, fields, index, error }: Form, width: number): Panel {
  const indent = widest(fields.map(({ key }) => key)) + 4;
  const entries = fields.map(({ key, value = '', hint }, row) => {
    const cursor = row === index ? label(' ') : plain(' ');
    return {
      label: [row === index ? strong(`▶ ${key}`) : plain(`  ${key}`)],
      indent,
      text: [plain(endOfText(value, width - indent - 1)), cursor, muted(value === '' ? ` ${hint}` : '')],
    };
  });
  return textPanel(title, [...entries, ...textRows(error ? wrap(`! ${error}`, width, 3) : [''], alert)]);
}

/** A value that is too long for its field shows its end, because that is where the user is typing. */
function endOfText(text: string, width: number): string {
  const kept = characters(text).slice(-width);
  while (displayWidth(kept.join('')) > width) kept.shift();
  return kept.join('');
}

function tunerPanel({ run, policy, catalog }: Session, { rows, index }: Tuner): Panel {
  const indent = Math.min(32, Math.max(12, widest(rows.map(({ name }) => name)) + 1));
  const values = rows.map(({ value }) => truncate(value, MAX_TUNER_VALUE_WIDTH));
  const valueWidth = Math.max(7, widest(values));
  const entries = rows.map(({ name, about }, row) => {
    const value = padStart(values[row], valueWidth);
    return {
      label: [row === index ? strong(name) : plain(name)],
      indent,
      text: [row === index ? strong(`◀ ${value} ▶`) : plain(`  ${value}  `), muted(`  ${about}`)],
    };
  });
  const first = pageStart(rows.length, MAX_TUNER_ROWS, index);
  const page = entries.slice(first, first + MAX_TUNER_ROWS);
  return textPanel(`Tune ${shortName(catalog, policy)}`, page, switchesAndUnfairness(run));
}

function guessPanel({ run, score, selection: { cpu } }: Session, { answer }: Guess, width: number): Panel {
  let entries: ProseEntry[];
  if (answer) {
    const verdict = answer.id === cpu.running?.id ? strong('Right.') : alert(`No, not ${answer.name}.`);
    entries = [{ text: [verdict] }, ...textRows(wrap(explainDecision(cpu, run).join(' '), width, GUESS_ROWS - 1))];
  } else {
    const question = hasCounter(run) ? 'Who runs next?' : lotteryQuestion(cpu);
    const namesAreLetters = cpu.root.unthrottledJobs.every(({ name }) => name.length === 1);
    const instruction = `Choose a job and press Enter${namesAreLetters ? ", or type the job's letter" : ''}.`;
    entries = [{ text: [strong(question)] }, { text: [muted(instruction)] }];
  }
  const caption = [plain('score '), strong(`${score.right} of ${score.asked}`)];
  const onCpu = run.cpus.length > 1 ? ` on CPU ${cpu.id}` : '';
  return { title: `Guess at ${run.now} ms${onCpu}`, caption, rows: GUESS_ROWS, body: prose(entries) };
}

/** With groups, there is a draw in each queue on the way down to the running job. */
function lotteryQuestion(cpu: Cpu): string {
  const path = cpu.running ? pathOf(cpu.running) : [];
  const draws = path.map((entity) => {
    const queue = cpu.queueOf(entity);
    const bars = barsOf<TicketBars>(queue);
    return `${bars.winner(queue)} of 0..${bars.total() - 1}`;
  });
  const drawn = draws.join(', then ');
  return draws.length > 1 ? `The draws are ${drawn}. Who runs?` : `Ticket ${drawn} is drawn. Who holds it?`;
}
