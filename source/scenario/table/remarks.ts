// What was left out of a table, or read in a way that its author may not expect.
import { quoted } from '../../text/printable.ts';
import { names, series } from '../../text/words.ts';
import { msPer } from '../quantities.ts';
import type { Columns } from './columns.ts';
import { TIMES } from './headings.ts';
import { isBlank, type Sheet } from './types.ts';

/** `isChosen` is whether the user named the columns, and so knows which are skipped. */
export function remarksOnTable(
  { headings, rows, skipped, quantum }: Sheet,
  columns: Columns,
  units: readonly (string | undefined)[],
  isChosen: boolean,
): string[] {
  const title = (column: number): string =>
    headings?.cells[column] ? quoted(headings.cells[column]) : String(column + 1);
  const where = (test: (column: number, cell: string) => boolean): number[] =>
    [...columns.keys()].filter((column) => rows.some(({ cells }) => test(column, cells[column])));
  const unused = isChosen ? [] : where((column, cell) => !columns[column] && !isBlank(cell));
  const lines = skipped.filter((row) => row !== quantum).map(({ line }) => ({ name: String(line) }));
  const scaled = units.findIndex((unit) => unit && msPer(unit) !== 1);
  const [bare] = where(
    (column, cell) => TIMES.some((key) => key === columns[column]) && !units[column] && Number(cell) > 0,
  );
  const mayBeCount = !headings && columns.length === 1 && Number(rows[0].cells[0]) === rows.length - 1;
  return [
    unused.length > 0 &&
      `skipped ${unused.length > 1 ? 'columns' : 'column'} ${series(unused.map(title))}${columns.includes('arrive') ? '' : ', and every job arrives at 0'}. To use one, give --columns.`,
    lines.length > 0 && `skipped ${lines.length > 1 ? 'lines' : 'line'} ${names(lines)}, where there is no job.`,
    quantum && `line ${quantum.line} sets a quantum, which a table cannot do. Give it as in --policy stride:quantum=4.`,
    scaled >= 0 && bare !== undefined && `column ${title(bare)} has no unit, so it is in ms, unlike ${title(scaled)}.`,
    mayBeCount && `line ${rows[0].line} is read as a job. If it counts the jobs, remove it.`,
  ].filter((remark) => typeof remark === 'string');
}
