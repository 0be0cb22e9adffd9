// The columns that mean something only beside another column or a flag. A course's table may have a "Jitter" or a
// "Limit" that means something else, and then the column is skipped as any unknown column is.
import { AMOUNT_OF_MEMORY } from '../read-cpus.ts';
import { WEIGHT_KEYS } from '../weights.ts';
import { isNamedByGroup } from './containers.ts';
import { type InputTable, isBlank } from './input-table.ts';
import { type ColumnKey, type ColumnKeys, parseHeading } from './known-headings.ts';

/** What may stand in brackets after "Limit" or "Request", with the unit that it gives to a bare number. */
const CPU_UNITS: readonly [pattern: RegExp, unit: string][] = [
  [/^(v?cpus?|cores?)?$/, ''],
  [/^(m|mcpus?|millicpus?|millicores?)$/, 'm'],
];

/** Returns undefined if the heading has brackets that name no unit of CPU, as "Limit (MB)" does. */
export function cpuUnitOfHeading(heading: string): string | undefined {
  if (heading.includes('%')) return '%';
  const { bracketed } = parseHeading(heading);
  return CPU_UNITS.find(([pattern]) => pattern.test(bracketed))?.[1];
}

export function isAffinityHeading(heading: string): boolean {
  return /^(cpu)?affinity$|^cpuset$/.test(parseHeading(heading).name);
}

/** Gives a key to each such column that has what it depends on. `known` has the keys of the other columns. */
export function withDependentKeys({ headings, rows }: InputTable, known: ColumnKeys, cpusFlag?: number): ColumnKeys {
  const keys = [...known];
  const take = (key: ColumnKey, fits: (heading: string, cells: string[]) => boolean): void => {
    const column = keys.findIndex((each, index) => {
      if (each !== undefined) return false;
      const cells = rows.map((row) => row.cells[index]);
      return !cells.every(isBlank) && fits(headings?.cells[index] ?? '', cells);
    });
    if (column >= 0) keys[column] = key;
  };
  const takeTime = (key: ColumnKey): void =>
    take(key, (heading) => parseHeading(heading).name.replace(/ms$/, '') === key);
  const takeCpuAmount = (key: ColumnKey): void =>
    take(key, (heading, cells) => {
      const { name, unit } = parseHeading(heading);
      const isOfCpu =
        !unit && cpuUnitOfHeading(heading) !== undefined && !cells.some((cell) => AMOUNT_OF_MEMORY.test(cell));
      return isOfCpu && name.replace(/^cpu|cpu$/, '').replace(/s$/, '') === key;
    });

  const gives = (cells: readonly string[], key: ColumnKey): boolean => !isBlank(cells[keys.indexOf(key)] ?? '');

  if (rows.some(({ cells }) => gives(cells, 'run') && !gives(cells, 'sleep'))) takeTime('every');
  if (keys.includes('every')) takeTime('jitter');
  if (cpusFlag !== undefined) take('affinity', isAffinityHeading);
  if (isNamedByGroup(keys)) {
    takeCpuAmount('limit');
    if (!WEIGHT_KEYS.some((key) => keys.includes(key))) takeCpuAmount('request');
  }
  return keys;
}
