// Finds where a table starts in a text file: at its headings or, if it has none, at its first row of numbers.
import { isTimeUnit } from '../read-values.ts';
import { type RowsAndComments, uncommented } from './comments.ts';
import { type InputRow, MAX_COLUMNS, nonEmpty, startsWithNumber } from './input-table.ts';
import { countKnownHeadings, keyOfHeading, meaningOfHeading, nameColumnOf } from './known-headings.ts';
import { possibleSplits, SAMPLE_LINES, splitAtWideGaps, splitLine, type TextRow } from './split-rows.ts';

const MAX_WORDS_IN_HEADING = 5;

export interface ParsedTable extends RowsAndComments {
  /** The lines of the file as they were written, comments included. */
  readonly lines: readonly string[];
  /** The rows before the table starts, such as titles. */
  readonly titles: readonly TextRow[];
  readonly headings: InputRow | undefined;
  /** The rows from the first job on, footers included. */
  readonly body: readonly TextRow[];
}

/** A row that may be the headings. */
interface Candidate extends InputRow {
  /** Whether it has a known heading, and as many cells as the row below it. */
  readonly fitsNextRow: boolean;
}

export function splitAtHeadings({ rows, comments }: RowsAndComments, lines: readonly string[]): ParsedTable {
  const headings = headingsAmongRows(rows) ?? headingsInComment(rows, comments);
  const startLine = (headings ?? firstRowOfNumbers(rows))?.line ?? Infinity;
  const titles = rows.filter(({ line }) => line < startLine);
  const body = rows.filter(({ line }) => (headings ? line > startLine : line >= startLine));
  if (headings && body.length > 0 && isRowOfUnits(body[0], headings))
    return { lines, rows, comments, titles, headings: appendUnits(headings, body[0]), body: body.slice(1) };
  return { lines, rows, comments, titles, headings, body };
}

/** A title may have known words in it too, so the best candidate is a row that has numbers right under it. */
function headingsAmongRows(rows: readonly TextRow[]): InputRow | undefined {
  const candidates = rows.slice(0, SAMPLE_LINES).map((row, index) => {
    const next = rows.at(index + 1);
    const headings = splitAsHeadings(row, next);
    const isAboveHeadings = next !== undefined && countKnownHeadings(next.cells) > 1;
    const knownCount = isAboveHeadings ? 0 : countKnownHeadings(headings.cells);
    return { headings, knownCount, isAboveNumbers: headings.fitsNextRow && next?.cells.some(startsWithNumber) };
  });
  const best =
    candidates.find(({ knownCount, isAboveNumbers }) => isAboveNumbers && knownCount > 1) ??
    candidates.find(({ knownCount }) => knownCount > 1) ??
    candidates.find(({ knownCount, isAboveNumbers }) => isAboveNumbers && knownCount > 0);
  return best?.headings;
}

/** A comment before the jobs may hold the headings, as in "# pid arrival burst". The nearest such comment counts. */
function headingsInComment(rows: readonly TextRow[], comments: readonly TextRow[]): InputRow | undefined {
  const firstJob = firstRowOfNumbers(rows) ?? rows.at(0);
  if (!firstJob) return undefined;
  const { separator } = firstJob;
  return (
    comments
      .filter(({ line }) => line < firstJob.line)
      .slice(-SAMPLE_LINES)
      .reverse()
      // The line is tried whole first, because "#" may itself be the first heading.
      .flatMap((comment) => [splitLine(comment.text, comment.line, separator), uncommented(comment)])
      .map((row) => splitAsHeadings(row, firstJob))
      // Any sentence splits at spaces, so with that separator every cell must be a known heading.
      .find(
        ({ cells, fitsNextRow }) => fitsNextRow && countKnownHeadings(cells) >= (separator === ' ' ? cells.length : 2),
      )
  );
}

/** The first row that looks like a job. A title may have a number too, but not the shape of a job's row. */
function firstRowOfNumbers(rows: readonly TextRow[]): TextRow | undefined {
  const sample = rows.slice(0, SAMPLE_LINES).map((row) => {
    const cells = nonEmpty(possibleSplits(row)[0]);
    return { row, cellCount: cells.length, numberCount: cells.filter(startsWithNumber).length };
  });
  // The last of the rows that have the most numbers shows how many cells a job has.
  const mostNumbers = Math.max(1, ...sample.map(({ numberCount }) => numberCount));
  const usualCellCount = sample.findLast(({ numberCount }) => numberCount === mostNumbers)?.cellCount;
  return sample.find(({ row, cellCount, numberCount }) => {
    if (cellCount === usualCellCount) return numberCount >= 1;
    // Spaces split a title such as "Lab 3" into cells too, so there one number is not enough.
    return cellCount > 1 && numberCount >= (row.separator === ' ' ? 2 : 1);
  })?.row;
}

/** Splits a row so that it fits the row below. If no split fits, takes the split with the most known headings. */
function splitAsHeadings(row: TextRow, next: TextRow | undefined): Candidate {
  const splits = possibleHeadingSplits(row);
  for (const { length } of next ? possibleSplits(next) : []) {
    const cells = splits.find((split) => split.length === length && countKnownHeadings(split) > 0);
    if (cells) return { cells, line: row.line, fitsNextRow: true };
  }
  const cells = splits.reduce((best, split) => (countKnownHeadings(split) > countKnownHeadings(best) ? split : best));
  return { cells, line: row.line, fitsNextRow: false };
}

/** As `possibleSplits`, but for headings, which often have spaces inside them. */
function possibleHeadingSplits(row: TextRow): (readonly string[])[] {
  const { cells, text, separator } = row;
  if (separator === '\t') {
    // Two tabs between headings are only there to line the headings up, and do not enclose an empty heading.
    const hasDoubleTab = /\S\t\t+\S/.test(text);
    return hasDoubleTab ? [splitAtWideGaps(text)] : [cells, splitAtWideGaps(text)];
  }
  if (separator !== ' ' || text.includes('"')) return [cells];
  const atGaps = splitAtWideGaps(text);
  const isTooLong = cells.length > MAX_WORDS_IN_HEADING * MAX_COLUMNS;
  const grouped = isTooLong ? cells : atGaps.flatMap((part) => groupIntoHeadings(part.split(' ')));
  // In "Job Arrival Time", "Time" may be a heading of its own for the work, but not if another heading gives the work.
  const hasWork = grouped.slice(0, MAX_COLUMNS).some((heading) => keyOfHeading(heading) === 'work');
  return hasWork && /\btime\b/i.test(text) ? [atGaps, grouped] : [atGaps, grouped, cells];
}

/** Makes two headings of "Process ID Arrival Time (ms)". Each takes as many words as still make a known heading. */
function groupIntoHeadings(words: readonly string[]): string[] {
  const headings: string[] = [];
  for (let start = 0; start < words.length; ) {
    const phraseOf = (length: number): string => words.slice(start, start + length).join(' ');
    // At the start of "Job Arrival", "Job" heads the names, although "Job Arrival" would be a known heading too.
    const mustBeName = start === 0 && keyOfHeading(words[0]) === 'name';
    const isHeading = (phrase: string): boolean => {
      if (/[)\]]./.test(phrase)) return false; // A closing bracket ends a heading.
      return mustBeName ? keyOfHeading(phrase) === 'name' : meaningOfHeading(phrase) !== undefined;
    };
    let length = Math.min(MAX_WORDS_IN_HEADING, words.length - start);
    while (length > 1 && !isHeading(phraseOf(length))) length--;
    headings.push(phraseOf(length));
    start += length;
  }
  return headings;
}

/** A row such as ",(s),ms," gives the units of the headings above it, provided that it has a cell for each heading. */
function isRowOfUnits({ cells }: InputRow, headings: InputRow): boolean {
  const isUnit = (cell: string): boolean =>
    isTimeUnit(cell.replace(/^[([]|[)\]]$/g, '')) || /^(-|[([].*[)\]])$/.test(cell);
  // A name has no unit, so "S,," is a job named S.
  const hasName = isTimeUnit(cells[nameColumnOf(headings.cells)] ?? '');
  return cells.length === headings.cells.length && nonEmpty(cells).every(isUnit) && !hasName;
}

/** Turns "Burst" above "ms" into "Burst (ms)". A dash stands for no unit. */
function appendUnits(headings: InputRow, units: InputRow): InputRow {
  const bracketed = units.cells.map((unit) => unit.replace(/^([^([].*)/, '($1)').replace('(-)', ''));
  return { line: headings.line, cells: headings.cells.map((cell, column) => `${cell} ${bracketed[column]}`.trim()) };
}
