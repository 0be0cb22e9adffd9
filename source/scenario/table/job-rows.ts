// Picks the jobs out of a parsed table, and gives each job's row exactly one cell for each column.
import { LineError } from '../../text/input-error.ts';
import { plural } from '../../text/words.ts';
import { tooManyJobsMessage } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import type { ParsedTable } from './find-headings.ts';
import { isSentence, splitOffFooters } from './footers.ts';
import { type InputRow, type InputTable, MAX_COLUMNS } from './input-table.ts';
import { cellsFor, shapeOfJobs } from './job-shape.ts';
import { remarksOnSkippedLines } from './skipped-lines.ts';
import { possibleSplits, SAMPLE_LINES, type TextRow } from './split-rows.ts';

/** Returns undefined if the text has neither headings nor a row of numbers. */
export function selectJobRows(parsed: ParsedTable): InputTable | undefined {
  const { headings, body } = parsed;
  if (!headings && body.length === 0) return undefined;
  // The top row sets the number of columns.
  const topRow = headings ?? { line: body[0].line, cells: possibleSplits(body[0])[0] };
  if (topRow.cells.length > MAX_COLUMNS)
    throw new LineError(`there are more than ${MAX_COLUMNS} columns.`, topRow.line);
  const { jobs, footers, remarks } = splitOffFooters(body, headings, topRow.cells.length);
  // Parsing stops soon after the limit, so in a very long body more jobs may follow what look like footers.
  if (jobs.length > MAX_JOBS || body.length > MAX_JOBS + SAMPLE_LINES)
    throw new LineError(tooManyJobsMessage(), body[MAX_JOBS].line);
  const rows = jobs.map((row) => fitToColumns(row, topRow, headings !== undefined));
  const shape = shapeOfJobs(jobs, headings, topRow.cells.length);
  return trimEmptyColumns({
    headings,
    rows,
    remarksOnLines: [...remarksOnSkippedLines(parsed, footers, shape), ...remarks],
    isCommaSeparated: body.at(0)?.separator === ',',
  });
}

/** A row with too few cells is refused, because a guess at which is missing could put a number in the wrong column. */
function fitToColumns(row: TextRow, topRow: InputRow, hasHeadings: boolean): InputRow {
  const columnCount = topRow.cells.length;
  if (isSentence(row, columnCount))
    throw new LineError('this line is not a job. Remove it, or start it with # as a comment.', row.line);
  const cells = cellsFor(row, columnCount);
  if (differsOnlyInPadding(cells, topRow))
    return { line: row.line, cells: topRow.cells.map((_, column) => cells[column] ?? '') };

  const expected = hasHeadings ? `the headings have ${columnCount}` : `line ${topRow.line} has ${columnCount}`;
  const separatorName = row.separator === ' ' ? 'space' : 'separator';
  const remedy =
    cells.length < columnCount ? 'Put - in an empty cell.' : `Put quotes around a cell with a ${separatorName} in it.`;
  throw new LineError(`this row has ${plural(cells.length, 'cell')}, and ${expected}. ${remedy}`, row.line);
}

/** Whether the cells reach the top row's last filled column, and any beyond the columns are empty or are a comment. */
function differsOnlyInPadding(cells: readonly string[], topRow: InputRow): boolean {
  const columnCount = topRow.cells.length;
  if (cells.length <= topRow.cells.findLastIndex((cell) => cell !== '')) return false;
  if (cells.slice(columnCount).every((cell) => cell === '')) return true;
  // A comment starts in the last column's cell or in the cell after it.
  return /(^|\s)#/.test(cells.slice(columnCount - 1, columnCount + 1).join(' '));
}

/** Removes empty columns from both sides. The outer bars of a Markdown table make them, as do spreadsheets' margins. */
function trimEmptyColumns(table: InputTable): InputTable {
  const { headings, rows } = table;
  const allRows = headings ? [headings, ...rows] : rows;
  const isUsed = allRows[0].cells.map((_, column) => allRows.some(({ cells }) => cells[column] !== ''));
  const trim = ({ cells, line }: InputRow): InputRow => ({
    line,
    cells: cells.slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1),
  });
  return { ...table, headings: headings && trim(headings), rows: rows.map(trim) };
}
