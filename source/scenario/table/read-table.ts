import { InputError, LineProblem } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { checkScenario, tooManyJobs } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import { listIn, withUnit } from '../quantities.ts';
import { DEFAULT_POLICY, type JobEntry, type Scenario } from '../scenario.ts';
import { JOB } from '../schema.ts';
import { validate } from '../validate.ts';
import { givenWeight } from '../weights.ts';
import { type Columns, givenColumns, headedColumns } from './columns.ts';
import { type Key, TIMES, unitOf } from './headings.ts';
import { remarksOnTable } from './remarks.ts';
import { isBlank, type Sheet } from './types.ts';
// A table of jobs as a scenario. Its cells go through the reader of a scenario's jobs, and so have the same limits.

/** The scenario that a table of jobs stands for. */
export interface TableScenario {
  readonly scenario: Scenario;
  readonly isTable: true;
  /** What the user should be told of how the table was read. */
  readonly remarks: readonly string[];
}

export function readTable(sheet: Sheet, given?: string): TableScenario {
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
      const job = validate(JOB, { name: `P${index + 1}`, ...Object.fromEntries(fields) }, ['jobs', index]);
      // A table for CFS often has the weight beside its nice value.
      return job.nice !== undefined && givenWeight(job) === job.tickets ? { ...job, tickets: undefined } : job;
    });
    const groups = [...new Set(jobs.flatMap(({ group }) => group ?? []))].map((name) => ({ name }));
    const scenario = checkScenario({ policies: [DEFAULT_POLICY], seed: 0, groups, jobs, events: [], notes: [] });
    return { scenario, isTable: true, remarks: remarksOnTable(sheet, columns, units, given !== undefined) };
  } catch (error) {
    throw error instanceof InputError ? inCell(error, sheet, columns) : error;
  }
}

function fieldOf(key: Key, cell: string, unit?: string): [Key, string | string[]][] {
  if (key === 'name') return [[key, cell]];
  if (key === 'group') return isBlank(cell) ? [] : [[key, cell]];
  const text = cell.replace(/\s+(#|\/\/).*/s, '');
  if (isBlank(text)) return [];
  // Only the ratios of tickets matter, so percentages will do.
  if (key === 'tickets') return [[key, text.replace(/ ?%$/, '')]];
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
  const hint = cause.includes('a fraction of') ? ' Or read the times as seconds, with (s) in their headings.' : '';
  return new LineProblem(cause + hint, rows[Number(index ?? 0)].line);
}
