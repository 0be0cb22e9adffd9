// Reads a table of jobs, as a course or a textbook gives one, into a scenario. The steps are:
//
//   1. Blank out the comments.                                      comments-and-footers.ts
//   2. Guess the separator, and split the lines into rows.          split-rows.ts
//   3. Find the headings, which titles may come before.             find-headings.ts
//   4. Cut off the footers, and fit each other row to the columns.  job-rows.ts
//   5. Decide which key of a job each column gives.                 column-keys.ts
//   6. Read each row as a job, with the schema of a scenario file.
//   7. Tell the user what was skipped or assumed.
//
// `parseTable` does steps 1 to 3, which show whether the text is a table at all. `selectJobRows` does step 4, and
// `readTable` does the rest. A JSON or YAML list of objects needs no splitting, so it starts at step 5.
import { InputError, LineError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { listInWords, listNames } from '../../text/words.ts';
import { checkScenario, tooManyJobsMessage } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import { msPerUnit, splitIfList, withDefaultUnit } from '../read-values.ts';
import { DEFAULT_POLICY, type JobEntry, type Scenario } from '../scenario.ts';
import { JOB_SCHEMA } from '../schema.ts';
import { validate } from '../validate.ts';
import { givenWeight } from '../weights.ts';
import { type ColumnKeys, keysFromFlag, keysFromHeadings } from './column-keys.ts';
import { blankOutComments } from './comments-and-footers.ts';
import { type ParsedTable, splitAtHeadings } from './find-headings.ts';
import { type InputTable, isBlank } from './input-table.ts';
import { isTimeKey, type JobKey, unitOfHeading } from './known-headings.ts';
import { guessSeparator, SAMPLE_LINES, splitRows } from './split-rows.ts';

/** Parsing stops here. This leaves room for titles and footers, and still shows when there are too many jobs. */
const MAX_ROWS = MAX_JOBS + 3 * SAMPLE_LINES;

/** For each column of times, the unit that its heading names, if any. */
type ColumnUnits = readonly (string | undefined)[];

export function parseTable(source: string): ParsedTable {
  const lines = source.split('\n');
  const uncommented = blankOutComments(lines);
  const rows = splitRows(uncommented, guessSeparator(uncommented), MAX_ROWS);
  return splitAtHeadings(rows, lines);
}

/** `columnsFlag` is the text of `--columns`. If it is given, it overrides the headings. */
export function readTable(table: InputTable, columnsFlag?: string): { scenario: Scenario; remarks: string[] } {
  const { headings, rows } = table;
  if (rows.length === 0) throw new LineError('this table has no jobs. Add a row for each.', headings?.line ?? 1);
  if (rows.length > MAX_JOBS) throw new LineError(tooManyJobsMessage(), rows[MAX_JOBS].line);
  const keys = columnsFlag === undefined ? keysFromHeadings(table) : keysFromFlag(columnsFlag, table);
  const units = keys.map((key, column) => (isTimeKey(key) ? unitOfHeading(headings?.cells[column] ?? '') : undefined));
  try {
    const jobs = rows.map(({ cells }, index) => readJob(cells, index, keys, units));
    const groupNames = new Set(jobs.map(({ group }) => group).filter((name) => name !== undefined));
    const groups = [...groupNames].map((name) => ({ name }));
    const scenario = checkScenario({ policies: [DEFAULT_POLICY], seed: 0, groups, jobs, events: [], notes: [] });
    return { scenario, remarks: remarksOnTable(table, keys, units, columnsFlag !== undefined) };
  } catch (error) {
    throw error instanceof InputError ? locateInTable(error, table, keys) : error;
  }
}

function readJob(cells: readonly string[], index: number, keys: ColumnKeys, units: ColumnUnits): JobEntry {
  const fields: Record<string, string | string[]> = { name: `P${index + 1}` };
  for (const [column, key] of keys.entries()) {
    if (key === undefined) continue;
    const value = valueOfCell(cells[column], key, units[column]);
    if (value !== undefined) fields[key] = value;
  }
  const job = validate(JOB_SCHEMA, fields, ['jobs', index]);
  // A table for CFS often shows a nice value and its weight side by side. A job may give only one of the two.
  return job.nice !== undefined && givenWeight(job) === job.tickets ? { ...job, tickets: undefined } : job;
}

/** A cell's value as a scenario file would write it. Undefined leaves the key to its default. */
function valueOfCell(cell: string, key: JobKey, unit: string | undefined): string | string[] | undefined {
  if (key === 'name') return cell;
  if (key === 'group') return isBlank(cell) ? undefined : cell;
  // A comment may follow a number. It may not follow a name, since "Job #1" is a whole name.
  const text = cell.replace(/\s+(#|\/\/).*/s, '');
  if (isBlank(text)) return undefined;
  // Only the ratios of tickets matter, so percentages will do.
  if (key === 'tickets') return text.replace(/ ?%$/, '');
  const items = key === 'run' || key === 'sleep' ? splitIfList(text) : undefined;
  return items ? items.map((item) => withDefaultUnit(item, unit)) : withDefaultUnit(text, unit);
}

/** Restates a mistake at `['jobs', index, key]` with the row's line, and with the heading that the user wrote. */
function locateInTable({ message, path }: InputError, { headings, rows }: InputTable, keys: ColumnKeys): LineError {
  const [, index = 0, key] = path;
  const column = keys.indexOf(key as JobKey);
  const heading = headings?.cells[column] ? quoted(headings.cells[column]) : `${column + 1} (${key})`;
  const cause = column < 0 ? message : `column ${heading}: ${message.replace(`${key}: `, '')}`;
  const hint = cause.includes('a fraction of') ? ' Or read the times as seconds, with (s) in their headings.' : '';
  return new LineError(cause + hint, rows[Number(index)].line);
}

/** What was left out of the table, or was read in a way that its author may not expect. */
function remarksOnTable(table: InputTable, keys: ColumnKeys, units: ColumnUnits, hasColumnsFlag: boolean): string[] {
  const { headings, rows, skippedRows, quantumRow } = table;
  const columns = [...keys.keys()];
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

  const lines = skippedRows.filter((row) => row !== quantumRow).map(({ line }) => ({ name: String(line) }));
  if (lines.length > 0)
    remarks.push(`skipped ${lines.length > 1 ? 'lines' : 'line'} ${listNames(lines)}, where there is no job.`);
  if (quantumRow)
    remarks.push(
      `line ${quantumRow.line} sets a quantum, which a table cannot do. Give it as in --policy stride:quantum=4.`,
    );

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
