// Decides whose the weights are in a table that has a column of groups. If the jobs have names, the weights are the
// jobs'. If only the group names a row, as in "container,shares", the row is a container and the weight is its own.
import { InputError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import type { GroupEntry, JobEntry, QuotaKeys, Scenario, WeightKeys } from '../scenario.ts';
import { GROUP_WEIGHT_KEYS, givenWeight, WEIGHT_KEYS } from '../weights.ts';
import type { ColumnKeys } from './known-headings.ts';

/** A row of a table, which unlike a job may give the weight and the limit of its group. */
export type RowEntry = JobEntry & WeightKeys & Pick<QuotaKeys, 'limit'>;

export function isNamedByGroup(keys: ColumnKeys): boolean {
  return keys.includes('group') && !keys.includes('name');
}

/** Makes a job of each row and a group of each name of a group, and gives each weight to its owner. */
export function assignWeights(rows: readonly RowEntry[], keys: ColumnKeys): Pick<Scenario, 'jobs' | 'groups'> {
  const weighedRows = firstWeighedRows(rows);
  const groupWeightKey = GROUP_WEIGHT_KEYS.find((key) => keys.includes(key));
  const areGroupsWeighed = groupWeightKey !== undefined || (isNamedByGroup(keys) && hasWeightPerGroup(rows));
  const groupNames = new Set(rows.flatMap(({ group }) => group ?? []));
  if (!areGroupsWeighed && !keys.includes('limit'))
    return { jobs: rows, groups: [...groupNames].map((name) => ({ name })) };

  checkRowsHaveGroups(rows);
  if (groupWeightKey) checkOneWeightPerGroup(rows, weighedRows, groupWeightKey);
  const limits = limitsOfGroups(rows);
  const weightOfGroup = (name: string): WeightKeys => (areGroupsWeighed ? weightOf(weighedRows.get(name) ?? {}) : {});
  const groups = [...groupNames].map((name): GroupEntry => ({ name, ...weightOfGroup(name), ...limits.get(name) }));
  const jobs = rows.map(
    ({ 'cpu.weight': _weight, 'cpu.shares': _shares, request: _request, limit: _limit, ...job }): JobEntry =>
      // A container's jobs are equals, so any weight would do. With none, the user would be warned about defaults.
      job.group === undefined || groupWeightKey ? job : { ...job, ...weightOfGroup(job.group) },
  );
  return { jobs: isNamedByGroup(keys) ? namedAfterGroups(jobs, groupNames) : jobs, groups };
}

/** Whether some group is given a weight, and none is given two. Weights that differ within a group are the jobs'. */
export function hasWeightPerGroup(rows: readonly RowEntry[]): boolean {
  const weighedRows = firstWeighedRows(rows);
  return weighedRows.size > 0 && !rows.some((row) => contradictsGroup(row, weighedRows));
}

/** For each group, the first of its rows that gives a weight. */
function firstWeighedRows(rows: readonly RowEntry[]): Map<string, RowEntry> {
  const weighed = rows.filter((row) => givenWeight(row) !== undefined);
  return new Map(weighed.reverse().flatMap((row) => (row.group === undefined ? [] : [[row.group, row]])));
}

function contradictsGroup(row: RowEntry, weighedRows: ReadonlyMap<string, RowEntry>): boolean {
  const first = row.group === undefined ? undefined : weighedRows.get(row.group);
  return first !== undefined && givenWeight(row) !== undefined && givenWeight(row) !== givenWeight(first);
}

function checkRowsHaveGroups(rows: readonly RowEntry[]): void {
  for (const [index, row] of rows.entries()) {
    const key = [...GROUP_WEIGHT_KEYS, 'limit' as const].find((each) => row[each] !== undefined);
    if (key && row.group === undefined)
      throw new InputError(`only a group can have a ${key}, and this row names none. Name its group.`, [
        'jobs',
        index,
        key,
      ]);
  }
}

/** A job cannot have a weight such as `cpu.weight`, so each must be some group's only weight. */
function checkOneWeightPerGroup(
  rows: readonly RowEntry[],
  weighedRows: ReadonlyMap<string, RowEntry>,
  key: string,
): void {
  const index = rows.findIndex((row) => contradictsGroup(row, weighedRows));
  if (index < 0) return;
  const name = quoted(String(rows[index].group));
  throw new InputError(`${name} has another weight above. Give a group one weight.`, ['jobs', index, key]);
}

/** The rows of one group may repeat its limit or leave it out, but must not differ in it. */
function limitsOfGroups(rows: readonly RowEntry[]): Map<string, QuotaKeys> {
  const limits = new Map<string, QuotaKeys>();
  for (const [index, { group, limit }] of rows.entries()) {
    if (group === undefined || limit === undefined) continue;
    if ((limits.get(group)?.limit ?? limit) !== limit)
      throw new InputError(`${quoted(group)} has another limit above. Give a group one limit.`, [
        'jobs',
        index,
        'limit',
      ]);
    limits.set(group, { limit });
  }
  return limits;
}

function weightOf(row: WeightKeys): WeightKeys {
  const key = WEIGHT_KEYS.find((each) => row[each] !== undefined);
  return key ? { [key]: row[key] } : {};
}

/** A job cannot share its group's name, so the jobs of "web" are "web.1", "web.2" and so on. */
function namedAfterGroups(jobs: readonly JobEntry[], groupNames: ReadonlySet<string>): JobEntry[] {
  const rowCounts = new Map<string, number>();
  return jobs.map((job) => {
    if (job.group === undefined) return job;
    const number = (rowCounts.get(job.group) ?? 0) + 1;
    rowCounts.set(job.group, number);
    // `count` appends a number of its own.
    const name = `${job.group}.${number}${job.count === undefined ? '' : '.'}`;
    return name.length > MAX_NAME_LENGTH || groupNames.has(name) ? job : { ...job, name };
  });
}
