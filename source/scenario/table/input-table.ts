// A table of jobs whose cells are still text. It comes either from lines of text or from a list of objects.
import { InputError } from '../../text/input-error.ts';
import { quoted } from '../../text/printable.ts';
import { isMapping, type YamlMapping, type YamlValue } from '../yaml-tree.ts';

export const MAX_COLUMNS = 100;

export interface InputRow {
  readonly cells: readonly string[];
  /** The line of the file on which the row starts, counted from 1. */
  readonly line: number;
}

export interface InputTable {
  readonly headings?: InputRow;
  /** There is one row for each job, and every row has a cell for each column. */
  readonly rows: readonly InputRow[];
  /** Why each line that might have been meant as a job was skipped, and why a line like a footer was not. */
  readonly remarksOnLines: readonly string[];
  /** Whether commas separate the cells. The default is false. */
  readonly isCommaSeparated?: boolean;
}

/** The test is loose on purpose, so that a row with a malformed number still counts as a row and gets its error. */
export function startsWithNumber(cell: string): boolean {
  return /^[-+−]?\.?\d/.test(cell);
}

/** Whether a cell gives no value: it is empty, a dash or "n/a". */
export function isBlank(cell: string): boolean {
  return /^(|[-–—]|n\/a)$/i.test(cell);
}

/** A comment may follow a number in its cell, as in "6 # the long one". */
export function withoutComment(cell: string): string {
  return cell.replace(/\s(#|\/\/).*/s, '').trimEnd();
}

export function nonEmpty(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell !== '');
}

/** What a message calls a column: its heading in quotes or, if it has none, its number. */
export function titleOf({ headings }: InputTable, column: number): string {
  return headings?.cells[column] ? quoted(headings.cells[column]) : String(column + 1);
}

export function isListOfObjects(root: YamlValue): root is YamlMapping[] {
  return Array.isArray(root) && root.length > 0 && root.every(isMapping);
}

/** Makes a row of each object in a JSON or YAML list. The objects' keys become the headings. */
export function tableOfObjects(objects: readonly YamlMapping[], lineOf: (index: number) => number): InputTable {
  const keys = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  if (keys.length > MAX_COLUMNS) throw new InputError(`there are more than ${MAX_COLUMNS} different keys.`);
  const rowAt = (index: number, cells: string[]): InputRow => ({
    cells,
    // Finding a line is slow, and only a row with a mistake needs its line.
    get line() {
      return lineOf(index);
    },
  });
  const cellsOf = (object: YamlMapping): string[] =>
    keys.map((key) => (Object.hasOwn(object, key) ? cellText(object[key]) : ''));
  const rows = objects.map((object, index) => rowAt(index, cellsOf(object)));
  return { headings: rowAt(0, keys), rows, remarksOnLines: [] };
}

function cellText(value: YamlValue | undefined): string {
  if (Array.isArray(value)) return `[${value.map(cellText).join(', ')}]`;
  return typeof value === 'object' ? '{...}' : (value ?? '').trim();
}
