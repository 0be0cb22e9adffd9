// Checks whether a row such as "Total" or "Max" really sums up the rows above it, by working its numbers out again.
import { InputError } from '../../text/input-error.ts';
import { median } from '../../text/numbers.ts';
import { readIfNumber, withDefaultUnit } from '../read-values.ts';
import { startsWithNumber, withoutComment } from './input-table.ts';
import { cellsFor, type JobShape } from './job-shape.ts';
import { keyOfHeading, meaningOfHeading, unitOfHeading } from './known-headings.ts';
import type { TextRow } from './split-rows.ts';

export interface Summary {
  /** What a remark calls the summary. */
  readonly noun: string;
  /** A pattern for what a table calls the summary. */
  readonly labels: string;
  /** Works the summary out from a column's numbers, of which there is at least one. */
  readonly of: (values: readonly number[]) => number;
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const TOTAL: Summary = { noun: 'total', labels: '(grand |sub)?totals?|sum', of: sum };
const SUMMARIES: readonly Summary[] = [
  TOTAL,
  { noun: 'average', labels: 'averages?|avg|mean', of: (values) => sum(values) / values.length },
  { noun: 'maximum', labels: 'max|maximum', of: (values) => values.reduce((a, b) => Math.max(a, b)) },
  { noun: 'minimum', labels: 'min|minimum', of: (values) => values.reduce((a, b) => Math.min(a, b)) },
  { noun: 'median', labels: 'median', of: median },
  { noun: 'count', labels: 'count', of: (values) => values.length },
];
/** A label may go on to say what it sums up, as in "Total burst time" or "Average (ms)". */
const LABEL_ENDING = String.raw`(\W+(time|burst|tickets|wait|turn|resp|wt|tat).*| ?\(.*|\W*)`;
const LABELS = SUMMARIES.map(({ labels }) => new RegExp(`^(${labels})${LABEL_ENDING}$`, 'i'));

export function summaryNamed(label: string): Summary | undefined {
  return SUMMARIES.find((_, index) => LABELS[index].test(label));
}

/** Whether each number of the row that matters is this summary of the jobs' numbers above it. */
export function isSummaryOf(summary: Summary, row: TextRow, jobs: readonly TextRow[], shape: JobShape): boolean {
  const cells = cellsFor(row, shape.columnCount);
  const isExcused = (column: number): boolean =>
    summary === TOTAL && isFiller(cells[column], shape.headings[column] ?? '');
  const columns = columnsToCheck(cells, shape).filter((column) => !isExcused(column));
  const jobCells = jobs.map((job) => cellsFor(job, shape.columnCount));
  const isRight = (column: number): boolean => {
    const unit = unitOfHeading(shape.headings[column] ?? '');
    // As in a spreadsheet, an empty cell is left out of an average.
    const values = jobCells.flatMap((each) => numberIn(spellingsOf(each[column] ?? '', unit)[0]) ?? []);
    // Percentages that were rounded add up to 100 only roughly.
    if (summary === TOTAL && /^100 ?%$/.test(cells[column])) return Math.abs(sum(values) - 100) <= values.length;
    return values.length > 0 && spellingsOf(cells[column], unit).some((text) => isRounded(text, summary.of(values)));
  };
  return columns.length > 0 && columns.every(isRight);
}

/**
 * The known columns decide, if the row has a number in any of them. Other columns are less sure: a row of totals often
 * has the average under "Waiting time".
 */
function columnsToCheck(cells: readonly string[], { headings, numberColumns }: JobShape): number[] {
  const withNumbers = [...cells.keys()].filter((column) => startsWithNumber(cells[column]));
  const inputs = withNumbers.filter((column) => numberColumns.includes(column));
  const known = inputs.filter((column) => meaningOfHeading(headings[column] ?? '') !== undefined);
  return [known, inputs].find((columns) => columns.length > 0) ?? withNumbers;
}

/** Arrivals have no useful total, so a row of totals may have a 0 there, or a remark such as "3 jobs". */
function isFiller(cell: string, heading: string): boolean {
  return keyOfHeading(heading) === 'arrive' && !numberIn(spellingsOf(cell, undefined).at(-1) ?? '');
}

/** The cell as a plain number with its unit. A comma may set off thousands or decimals, so there are two spellings. */
function spellingsOf(cell: string, unit: string | undefined): string[] {
  const text = withDefaultUnit(withoutComment(cell).replace(/ ?%$/, ''), unit);
  return [text.replace(/,(?=\d{3}(?!\d))/g, ''), text.replace(',', '.')];
}

/** Whether the text is the value, to as many decimals as the text has. 2.67 and 2.66 both pass for 8 / 3. */
function isRounded(text: string, value: number): boolean {
  const written = numberIn(text);
  if (written === undefined) return false;
  // "2.67 s" becomes "0.01 s", which is what the last digit is worth.
  const lastDigit = numberIn(text.replace(/\d/g, '0').replace(/0(?=\D*$)/, '1')) ?? 0;
  const error = Math.abs(written - value) / Math.abs(lastDigit || 1);
  return text.includes('.') ? error < 0.999 : error <= 0.5;
}

function numberIn(text: string): number | undefined {
  try {
    // "4.000" would be refused as ambiguous, but an average is often written so. One more zero settles the doubt.
    return readIfNumber(text.replace(/\.000(?!\d)/, '.0000'));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
