// Reads a table of jobs, as a course or a textbook gives one, into a scenario. The steps are:
//
//   1. Guess the separator, and split the lines into rows.          guess-separator.ts, split-rows.ts
//   2. Set the comments aside.                                      comments.ts
//   3. Find the headings, which titles may come before.             find-headings.ts
//   4. Cut off the footers, and fit each other row to the columns.  job-rows.ts, footers.ts, skipped-lines.ts
//   5. Decide which key each column gives, or ask the user.         column-keys.ts, column-questions.ts,
//                                                                   priority-column.ts, dependent-columns.ts
//   6. Read each row as a job, and make the groups.                 read-rows.ts, containers.ts
//   7. Tell the user what was skipped or assumed.                   table-remarks.ts
//
// `parseTable` does steps 1 to 3, which show whether the text is a table at all. `selectJobRows` does step 4, and
// `readTable` does the rest. A JSON or YAML list of objects needs no splitting, so it starts at step 5.
import { LineError } from '../../text/input-error.ts';
import { tooManyJobsMessage } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import type { Scenario } from '../scenario.ts';
import { keysFromFlag, keysFromHeadings } from './column-keys.ts';
import { looksLikeComment, splitOffComments } from './comments.ts';
import { type ParsedTable, splitAtHeadings } from './find-headings.ts';
import { guessSeparator } from './guess-separator.ts';
import type { InputTable } from './input-table.ts';
import { NEEDS_WEIGHT, type PolicyNeeds } from './priority-column.ts';
import { readRows } from './read-rows.ts';
import { SAMPLE_LINES, splitRows } from './split-rows.ts';
import { remarksOnTable } from './table-remarks.ts';

/** Parsing stops here. This leaves room for titles and footers, and still shows when there are too many jobs. */
const MAX_ROWS = MAX_JOBS + 3 * SAMPLE_LINES;

/** What the command line says about how to read a table. */
export interface TableOptions {
  /** The text of `--columns`, which says what the columns are. The default is to go by the headings. */
  readonly columns?: string;
  /** The default is what the default policy needs. */
  readonly needs?: PolicyNeeds;
  /** The value of `--cpus`, without which a column of affinities has no CPUs to name. */
  readonly cpus?: number;
}

export function parseTable(source: string): ParsedTable {
  const lines = source.split('\n');
  // The parser counts a comment in quotes as a row, so the limit allows for the comments.
  const rows = splitRows(lines, guessSeparator(source), MAX_ROWS + lines.filter(looksLikeComment).length);
  return splitAtHeadings(splitOffComments(rows), lines);
}

export function readTable(
  table: InputTable,
  { columns, needs = NEEDS_WEIGHT, cpus }: TableOptions,
): { scenario: Scenario; remarks: string[] } {
  const { headings, rows } = table;
  if (rows.length === 0) throw new LineError('this table has no jobs. Add a row for each.', headings?.line ?? 1);
  if (rows.length > MAX_JOBS) throw new LineError(tooManyJobsMessage(), rows[MAX_JOBS].line);
  const keys = columns === undefined ? keysFromHeadings(table, needs, cpus) : keysFromFlag(columns, table);
  const scenario = readRows(table, keys, cpus);
  return { scenario, remarks: remarksOnTable(table, keys, scenario, columns !== undefined) };
}
