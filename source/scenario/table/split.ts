// From text to rows of cells.
import { CsvError, parse } from 'csv-parse/sync';
import { LineProblem } from '../../text/input-error.ts';
import { meaningOf } from './headings.ts';
import type { Row } from './types.ts';

/** A line that two of them would split goes to the first. */
const SEPARATORS = ['\t', ';', '|', '│', ',', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];

/** How many lines are looked at to find the separator and the headings. */
export const SIGHT = 200;
export const MAX_COLUMNS = 100;

const COMMENT = /^\s*"?(#|\/\/)/;
const NUMBERED_ROW = /^\s*"?#?\d+(["\t,;|]| +\d)/;
/** A rule, or a row with nothing in it. */
const RULE = /^[\s,;|+:=~`*_\u2500-\u257f-]*$/;

export function isComment(line: string): boolean {
  return COMMENT.test(line);
}

/** The lines, with the comments blank. "#1" is a name, unless other rows go by plain numbers. */
export function withoutComments(lines: readonly string[]): string[] {
  const hasPlainNumbers = lines.some((line) => !isComment(line) && NUMBERED_ROW.test(line));
  return lines.map((line) => (isComment(line) && (hasPlainNumbers || !NUMBERED_ROW.test(line)) ? '' : line));
}

/** How many of a row's cells are known headings. None are, beside a plain number. */
export function countKnown(cells: readonly string[]): number {
  return cells.some((cell) => /^[-+−]?[\d.,]*\d$/.test(cell))
    ? 0
    : cells.slice(0, MAX_COLUMNS + 1).filter(meaningOf).length;
}

/** Each line with headings or numbers in it has a vote. Titles have numbers too, so headings count for more. */
export function separatorOf(lines: readonly string[]): Separator {
  const votes = new Map<Separator, number>(SEPARATORS.map((separator) => [separator, 0]));
  const content = lines.filter((line) => line.trim() !== '').slice(0, SIGHT);
  for (const line of content) {
    for (const [separator, count] of votes) {
      const cells = line
        .slice(0, 2000)
        .split(separator, MAX_COLUMNS)
        .map((cell) => cell.replaceAll('"', '').trim());
      const hasNumber = cells.length > 1 && cells.some((cell) => /^[-+−]?[\d.,]*\d ?\p{L}{0,3}$/u.test(cell));
      const vote = hasNumber ? 1 : countKnown(cells) > 1 ? 10 : 0;
      votes.set(separator, count + vote);
      if (vote > 0) break;
    }
  }
  return [...votes].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** The first `most` rows that have something in them. Rules are left out. */
export function splitRows(lines: readonly string[], separator: Separator, most: number): Row[] {
  const text = lines
    .map((line) =>
      RULE.test(line.replaceAll('""', '')) ? '' : separator === ' ' ? line.trim().replace(/\s+/g, ' ') : line,
    )
    .join('\n');
  const rows: Row[] = [];
  try {
    parse(text, {
      delimiter: separator,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      to: most,
      on_record(record: string[], { lines: line }) {
        const breaks = record.reduce((count, cell) => count + cell.split('\n').length - 1, 0);
        rows.push({ cells: tidy(record, separator), line: line - breaks });
        return [];
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const opened = lines.findIndex((line, index) => index >= (rows.at(-1)?.line ?? 0) && line.includes('"'));
    throw new LineProblem('a quote opens here and is not closed.', opened + 1);
  }
  return rows;
}

function tidy(record: readonly string[], separator: Separator): string[] {
  // The parser leaves the quotes of a cell that has spaces around it.
  const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$/s, '$1'));
  if (separator === ' ') return cells.filter((cell) => cell !== '');
  return separator === '|' ? cells.map((cell) => cell.replace(/^(\*\*|`)(.+)\1$/, '$2')) : cells;
}
