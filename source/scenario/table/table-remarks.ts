// Tells the user what was left out of a table, or was read in a way that its author may not expect.
import { listInWords } from '../../text/words.ts';
import { msPerUnit } from '../read-values.ts';
import type { Scenario } from '../scenario.ts';
import { givenWeight } from '../weights.ts';
import { hasWeightPerGroup } from './containers.ts';
import { isAffinityHeading } from './dependent-columns.ts';
import { type InputTable, isBlank, titleOf } from './input-table.ts';
import { type ColumnKeys, isTimeKey } from './known-headings.ts';
import { offerColumns } from './offer-columns.ts';
import { unitsOfColumns } from './read-rows.ts';

export function remarksOnTable(
  table: InputTable,
  keys: ColumnKeys,
  scenario: Scenario,
  hasColumnsFlag: boolean,
): string[] {
  return [
    // A user who gave --columns has chosen which columns to skip, and need not be told.
    ...(hasColumnsFlag ? [] : remarksOnSkippedColumns(table, keys)),
    ...table.remarksOnLines,
    ...remarksOnWeights(table, keys, scenario),
    ...remarksOnPriorityOrder(table, keys),
    ...remarksOnUnits(table, keys),
    ...remarksOnJobCount(table, keys),
  ];
}

function remarksOnSkippedColumns(table: InputTable, keys: ColumnKeys): string[] {
  const unused = [...keys.keys()].filter(
    (column) => !keys[column] && table.rows.some(({ cells }) => !isBlank(cells[column])),
  );
  if (unused.length === 0) return [];
  const titles = unused.map((column) => titleOf(table, column));
  const which = `${titles.length > 1 ? 'columns' : 'column'} ${listInWords(titles)}`;
  const arrivals = keys.includes('arrive') ? '' : ', and every job arrives at 0';
  const affinityCount = unused.filter((column) => isAffinityHeading(table.headings?.cells[column] ?? '')).length;
  const remedies = [
    ...(affinityCount < unused.length || keys.includes('affinity') ? ['To use one, give --columns.'] : []),
    ...(affinityCount > 0 && !keys.includes('affinity') ? ['To use the affinities, give --cpus.'] : []),
  ];
  return [`skipped ${which}${arrivals}. ${remedies.join(' ')}`];
}

/** Speaks up if the weights went to the jobs, although the table looks as if they were meant for its groups. */
function remarksOnWeights(table: InputTable, keys: ColumnKeys, { jobs, groups }: Scenario): string[] {
  const weights = new Set(jobs.flatMap((job) => (job.group === undefined ? [] : (givenWeight(job) ?? []))));
  if (groups.length < 2 || weights.size < 2 || groups.some((group) => givenWeight(group) !== undefined)) return [];
  const meaning = "the weights are the jobs', and count only within each group";
  if (!keys.includes('name')) return [`${meaning}, because the rows of one group differ in weight.`];
  if (!hasWeightPerGroup(jobs)) return [];
  const [flag] = offerColumns(table, [keys.with(keys.indexOf('name'), undefined)]).flags;
  return [`${meaning}.${flag ? ` To give them to the groups, skip the names with ${flag}.` : ''}`];
}

/** A heading such as "Priority (higher is better)" may say which end is best, in words that are not read. */
function remarksOnPriorityOrder(table: InputTable, keys: ColumnKeys): string[] {
  const column = keys.indexOf('priority');
  if (!/[([]/.test(table.headings?.cells[column] ?? '')) return [];
  const rule = 'The lowest number runs first, unless the policy is priority:first=highest.';
  return [`the brackets in column ${titleOf(table, column)} are not read. ${rule}`];
}

function remarksOnUnits(table: InputTable, keys: ColumnKeys): string[] {
  const units = unitsOfColumns(table, keys).map((unit, column) => (isTimeKey(keys[column]) ? unit : undefined));
  const notInMs = units.findIndex((unit) => unit !== undefined && msPerUnit(unit) !== 1);
  const unitless = keys.findIndex(
    (key, column) => isTimeKey(key) && !units[column] && table.rows.some(({ cells }) => Number(cells[column]) > 0),
  );
  if (notInMs < 0 || unitless < 0) return [];
  return [`column ${titleOf(table, unitless)} has no unit, so it is in ms, unlike ${titleOf(table, notInMs)}.`];
}

/** Many exercises start with the number of jobs. In a table of one column, that line looks like any job. */
function remarksOnJobCount({ headings, rows }: InputTable, keys: ColumnKeys): string[] {
  if (headings || keys.length > 1 || Number(rows[0].cells[0]) !== rows.length - 1) return [];
  return [`line ${rows[0].line} is read as a job. If it counts the jobs, remove it.`];
}
