// What the rows of a table's jobs look like: how many cells they have, and where their numbers are. A footer, a title
// or a comment is held against this shape, to see whether it could be a job too.
import { NUMBER_WITH_COMMAS } from '../read-values.ts';
import { type InputRow, isBlank, nonEmpty, startsWithNumber } from './input-table.ts';
import { keyOfHeading, meaningOfHeading, nameColumnOf } from './known-headings.ts';
import { possibleSplits, SAMPLE_LINES, type TextRow } from './split-rows.ts';

export interface JobShape {
  readonly columnCount: number;
  /** The list is empty if the table has no headings. */
  readonly headings: readonly string[];
  /** These two are -1 if no heading marks such a column. */
  readonly nameColumn: number;
  readonly groupColumn: number;
  /** The columns that may give a job a number. Names and answers, such as the waiting time, are not among them. */
  readonly numberColumns: readonly number[];
  /** The `numberColumns` that no job leaves empty. */
  readonly filledColumns: readonly number[];
  /** The `numberColumns` in which no job has a fraction. */
  readonly wholeColumns: readonly number[];
}

export function shapeOfJobs(jobs: readonly TextRow[], headingRow: InputRow | undefined, columnCount: number): JobShape {
  const headings = headingRow?.cells ?? [];
  const sample = jobs.slice(0, SAMPLE_LINES).map((row) => cellsFor(row, columnCount));
  const hasNumberIn = (column: number) => (cells: readonly string[]) => startsWithNumber(cells[column] ?? '');
  const mayGiveNumber = (column: number): boolean => {
    // Without headings, numbers in the first column may be the jobs' names.
    if (!headingRow) return (column > 0 || columnCount === 1) && sample.some(hasNumberIn(column));
    const meaning = meaningOfHeading(headings[column]);
    if (meaning?.kind === 'key') return meaning.key !== 'name' && meaning.key !== 'group';
    return meaning?.kind !== 'result' && sample.some(hasNumberIn(column));
  };
  const numberColumns = [...Array(columnCount).keys()].filter(mayGiveNumber);
  return {
    columnCount,
    headings,
    nameColumn: nameColumnOf(headings),
    groupColumn: headings.findIndex((heading) => keyOfHeading(heading) === 'group'),
    numberColumns,
    filledColumns: numberColumns.filter((column) => sample.every(hasNumberIn(column))),
    wholeColumns: numberColumns.filter((column) => !sample.some((cells) => hasFraction(cells[column] ?? ''))),
  };
}

/** Matches "2.5" and "2,5", but not "2.0", "1,024" or a number with a unit. */
export function hasFraction(cell: string): boolean {
  return /^\d*[.,]0*[1-9]\d*$/.test(cell) && !NUMBER_WITH_COMMAS.test(cell);
}

/** The split of the row that has a cell for each column or, if there is none, the likeliest split. */
export function cellsFor(row: TextRow, columnCount: number): readonly string[] {
  const splits = possibleSplits(row);
  return splits.find((split) => split.length === columnCount) ?? splits[0];
}

/** Whether more of the row's cells are like a job's than are not. A row with a slip may still be meant as a job. */
export function resemblesJob(row: TextRow, { columnCount, numberColumns }: JobShape): boolean {
  const cells = cellsFor(row, columnCount);
  if (numberColumns.length === 0) return cells.length === columnCount && nonEmpty(cells).length > 1;
  // An empty cell is no evidence either way, because a spreadsheet pads titles and comments with empty cells.
  const given = numberColumns.filter((column) => cells[column] !== '').map((column) => cells.at(column));
  const likeCount = given.filter((cell) => cell !== undefined && (startsWithNumber(cell) || isBlank(cell))).length;
  const extraCount = nonEmpty(cells.slice(columnCount)).length;
  return likeCount > given.length - likeCount + extraCount;
}
