// Reads the rows of a table as a scenario, once it is known which key each column gives.
import * as z from 'zod/mini';
import { InputError, LineError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { checkOneWeight, checkScenario } from '../check-scenario.ts';
import { NUMBER_WITH_COMMAS, splitIfList, withDefaultUnit } from '../read-values.ts';
import { DEFAULT_POLICY, type Scenario } from '../scenario.ts';
import { GROUP_SCHEMA, JOB_SCHEMA } from '../schema.ts';
import { validate, withCpusForAffinities } from '../validate.ts';
import { givenWeight } from '../weights.ts';
import { assignWeights, type RowEntry } from './containers.ts';
import { cpuUnitOfHeading } from './dependent-columns.ts';
import { type InputTable, isBlank, withoutComment } from './input-table.ts';
import { type ColumnKey, type ColumnKeys, isTimeKey, unitOfHeading } from './known-headings.ts';

/** Every key that a column may give. */
export const ROW_SCHEMA = z.extend(
  JOB_SCHEMA,
  z.pick(GROUP_SCHEMA, { 'cpu.weight': true, 'cpu.shares': true, request: true, limit: true }).shape,
);

/** For each column of times or of amounts of CPU, the unit that its heading names, if any. */
type ColumnUnits = readonly (string | undefined)[];

export function unitsOfColumns({ headings }: InputTable, keys: ColumnKeys): ColumnUnits {
  return keys.map((key, column) => {
    const heading = headings?.cells[column] ?? '';
    if (key === 'limit' || key === 'request') return cpuUnitOfHeading(heading);
    return isTimeKey(key) ? unitOfHeading(heading) : undefined;
  });
}

/** A mistake is thrown as a LineError. */
export function readRows(table: InputTable, keys: ColumnKeys, cpusFlag?: number): Scenario {
  const units = unitsOfColumns(table, keys);
  try {
    const entries = table.rows.map((_, index) => readRow(table, index, keys, units));
    const { jobs, groups } = assignWeights(entries, keys);
    const scenario = { policies: [DEFAULT_POLICY], seed: 0, groups, jobs, events: [], notes: [] };
    return checkScenario(withCpusForAffinities(scenario, cpusFlag));
  } catch (error) {
    throw error instanceof InputError ? locateInTable(error, table, keys) : error;
  }
}

function readRow(table: InputTable, index: number, keys: ColumnKeys, units: ColumnUnits): RowEntry {
  const { cells } = table.rows[index];
  const fields: Record<string, string | string[]> = { name: `P${index + 1}` };
  for (const [column, key] of keys.entries()) {
    if (key === undefined) continue;
    const cell = key === 'tickets' && table.isCommaSeparated ? withoutThousandsCommas(cells[column]) : cells[column];
    const value = valueOfCell(cell, key, units[column]);
    if (value !== undefined) fields[key] = value;
  }
  const job = validate(ROW_SCHEMA, fields, ['jobs', index]);
  // A table for CFS often shows a nice value and its weight side by side. A job may give only one of the two.
  const isWeightOfNice = job.nice !== undefined && givenWeight({ nice: job.nice }) === job.tickets;
  const entry = isWeightOfNice ? { ...job, tickets: undefined } : job;
  checkOneWeight(entry, ['jobs', index]);
  return entry;
}

/**
 * As a rule "1,024" is ambiguous. It can be trusted as tickets in a table that commas separate, because tickets are
 * whole numbers, and people who write decimal commas separate their cells with semicolons.
 */
function withoutThousandsCommas(cell: string): string {
  return cell.replace(NUMBER_WITH_COMMAS, (number) => number.replaceAll(',', ''));
}

/** A cell's value as a scenario file would write it. Undefined leaves the key to its default. */
function valueOfCell(cell: string, key: ColumnKey, unit: string | undefined): string | string[] | undefined {
  if (key === 'name') return cell;
  if (key === 'group') return isBlank(cell) ? undefined : cell;
  // A comment may follow a number. It may not follow a name, since "Job #1" is a whole name.
  const text = withoutComment(cell);
  if (isBlank(text)) return undefined;
  // Only the ratios of tickets matter, so percentages will do.
  if (key === 'tickets') return text.replace(/ ?%$/, '');
  const items = key === 'run' || key === 'sleep' ? splitIfList(text) : undefined;
  return items ? items.map((item) => withDefaultUnit(item, unit)) : withDefaultUnit(text, unit);
}

/** Restates a mistake at `['jobs', index, key]` with the row's line, and with the heading that the user wrote. */
function locateInTable({ message, path }: InputError, { headings, rows }: InputTable, keys: ColumnKeys): LineError {
  const [, index = 0, key] = path;
  const column = keys.indexOf(key as ColumnKey);
  const heading = headings?.cells[column] ? quoted(headings.cells[column]) : `${column + 1} (${key})`;
  const cause = column < 0 ? message : `column ${heading}: ${message.replace(`${key}: `, '')}`;
  const hint = cause.includes('a fraction of') ? ' Or read the times as seconds, with (s) in their headings.' : '';
  return new LineError(cause + hint, rows[Number(index)].line);
}
