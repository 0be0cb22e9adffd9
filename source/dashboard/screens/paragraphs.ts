import { displayWidth as widthOf } from '../../text/width.ts';
import { wrap, wrapWords } from '../../text/wrap.ts';
import type { Line, ProseEntry, Tone } from './scene.ts';

/** A space that is not beside an operator, nor inside brackets. */
const OUTSIDE_SUMS = /(?<! [-=+×/]| mod) (?![-=+×/] |mod |[^(]*\))/;

export interface Paragraph {
  readonly text: string;
  /** Stands before the first line, in the `indent` that all lines have. */
  readonly label?: Line;
  readonly indent?: number;
  readonly tone?: Tone;
  /** Gets room for its second sentence before the others do. */
  readonly isKey?: boolean;
  /** Gets only the room that the others leave, and only if its first sentence fits there. */
  readonly isExtra?: boolean;
}

/** Fits paragraphs into `rows`. Each gets a line, then its first sentence, then the rest, in order. */
export function typeset(paragraphs: readonly Paragraph[], width: number, rows: number): ProseEntry[] {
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
  grant((paragraph) => (paragraph.isExtra && rowsFor(paragraph, 1) > room ? 0 : rowsFor(paragraph)));
  return paragraphs.flatMap((paragraph, index) =>
    heights[index] > 0 ? setParagraph(paragraph, width, heights[index]) : [],
  );
}

function sentences(text: string): string[] {
  return text.split(/(?<=\.) /);
}

function breakLines({ indent = 0 }: Paragraph, text: string, width: number, most?: number): string[] {
  const room = width - indent;
  const lines = wrap(text, room, most);
  if (lines.length < 2) return lines;
  // A sentence to a line reads better, and failing that no break inside a sum, when it costs no more lines.
  const neater = [sentences(text), wrapWords(text.split(OUTSIDE_SUMS), room)];
  const isAsGood = (rows: string[]): boolean =>
    rows.length === lines.length && rows.join(' ') === text && rows.every((line) => widthOf(line) <= room);
  return neater.find(isAsGood) ?? lines;
}

/** Drops whole sentences from the end before it cuts one short. */
function setParagraph(paragraph: Paragraph, width: number, rows: number): ProseEntry[] {
  const { label, indent, tone } = paragraph;
  const kept = sentences(paragraph.text);
  while (kept.length > 1 && breakLines(paragraph, kept.join(' '), width).length > rows) kept.pop();
  return breakLines(paragraph, kept.join(' '), width, rows).map((text, row) => ({
    label: row === 0 ? label : undefined,
    indent,
    text: [{ text, tone }],
  }));
}
