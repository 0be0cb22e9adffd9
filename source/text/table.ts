import { padEnd, padStart, width } from './width.ts';

export type Row = readonly string[];

export function columnWidths(rows: readonly Row[]): number[] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, width(cell));
    });
  return widths;
}

/** Lays a row out in columns. Those that `isText` names are flush left, and the rest, being numbers, flush right. */
export function alignRow(row: Row, widths: readonly number[], isText: (column: number) => boolean): string {
  return row
    .map((cell, column) => (isText(column) ? padEnd : padStart)(cell, widths[column]))
    .join('  ')
    .trimEnd();
}

/** A table whose first `textColumns` columns are text. */
export function table(rows: readonly Row[], textColumns = 1): string[] {
  const widths = columnWidths(rows);
  return rows.map((row) => alignRow(row, widths, (column) => column < textColumns));
}
