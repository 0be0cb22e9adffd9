import { type Paint, unpainted } from '../../text/cells.ts';
import { spaces, width as widthOf } from '../../text/width.ts';
import { wrap, wrapWords } from '../../text/wrap.ts';

/** A space that is not beside an operator, nor inside brackets. */
const OUTSIDE_SUMS = /(?<! [-=+×/]| mod) (?![-=+×/] |mod |[^(]*\))/;

export interface Paragraph {
  readonly text: string;
  /** Styled text that stands before the first line. */
  readonly lead?: string;
  /** How far the other lines are indented. */
  readonly indent?: number;
  readonly paint?: Paint;
  /** Gets room for its second sentence before the others do. */
  readonly isKey?: boolean;
  /** Gets only the room that the others leave. */
  readonly isExtra?: boolean;
}

/** Fits paragraphs into `rows`. Each gets a line, then its first sentence, then the rest, in order. */
export function typeset(paragraphs: readonly Paragraph[], width: number, rows: number): string[] {
  const heights = paragraphs.map(() => 0);
  let room = rows;
  const grant = (wanted: (paragraph: Paragraph) => number): void => {
    paragraphs.forEach((paragraph, index) => {
      const more = Math.min(room, Math.max(0, wanted(paragraph) - heights[index]));
      heights[index] += more;
      room -= more;
    });
  };
  const rowsFor = (paragraph: Paragraph, count?: number): number =>
    breakLines(paragraph, sentences(paragraph.text).slice(0, count).join(' '), width).length;
  grant(({ isExtra }) => (isExtra ? 0 : 1));
  grant((paragraph) => (paragraph.isExtra ? 0 : rowsFor(paragraph, 1)));
  grant((paragraph) => (paragraph.isKey ? rowsFor(paragraph, 2) : 0));
  grant((paragraph) => (paragraph.isExtra ? 0 : rowsFor(paragraph, 2)));
  grant((paragraph) => rowsFor(paragraph));
  return paragraphs.flatMap((paragraph, index) =>
    heights[index] > 0 ? setParagraph(paragraph, width, heights[index]) : [],
  );
}

function sentences(text: string): string[] {
  return text.split(/(?<=\.) /);
}

function breakLines({ lead = '', indent = 0 }: Paragraph, text: string, width: number, most?: number): string[] {
  const firstWidth = width - widthOf(lead);
  const room = (row: number): number => (row === 0 ? firstWidth : width - indent);
  const lines = wrap(text, room(1), most, firstWidth);
  if (lines.length < 2) return lines;
  // A sentence to a line reads better, and failing that no break inside a sum, when it costs no more lines.
  const neater = [sentences(text), wrapWords(text.split(OUTSIDE_SUMS), room(1), Infinity, firstWidth)];
  const isAsGood = (rows: string[]): boolean =>
    rows.length === lines.length && rows.join(' ') === text && rows.every((line, row) => widthOf(line) <= room(row));
  return neater.find(isAsGood) ?? lines;
}

/** Drops whole sentences from the end before it cuts one short. */
function setParagraph(paragraph: Paragraph, width: number, rows: number): string[] {
  const { lead = '', indent = 0, paint = unpainted } = paragraph;
  const kept = sentences(paragraph.text);
  while (kept.length > 1 && breakLines(paragraph, kept.join(' '), width).length > rows) kept.pop();
  return breakLines(paragraph, kept.join(' '), width, rows).map(
    (line, row) => (row === 0 ? lead : spaces(indent)) + paint(line),
  );
}
