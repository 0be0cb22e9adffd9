// A table of jobs as a scenario. Its cells go through the reader of a scenario's jobs, and so have the same limits.
import { InputError, LineProblem } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { names, series } from '../../text/words.ts';
import { checkScenario, tooManyJobs } from '../check.ts';
import { MAX_JOBS } from '../limits.ts';
import { listIn, withUnit } from '../quantities.ts';
import { JOB } from '../schema.ts';
import { DEFAULT_POLICY, type JobEntry, type Loaded } from '../types.ts';
import { validate } from '../validate.ts';
import { type Columns, givenColumns, headedColumns } from './columns.ts';
import { type Key, unitOf } from './headings.ts';
import { isBlank, type Sheet } from './types.ts';

const TIMES: readonly Key[] = ['arrive', 'work', 'run', 'sleep', 'slice', 'vruntime'];

export function readTable(sheet: Sheet, given?: string): Loaded {
  const { headings, rows } = sheet;
  if (rows.length === 0) throw new LineProblem('this table has no jobs. Add a row for each.', headings?.line ?? 1);
  if (rows.length > MAX_JOBS) throw new LineProblem(tooManyJobs(), rows[MAX_JOBS].line);
  const columns = given === undefined ? headedColumns(sheet) : givenColumns(given, sheet);
  const units = columns.map((key, column) =>
    key && TIMES.includes(key) ? unitOf(headings?.cells[column] ?? '') : undefined,
  );
  try {
    const jobs = rows.map(({ cells }, index): JobEntry => {
      const fields = columns.flatMap((key, column) => (key ? fieldOf(key, cells[column], units[column]) : []));
      return validate(JOB, { name: `P${index + 1}`, ...Object.fromEntries(fields) }, ['jobs', index]);
    });
    const scenario = checkScenario({ policies: [DEFAULT_POLICY], seed: 0, jobs, events: [], notes: [] });
    return { scenario, isTable: true, remarks: remarksOf(sheet, given === undefined ? columns : []) };
  } catch (error) {
    throw error instanceof InputError ? inCell(error, sheet, columns) : error;
  }
}

function fieldOf(key: Key, cell: string, unit?: string): [Key, string | string[]][] {
  if (key === 'name') return [[key, cell]];
  const text = cell.replace(/\s+(#|\/\/).*/s, '');
  if (isBlank(text)) return [];
  const items = key === 'run' || key === 'sleep' ? listIn(text) : undefined;
  return [[key, items?.map((item) => withUnit(item, unit)) ?? withUnit(text, unit)]];
}

/** A mistake in a job, under the heading that the user wrote. */
function inCell(
  { message, path: [, index, key] }: InputError,
  { headings, rows }: Sheet,
  columns: Columns,
): LineProblem {
  const column = columns.indexOf(key as Key);
  const heading = headings?.cells[column] ? quoted(headings.cells[column]) : `${column + 1} (${key})`;
  const cause = column < 0 ? message : `column ${heading}: ${message.replace(`${key}: `, '')}`;
  return new LineProblem(cause, rows[Number(index ?? 0)].line);
}

function remarksOf({ headings, rows, skipped }: Sheet, columns: Columns): string[] {
  const unused = [...columns.keys()]
    .filter((column) => !columns[column] && rows.some(({ cells }) => !isBlank(cells[column])))
    .map((column) => (headings?.cells[column] ? quoted(headings.cells[column]) : String(column + 1)));
  const lines = skipped.map(({ line }) => ({ name: String(line) }));
  return [
    ...(unused.length > 0
      ? [`skipped ${unused.length > 1 ? 'columns' : 'column'} ${series(unused)}. To use one, give --columns.`]
      : []),
    ...(lines.length > 0
      ? [`skipped ${lines.length > 1 ? 'lines' : 'line'} ${names(lines)}, where there is no job.`]
      : []),
  ];
}
