// Fits paragraphs into a panel that may be too short for them, by leaving out their last sentences and clauses.

import { widest } from '../../text/width.ts';
import { wrap, wrapWords } from '../../text/wrap.ts';
import type { Line, ProseEntry, Tone } from './scene.ts';

/** A space that is neither beside an operator nor inside brackets, so that a break there splits no formula. */
const SPACE_OUTSIDE_FORMULA = /(?<! [-=+×/]| mod) (?![-=+×/] |mod |[^(]*\))/;

/** The ways to shorten a sentence of the form "what happens: why.", in the order in which they are applied. */
const SHORTENINGS: readonly [pattern: RegExp, replacement: string][] = [
  // An aside in brackets.
  [/ \([^()]*\)\.$/, '.'],
  // What comes before a "but" speaks against what happens, and what comes after it is the reason.
  [/: .*, but /, ': '],
  // A last clause that only adds to the reason.
  [/, (and|so|with|which) (?!.*\bbut\b).*\.$/, '.'],
  // The whole reason.
  [/: .*\.$/, '.'],
];

export interface Paragraph {
  readonly text: string;
  /** Stands before the first line, in the `indent` that all the lines have. The default indent is 0. */
  readonly label?: Line;
  readonly indent?: number;
  readonly tone?: Tone;
  /**
   * A `high` paragraph gets rows for its second sentence before the others do. A `low` paragraph gets rows only in the
   * last round, and only if its first sentence fits. The default is between the two.
   */
  readonly priority?: 'high' | 'low';
}

/** Shares `rows` among the paragraphs in rounds: a line each, then the first sentence, the second, and the rest. */
export function fitParagraphs(paragraphs: readonly Paragraph[], width: number, rows: number): ProseEntry[] {
  const heights = paragraphs.map(() => 0);
  let freeRows = rows;
  const growTo = (wantedRows: (paragraph: Paragraph) => number): void => {
    for (const [index, paragraph] of paragraphs.entries()) {
      const added = Math.min(freeRows, Math.max(0, wantedRows(paragraph) - heights[index]));
      heights[index] += added;
      freeRows -= added;
    }
  };
  const rowsFor = (paragraph: Paragraph, sentenceCount = Infinity): number =>
    breakLines(paragraph, sentencesOf(paragraph.text).slice(0, sentenceCount).join(' '), width).length;
  growTo(({ priority }) => (priority === 'low' ? 0 : 1));
  growTo((paragraph) => (paragraph.priority === 'low' ? 0 : rowsFor(paragraph, 1)));
  growTo((paragraph) => (paragraph.priority === 'high' ? rowsFor(paragraph, 2) : 0));
  growTo((paragraph) => (paragraph.priority === 'low' ? 0 : rowsFor(paragraph, 2)));
  growTo((paragraph) => (paragraph.priority === 'low' && rowsFor(paragraph, 1) > freeRows ? 0 : rowsFor(paragraph)));
  return paragraphs.flatMap((paragraph, index) =>
    heights[index] > 0 ? fitParagraph(paragraph, width, heights[index]) : [],
  );
}

function fitParagraph(paragraph: Paragraph, width: number, rows: number): ProseEntry[] {
  const { label, indent, tone } = paragraph;
  const fitting = shorterForms(paragraph.text).find((text) => breakLines(paragraph, text, width).length <= rows);
  return breakLines(paragraph, fitting ?? paragraph.text, width, rows).map((text, row) => ({
    label: row === 0 ? label : undefined,
    indent,
    text: [{ text, tone }],
  }));
}

/**
 * The text, and then ever shorter ways to say it. Each is made of whole sentences, because a cut can reverse the sense:
 * "A keeps the CPU: it has reached its deadline, but …" gives a reason for A to stop.
 */
function shorterForms(text: string): string[] {
  const sentences = sentencesOf(text);
  const forms = sentences.map((_, dropped) => sentences.slice(0, sentences.length - dropped).join(' '));
  for (const [pattern, replacement] of SHORTENINGS) forms.push(forms[forms.length - 1].replace(pattern, replacement));
  return forms;
}

function sentencesOf(text: string): string[] {
  return text.split(/(?<=\.) /);
}

function breakLines({ indent = 0 }: Paragraph, text: string, width: number, maxLines?: number): string[] {
  const textWidth = width - indent;
  const wrapped = wrap(text, textWidth, maxLines);
  if (wrapped.length < 2) return wrapped;
  // The first choice is a line for each sentence, and the second is to break outside formulas. Neither may add a line.
  const alternatives = [sentencesOf(text), wrapWords(text.split(SPACE_OUTSIDE_FORMULA), textWidth)];
  const fitsAsWell = (lines: string[]): boolean =>
    lines.length === wrapped.length && lines.join(' ') === text && widest(lines) <= textWidth;
  return alternatives.find(fitsAsWell) ?? wrapped;
}
