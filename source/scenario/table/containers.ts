// Decides whose the weights are in a table that has a column of groups. If the jobs have names, the weights are the
// jobs'. If only the group names a row, as in "container,shares", the row is a container and the weight is its own.
import { InputError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';
import type { GroupEntry, JobEntry, Scenario, WeightKeys } from '../scenario.ts';
import { givenWeight } from '../weights.ts';
import type { ColumnKeys } from './known-headings.ts';

/** A row of a table, which unlike a job may give a `cpu.weight`. */
export type RowEntry = JobEntry & WeightKeys;

export function isNamedByGroup(keys: ColumnKeys): boolean {
  return keys.includes('group') && !keys.includes('name');
}

/** Makes a job of each row and a group of each name of a group, and gives each weight to its owner. */
export function assignWeights(rows: readonly RowEntry[], keys: ColumnKeys): Pick<Scenario, 'jobs' | 'groups'> {
  const weighedRows = firstWeighedRows(rows);
  const isContainers = keys.includes('cpu.weight') || (isNamedByGroup(keys) && hasWeightPerGroup(rows));
  const groupNames = new Set(rows.flatMap(({ group }) => group ?? []));
  if (!isContainers) return { jobs: rows, groups: [...groupNames].map((name) => ({ name })) };

  if (keys.includes('cpu.weight')) checkCpuWeights(rows, weighedRows);
  const groups = [...groupNames].map((name): GroupEntry => ({ name, ...weightOf(weighedRows.get(name) ?? {}) }));
  const jobs = rows.map(({ 'cpu.weight': _, ...job }): JobEntry => {
    // A container's jobs are equals, so any weight would do. With none, the user would be warned about defaults.
    const container = job.group === undefined || keys.includes('cpu.weight') ? undefined : weighedRows.get(job.group);
    return container ? { ...job, ...weightOf(container) } : job;
  });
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

/** A job cannot have a `cpu.weight`, so each must be some group's only weight. */
function checkCpuWeights(rows: readonly RowEntry[], weighedRows: ReadonlyMap<string, RowEntry>): void {
  for (const [index, row] of rows.entries()) {
    const path = ['jobs', index, 'cpu.weight'];
    if (row.group === undefined && row['cpu.weight'] !== undefined)
      throw new InputError('only a group can have a cpu.weight, and this row names none. Name its group.', path);
    if (contradictsGroup(row, weighedRows))
      throw new InputError(`${quoted(String(row.group))} has another weight above. Give a group one weight.`, path);
  }
}

function weightOf({ tickets, nice, 'cpu.weight': cpuWeight }: WeightKeys): WeightKeys {
  if (cpuWeight !== undefined) return { 'cpu.weight': cpuWeight };
  if (nice !== undefined) return { nice };
  return tickets === undefined ? {} : { tickets };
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
