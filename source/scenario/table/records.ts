import { InputError } from '../../text/input-error.ts';
import type { Mapping, Value } from '../yaml-tree.ts';
import { MAX_COLUMNS } from './split.ts';
import type { Row, Sheet } from './types.ts';

/** Whether a JSON or YAML file is a list of objects, which is a table with its headings in every row. */
export function isRecords(root: Value): root is Mapping[] {
  return (
    Array.isArray(root) && root.length > 0 && root.every((item) => typeof item === 'object' && !Array.isArray(item))
  );
}

/** `lineOf` is slow, and is asked only about a row that has a mistake. */
export function sheetOfRecords(records: readonly Mapping[], lineOf: (index: number) => number): Sheet {
  const keys = [...new Set(records.flatMap((record) => Object.keys(record)))];
  if (keys.length > MAX_COLUMNS) throw new InputError(`there are more than ${MAX_COLUMNS} different keys.`);
  const rowAt = (index: number, cells: string[]): Row => ({
    cells,
    get line() {
      return lineOf(index);
    },
  });
  const rows = records.map((record, index) =>
    rowAt(
      index,
      keys.map((key) => (Object.hasOwn(record, key) ? textOf(record[key]) : '')),
    ),
  );
  return { headings: rowAt(0, keys), rows, skipped: [] };
}

function textOf(value: Value | undefined): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  return typeof value === 'object' ? '{...}' : (value ?? '').trim();
}
