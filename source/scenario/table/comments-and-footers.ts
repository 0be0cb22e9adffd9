// The rules that tell a table's comments and footers from its jobs. They apply at two different times:
// - Comments are found in the raw lines, before the text is split into cells. So those rules know nothing of quotes.
// - Footers are found in the rows, after the headings are known.
import { type InputRow, nonEmpty, startsWithNumber } from './input-table.ts';
import { keyOfHeading } from './known-headings.ts';
import { possibleSplits, type TextRow } from './split-rows.ts';

/** A spreadsheet may have put a quote in front of the comment's sign. */
const COMMENT = /^\s*"?(#|\/\/)/;
/** A row whose first cell is a number, with or without a "#" before it. */
const NUMBERED_ROW = /^\s*"?#?\d+(["\t,;|]| +\d)/;
/** How a row starts if it sets the quantum: "Time quantum", "slice", "TQ", "q =". */
const QUANTUM_LABEL = /^(time[ _]?)?(quantum|slice|t?q(?=\s*[=:]))\b|^tq\b/i;
/** The first cell of a row that sums up the jobs or ends a page: "Total", "Average waiting time", "Page". */
const SUMMARY_LABEL =
  /^((totals?|sum|averages?|avg|mean)(\W+(time|burst|tickets|wait|turn|resp|wt|tat).*)?|page|throughput)\W*$/i;

export function looksLikeComment(line: string): boolean {
  return COMMENT.test(line);
}

/**
 * Replaces each comment with an empty line, so that the other lines keep their numbers. A row such as "#1,5" is a job
 * named "#1", unless other rows start with plain numbers. In that case it is job 1, commented out.
 */
export function blankOutComments(lines: readonly string[]): string[] {
  const hasPlainNumbers = lines.some((line) => !looksLikeComment(line) && NUMBERED_ROW.test(line));
  const isComment = (line: string): boolean => looksLikeComment(line) && (hasPlainNumbers || !NUMBERED_ROW.test(line));
  return lines.map((line) => (isComment(line) ? '' : line));
}

/**
 * Divides the rows below the headings into the jobs and the footers that follow them. The first row is always a job.
 * `topRow` has a cell for each column: it is the headings or, if there are none, the first job.
 */
export function splitOffFooters(rows: readonly TextRow[], topRow: InputRow): { jobs: TextRow[]; footers: TextRow[] } {
  const jobCount = rows.findLastIndex((row, index) => index === 0 || !looksLikeFooter(row, topRow)) + 1;
  return { jobs: rows.slice(0, jobCount), footers: rows.slice(jobCount) };
}

/** A footer is a summary, a setting of the quantum, a row without a name, or a sentence. */
function looksLikeFooter(row: TextRow, topRow: InputRow): boolean {
  const [firstCell] = nonEmpty(row.cells);
  const nameColumn = topRow.cells.findIndex((heading) => keyOfHeading(heading) === 'name');
  return (
    SUMMARY_LABEL.test(firstCell) ||
    hasQuantumLabel(row) ||
    row.cells[nameColumn] === '' ||
    isSentence(row, topRow.cells.length)
  );
}

export function setsQuantum(row: InputRow): boolean {
  return hasQuantumLabel(row) && row.cells.some((cell) => /\d/.test(cell));
}

function hasQuantumLabel({ cells }: InputRow): boolean {
  return QUANTUM_LABEL.test(nonEmpty(cells).join(' '));
}

/** "Source: lecture 3" is a sentence. "Web Browser 1 3" is not, because a row with two numbers may be a job. */
export function isSentence(row: TextRow, columnCount: number): boolean {
  const cells = nonEmpty(row.cells);
  const words = cells.join(' ').split(/[\s,;|]+|(?<=[=:])/);
  if (columnCount === 1 || words.length === 1 || words.filter(startsWithNumber).length > 1) return false;
  if (row.separator !== ' ') return cells.length === 1;
  return !startsWithNumber(cells[1] ?? '') && !possibleSplits(row).some((split) => split.length === columnCount);
}
