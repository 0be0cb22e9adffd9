// Tells a table's footers from its last jobs. A name is not enough for that, because a job may be named "sum" or
// "page". Each footer is given a reason, which the user is shown, so a reason must be true of the row.
import { quoted } from '../../text/printable.ts';
import { type InputRow, isBlank, nonEmpty, startsWithNumber } from './input-table.ts';
import { cellsFor, hasFraction, type JobShape, shapeOfJobs } from './job-shape.ts';
import { possibleSplits, type TextRow } from './split-rows.ts';
import { isSummaryOf, type Summary, summaryNamed, TOTAL } from './summaries.ts';

/** Checking a summary reads every job. So that reading stays linear, only this many rows are checked. */
const MAX_SUMMARIES = 20;

/** How a row starts if it is about the quantum: "Time quantum", "slice", "TQ", "q =", but not "slice-1". */
const QUANTUM_LABEL = /^(time[ _]?)?(quantum|slice|tq|q(?=\s*[=:]))(?![-.]?\w)|^quantum(?=-\d+$)/i;
/** What follows that label in a row that has nothing else but the quantum: "= 4", "(ms) 4" or "4 ms". */
const QUANTUM_VALUE = /^( ?\([^)]*\))?[ =:]*[\d.]+( ?\p{L}+)?$/u;
/** The name of a result of a run: "Average waiting time" or "Throughput". */
const RESULT_LABEL = /^(total|sum|average|avg|mean|(max|min)(imum)?)[.:]? +(wait|turn|resp|wt|tat)|^throughput\W*$/i;
/** The names that footers often have, and jobs seldom. "Max" is not here, because it is also a person's name. */
const FOOTER_LABEL = /^((totals?|sum|averages?|avg|mean)(\W+(time|burst|tickets|wait|turn|resp|wt|tat).*)?|page)\W*$/i;

export interface SkippedLine {
  readonly line: number;
  /** The words that follow "it" in a remark, such as "has no name". */
  readonly reason: string;
}

export const SETS_QUANTUM = 'sets a quantum';
export const UNLIKE_THE_JOBS = 'does not fill the columns as the jobs do';

/**
 * Divides the rows below the headings into the jobs and the footers that follow them. The first row is always a job.
 * `remarks` tells of each job that is named like a summary, since that row may be a total which is out of date.
 */
export function splitOffFooters(
  rows: readonly TextRow[],
  headings: InputRow | undefined,
  columnCount: number,
): { jobs: TextRow[]; footers: SkippedLine[]; remarks: string[] } {
  const firstInDoubt = startOfPossibleFooters(rows, shapeOfJobs(rows.slice(0, 1), headings, columnCount));
  const jobs = rows.slice(0, firstInDoubt);
  const shape = shapeOfJobs(jobs, headings, columnCount);
  const footers: SkippedLine[] = [];
  const remarks: string[] = [];
  for (const row of rows.slice(firstInDoubt)) {
    const reason =
      reasonToSkip(row, jobs, shape) ?? (footers.length > 0 ? totalsFootersToo(row, rows, shape) : undefined);
    if (reason) footers.push({ line: row.line, reason });
    else jobs.push(row);
    const summary = summaryNamed(labelOf(row, shape));
    if (summary && !reason) {
      const why = `It says ${quoted(labelOf(row, shape))}, but does not hold the ${summary.noun} of the rows above`;
      remarks.push(`line ${row.line} is read as a job. ${why}.`);
    }
  }
  return { jobs, footers, remarks };
}

/** Goes up from the last row, for as long as the rows' words allow them to be footers. */
function startOfPossibleFooters(rows: readonly TextRow[], shape: JobShape): number {
  let summaryCount = 0;
  const mayBeFooter = (row: TextRow): boolean => {
    if (isSentence(row, shape.columnCount)) return true;
    if (summaryOfRow(row, shape)) return ++summaryCount <= MAX_SUMMARIES;
    return row.cells[shape.nameColumn] === '' || hasFooterLabel(row, shape);
  };
  return rows.findLastIndex((row, index) => index === 0 || !mayBeFooter(row)) + 1;
}

/** Returns undefined if the row is a job after all. */
function reasonToSkip(row: TextRow, jobs: readonly TextRow[], shape: JobShape): string | undefined {
  if (setsQuantum(row, shape)) return SETS_QUANTUM;
  if (isSentence(row, shape.columnCount)) return UNLIKE_THE_JOBS;
  const summary = summaryOfRow(row, shape);
  // Without a label to say so, a row that only repeats the one job above it is no total.
  const mayBeSummary = summary && (jobs.length > 1 || summaryNamed(labelOf(row, shape)));
  if (mayBeSummary && isSummaryOf(summary, row, jobs, shape)) return `holds the ${summary.noun} of the rows above`;
  if (row.cells[shape.nameColumn] === '') return 'has no name';
  if (RESULT_LABEL.test(labelOf(row, shape)) && row.cells.filter(startsWithNumber).length === 1)
    return 'is named as a result of a run';
  return hasFooterLabel(row, shape) && !hasValuesOfJob(row, shape) ? UNLIKE_THE_JOBS : undefined;
}

/** A spreadsheet's SUM over a whole column takes in any footers above it. */
function totalsFootersToo(row: TextRow, rows: readonly TextRow[], shape: JobShape): string | undefined {
  const isTotal =
    summaryOfRow(row, shape) === TOTAL && isSummaryOf(TOTAL, row, rows.slice(0, rows.indexOf(row)), shape);
  return isTotal ? `holds the ${TOTAL.noun} of the rows above` : undefined;
}

/** The summary that a row's label names. Where groups name the rows, a row without a group may be a total. */
function summaryOfRow(row: TextRow, shape: JobShape): Summary | undefined {
  const { nameColumn, groupColumn } = shape;
  return summaryNamed(labelOf(row, shape)) ?? (nameColumn < 0 && row.cells[groupColumn] === '' ? TOTAL : undefined);
}

function hasFooterLabel(row: TextRow, shape: JobShape): boolean {
  const label = labelOf(row, shape);
  return FOOTER_LABEL.test(label) || RESULT_LABEL.test(label) || QUANTUM_LABEL.test(wordsOf(row));
}

/** Whether the row fits the columns, and has numbers where the jobs do. Like any job, it may leave some cells empty. */
function hasValuesOfJob(row: TextRow, shape: JobShape): boolean {
  const { columnCount, numberColumns, filledColumns, wholeColumns } = shape;
  const cells = cellsFor(row, columnCount);
  if (nonEmpty(cells).length > columnCount || filledColumns.some((column) => column >= cells.length)) return false;
  const given = numberColumns.filter((column) => !isBlank(cells[column] ?? ''));
  if (!given.every((column) => startsWithNumber(cells[column]))) return false;
  if (wholeColumns.some((column) => hasFraction(cells[column] ?? ''))) return false;
  if (filledColumns.every((column) => given.includes(column))) return given.length > 0 || nonEmpty(cells).length > 1;
  // In "Page,2,," the number belongs to the label beside it, and not to the heading above it.
  const labelColumn = cells.findIndex((cell) => cell !== '');
  return given.some((column) => column !== labelColumn + 1);
}

/** "Quantum,4" sets a quantum, and so does "Quantum for part b,4,,". A row such as "quantum,1,3" is a job. */
export function setsQuantum(row: TextRow, shape: JobShape): boolean {
  const words = wordsOf(row);
  if (!QUANTUM_LABEL.test(words) || !/\d/.test(words)) return false;
  return QUANTUM_VALUE.test(words.replace(QUANTUM_LABEL, '')) || !hasValuesOfJob(row, shape);
}

/** The cell that says what a row is. A footer may have its label at the left, although the names are elsewhere. */
function labelOf({ cells }: InputRow, { nameColumn }: JobShape): string {
  const firstText = cells.find((cell) => !isBlank(cell) && !startsWithNumber(cell)) ?? '';
  return FOOTER_LABEL.test(firstText) || RESULT_LABEL.test(firstText) ? firstText : cells[nameColumn] || firstText;
}

function wordsOf({ cells }: InputRow): string {
  return nonEmpty(cells).join(' ');
}

/** "Source: lecture 3" is a sentence. "Web Browser 1 3" is not, because a row with two numbers may be a job. */
export function isSentence(row: TextRow, columnCount: number): boolean {
  const cells = nonEmpty(row.cells);
  const words = cells.join(' ').split(/[\s,;|]+|(?<=[=:])/);
  if (columnCount === 1 || words.length === 1 || words.filter(startsWithNumber).length > 1) return false;
  if (row.separator !== ' ') return cells.length === 1;
  return !startsWithNumber(cells[1] ?? '') && !possibleSplits(row).some((split) => split.length === columnCount);
}
