// Reads a table of jobs, as a course or a textbook gives one, into a scenario. The steps are:
//
//   1. Guess the separator, and split the lines into rows.          guess-separator.ts, split-rows.ts
//   2. Set the comments aside.                                      comments.ts
//   3. Find the headings, which titles may come before.             find-headings.ts
//   4. Cut off the footers, and fit each other row to the columns.  job-rows.ts, footers.ts
//   5. Decide which key of a job each column gives.                 column-keys.ts
//   6. Read each row as a job, with the schema of a scenario file. read-rows.ts
//   7. Tell the user what was skipped or assumed.
//
// `parseTable` does steps 1 to 3, which show whether the text is a table at all. `selectJobRows` does step 4, and
// `readTable` does the rest. A JSON or YAML list of objects needs no splitting, so it starts at step 5.
import { LineError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { listInWords } from '../../text/words.ts';
import { tooManyJobsMessage } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import { msPerUnit } from '../read-values.ts';
import type { Scenario } from '../scenario.ts';
import { keysFromFlag, keysFromHeadings } from './column-keys.ts';
import { looksLikeComment, splitOffComments } from './comments.ts';
import { type ParsedTable, splitAtHeadings } from './find-headings.ts';
import { guessSeparator } from './guess-separator.ts';
import { type InputTable, isBlank } from './input-table.ts';
import { type ColumnKeys, isTimeKey } from './known-headings.ts';
import { readRows, unitsOfColumns } from './read-rows.ts';
import { SAMPLE_LINES, splitRows } from './split-rows.ts';

/** Parsing stops here. This leaves room for titles and footers, and still shows when there are too many jobs. */
const MAX_ROWS = MAX_JOBS + 3 * SAMPLE_LINES;

export function parseTable(source: string): ParsedTable {
  const lines = source.split('\n');
  const rows = splitRows(lines, guessSeparator(source), MAX_ROWS + lines.filter(looksLikeComment).length);
  return splitAtHeadings(splitOffComments(rows), lines);
}

/** `columnsFlag` is the text of `--columns`. If it is given, it overrides the headings. */
export function readTable(table: InputTable, columnsFlag?: string): { scenario: Scenario; remarks: string[] } {
  const { headings, rows } = table;
  if (rows.length === 0) throw new LineError('this table has no jobs. Add a row for each.', headings?.line ?? 1);
  if (rows.length > MAX_JOBS) throw new LineError(tooManyJobsMessage(), rows[MAX_JOBS].line);
  const keys = columnsFlag === undefined ? keysFromHeadings(table) : keysFromFlag(columnsFlag, table);
  return { scenario: readRows(table, keys), remarks: remarksOnTable(table, keys, columnsFlag !== undefined) };
}

/** What was left out of the table, or was read in a way that its author may not expect. */
function remarksOnTable(table: InputTable, keys: ColumnKeys, hasColumnsFlag: boolean): string[] {
  const { headings, rows, remarksOnLines } = table;
  const columns = [...keys.keys()];
  const units = unitsOfColumns(table, keys);
  const titleOf = (column: number): string =>
    headings?.cells[column] ? quoted(headings.cells[column]) : String(column + 1);
  const remarks: string[] = [];

  // A user who gave --columns has chosen which columns to skip, and need not be told.
  const unused = columns.filter((column) => !keys[column] && rows.some(({ cells }) => !isBlank(cells[column])));
  if (unused.length > 0 && !hasColumnsFlag) {
    const which = `${unused.length > 1 ? 'columns' : 'column'} ${listInWords(unused.map(titleOf))}`;
    const arrivals = keys.includes('arrive') ? '' : ', and every job arrives at 0';
    remarks.push(`skipped ${which}${arrivals}. To use one, give --columns.`);
  }

  remarks.push(...remarksOnLines);

  const notInMs = units.findIndex((unit) => unit !== undefined && msPerUnit(unit) !== 1);
  const unitless = columns.find(
    (column) => isTimeKey(keys[column]) && !units[column] && rows.some(({ cells }) => Number(cells[column]) > 0),
  );
  if (notInMs >= 0 && unitless !== undefined)
    remarks.push(`column ${titleOf(unitless)} has no unit, so it is in ms, unlike ${titleOf(notInMs)}.`);

  // Many exercises start with the number of jobs. In a table of one column, that line looks like any job.
  if (!headings && keys.length === 1 && Number(rows[0].cells[0]) === rows.length - 1)
    remarks.push(`line ${rows[0].line} is read as a job. If it counts the jobs, remove it.`);
  return remarks;
}
