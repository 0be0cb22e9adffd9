// Splits the lines of a table into rows of cells. A cell in quotes may hold separators, and may span several lines.
import { CsvError, type Options, parse } from 'csv-parse/sync';
import { LineError } from '../../text/input-error.ts';
import { isTimeUnit } from '../read-values.ts';
import { type InputRow, nonEmpty, startsWithNumber } from './input-table.ts';

/** In order of preference, for a line that more than one of them would split. */
export const SEPARATORS = ['\t', ';', '|', '│', ',', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];

/** How many lines from the top of a file are examined to guess its kind, its separator and its headings. */
export const SAMPLE_LINES = 200;

/** A line that starts with "#" or "//". A line such as "#1,5" does not match, because "#1" may be a job's name. */
export const UNQUOTED_COMMENT = /^[^\S\n]*(?:\/\/|#(?!\d+(?:[\t,;|]| +\d)))/;
/**
 * Only the parser knows whether a line is inside a quoted cell, but the parser takes just one sign for comments. So
 * this character, which no text file has, is put before each line that would be a comment outside quotes.
 */
const COMMENT_MARK = '\0';
/** A line with nothing but separators or the characters of a drawn border, such as "+---+---+", "####" or ",,,". */
const BORDER_LINE = /^[\s,;|+:=~`*_#\u2500-\u257f-]*$/;

/** With these options, a quote that is never closed is all that the parser refuses. */
const CSV_OPTIONS: Options = {
  record_delimiter: '\n',
  comment: COMMENT_MARK,
  comment_no_infix: true,
  ltrim: true,
  relax_column_count: true,
  relax_quotes: true,
  skip_empty_lines: true,
  skip_records_with_empty_values: true,
};

/** A row that keeps what it was split from, so that it can be split again in another way. */
export interface TextRow extends InputRow {
  /** The line on which the row starts. */
  readonly text: string;
  /** The row's other lines, if a quoted cell spans several. */
  readonly laterLines: readonly string[];
  readonly separator: Separator;
}

/**
 * Parses the lines as CSV, and stops after `maxRows` rows. Empty lines and borders make no row. A comment without
 * quotes around it makes a row of one cell, and does not count towards `maxRows`.
 */
export function splitRows(lines: readonly string[], separator: Separator, maxRows: number): TextRow[] {
  const marked = lines.map((line) => {
    const tidied = tidyLine(line, separator);
    return UNQUOTED_COMMENT.test(tidied) ? COMMENT_MARK + tidied : tidied;
  });
  const rows: TextRow[] = [];
  let linesRead = 0;
  const addRow = (cells: string[], line: number, lastLine: number): void => {
    rows.push({ cells, line, text: lines[line - 1], laterLines: lines.slice(line, lastLine), separator });
    linesRead = lastLine;
  };
  const addCommentsBefore = (end: number): void => {
    for (let line = linesRead + 1; line < end; line++)
      if (marked[line - 1].startsWith(COMMENT_MARK)) addRow([lines[line - 1].trim()], line, line);
  };
  const parseUnreadLines = (ltrim: boolean): boolean => {
    const text = '\n'.repeat(linesRead) + marked.slice(linesRead).join('\n');
    const onRecord = (record: string[], { lines: lastLine }: { lines: number }): undefined => {
      // The parser gives the line on which a row ends, and a quoted cell may span several lines.
      const line = lastLine - record.reduce((count, cell) => count + cell.split('\n').length - 1, 0);
      addCommentsBefore(line);
      addRow(tidyCells(record, separator), line, lastLine);
    };
    return parseCsv(text, { delimiter: separator, ltrim, to: maxRows, on_record: onRecord }) !== undefined;
  };
  // A quote after a space opens a cell. If nothing closes that cell, the quote is tried as plain text, as in `B, 3, "`.
  if (!parseUnreadLines(true) && !parseUnreadLines(false)) {
    const hasQuote = (line: string): boolean => line.includes('"') && !line.startsWith(COMMENT_MARK);
    const quoteLine = marked.findIndex((line, index) => index >= linesRead && hasQuote(line)) + 1;
    throw new LineError('a quote opens here and is not closed.', quoteLine);
  }
  addCommentsBefore(lines.length + 1);
  return rows;
}

/** Splits one line as if it were a whole row, even if it is a comment or a part of a quoted cell. */
export function splitLine(text: string, line: number, separator: Separator): TextRow {
  const tidied = tidyLine(text, separator);
  // Starting the parser for each line is slow, and is needed only if a separator stands between quotes.
  const betweenQuotes = tidied.slice(tidied.indexOf('"') + 1, Math.max(0, tidied.lastIndexOf('"')));
  const records = betweenQuotes.includes(separator) ? parseCsv(tidied, { delimiter: separator }) : undefined;
  const record = records?.at(0) ?? tidied.replaceAll('"', '').split(separator);
  return { cells: tidyCells(record, separator), line, text, laterLines: [], separator };
}

/** Returns undefined if a quote is not closed. */
function parseCsv(text: string, options: Options): string[][] | undefined {
  try {
    return parse(text, { ...CSV_OPTIONS, ...options });
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function tidyLine(line: string, separator: Separator): string {
  if (BORDER_LINE.test(line.replaceAll('""', ''))) return '';
  return separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line;
}

function tidyCells(record: readonly string[], separator: Separator): string[] {
  // The parser leaves the quotes on a cell that has spaces around it.
  const cells = record.map((cell) =>
    cell
      .replaceAll(COMMENT_MARK, '')
      .trim()
      .replace(/^"(.*)"$/s, '$1'),
  );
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
