// Splits the lines of a table into rows of cells. The separator is not declared anywhere, so it has to be guessed.
import { CsvError, parse } from 'csv-parse/sync';
import { LineError } from '../../text/input-error.ts';
import { isTimeUnit } from '../read-values.ts';
import { type InputRow, MAX_COLUMNS, nonEmpty, startsWithNumber } from './input-table.ts';
import { countKnownHeadings } from './known-headings.ts';

/** In order of preference, for a line that more than one of them would split. */
const SEPARATORS = ['\t', ';', '|', '│', ',', ' '] as const;
type Separator = (typeof SEPARATORS)[number];

/** How many lines from the top of a file are examined to guess its kind, its separator and its headings. */
export const SAMPLE_LINES = 200;
/** How many characters of a line are examined to guess the separator. A file may be all one line. */
const SAMPLE_CHARACTERS = 2000;
/** A line of headings is better evidence than a line with a number, because titles have numbers too. */
const VOTES = { headings: 10, number: 1 };

/** A line with nothing but separators or the characters of a drawn border, such as "+---+---+" or ",,,". */
const BORDER_LINE = /^[\s,;|+:=~`*_\u2500-\u257f-]*$/;
const NUMBER_WITH_SHORT_UNIT = /^[-+−]?[\d.,]*\d ?\p{L}{0,3}$/u;

/** A row that keeps what it was split from, so that it can be split again in another way. */
export interface TextRow extends InputRow {
  /** The line on which the row starts. */
  readonly text: string;
  readonly separator: Separator;
}

/** Each line votes for the first separator that splits a number or headings out of it. The most votes win. */
export function guessSeparator(lines: readonly string[]): Separator {
  const totals = SEPARATORS.map(() => 0);
  for (const line of lines.filter((each) => each.trim() !== '').slice(0, SAMPLE_LINES)) {
    for (const [index, separator] of SEPARATORS.entries()) {
      const votes = votesFor(separator, line);
      totals[index] += votes;
      if (votes > 0) break;
    }
  }
  return SEPARATORS[totals.indexOf(Math.max(...totals))];
}

function votesFor(separator: Separator, line: string): number {
  const cells = line
    .slice(0, SAMPLE_CHARACTERS)
    .split(separator, MAX_COLUMNS)
    .map((cell) => cell.replaceAll('"', '').trim());
  if (cells.length > 1 && cells.some((cell) => NUMBER_WITH_SHORT_UNIT.test(cell))) return VOTES.number;
  return countKnownHeadings(cells) > 1 ? VOTES.headings : 0;
}

/** Parses the lines as CSV, and stops after `maxRows` rows. Empty lines and borders make no row. */
export function splitRows(lines: readonly string[], separator: Separator, maxRows: number): TextRow[] {
  const rows: TextRow[] = [];
  try {
    parse(lines.map((line) => tidyLine(line, separator)).join('\n'), {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      to: maxRows,
      on_record(record: string[], { lines: lastLine }) {
        // The parser gives the line on which a row ends, and a quoted cell may span several lines.
        const lineBreaks = record.reduce((count, cell) => count + cell.split('\n').length - 1, 0);
        const line = lastLine - lineBreaks;
        rows.push({ cells: tidyCells(record, separator), line, text: lines[line - 1], separator });
        return [];
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // With the relaxed options above, an unclosed quote is all that the parser refuses.
    const lastRowLine = rows.at(-1)?.line ?? 0;
    const quoteLine = lines.findIndex((line, index) => index >= lastRowLine && line.includes('"')) + 1;
    throw new LineError('a quote opens here and is not closed.', quoteLine);
  }
  return rows;
}

function tidyLine(line: string, separator: Separator): string {
  if (BORDER_LINE.test(line.replaceAll('""', ''))) return '';
  return separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
}

function tidyCells(record: readonly string[], separator: Separator): string[] {
  // The parser leaves the quotes on a cell that has spaces around it.
  const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/s, '$1'));
  if (separator === ' ') return nonEmpty(cells);
  // A Markdown table may set a cell in **bold** or as `code`.
  return separator === '|' ? cells.map((cell) => cell.replace(/^(\*\*|`)(.+)\1$/, '$2')) : cells;
}

/**
 * The ways in which a row can be split into cells, the likeliest first. There are several only if spaces or tabs are
 * the separator: "P1 6 ms" may be two cells or three, and two tabs may enclose an empty cell or only line things up.
 */
export function possibleSplits({ cells, text, separator }: TextRow): (readonly string[])[] {
  if (separator !== ' ' && separator !== '\t') return [cells];
  const words = separator === ' ' ? cells : text.trim().split(/\s+/);
  const commentStart = words.findIndex((word, index) => index > 1 && /^(#$|#\D|\/\/)/.test(word));
  const beforeComment = joinUnitsToNumbers(commentStart < 0 ? words : words.slice(0, commentStart));
  const atGaps = splitAtWideGaps(text);
  if (separator === '\t') return [cells, atGaps, beforeComment];
  return [beforeComment, joinUnitsToNumbers(words), ...(atGaps.length > 1 ? [atGaps] : [])];
}

/** A wide gap is a tab, or two spaces or more. */
export function splitAtWideGaps(line: string): string[] {
  return line.trim().split(/\s{2,}|\t/);
}

/** Turns the words "6" and "ms" into the one cell "6ms". */
function joinUnitsToNumbers(words: readonly string[]): string[] {
  const cells: string[] = [];
  for (const word of words) {
    if (isTimeUnit(word) && startsWithNumber(cells.at(-1) ?? '')) cells[cells.length - 1] += word;
    else cells.push(word);
  }
  return cells;
}
