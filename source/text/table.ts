import { digits, tidy } from './numbers.ts';
import { spaces, width } from './width.ts';

export type TableFormat = 'text' | 'csv' | 'markdown';
export type Row = readonly (string | number | boolean | null)[];

export interface Layout {
  /** Text stands flush left, and the other columns, being numbers, flush right. */
  isText(column: number): boolean;
  /** The rows that size the columns of plain text. A column of numbers widens later if it must. */
  readonly sample?: readonly Row[];
}

/** Writes a table a line at a time, so that it can be streamed. The first row given is the header. */
export function tableWriter(format: TableFormat, layout: Layout = { isText: () => true }): (row: Row) => string {
  if (format === 'csv') return (row) => `${row.map(csvCell).join(',')}\n`;
  return format === 'markdown' ? markdownWriter(layout) : textWriter(layout);
}

/** The lines of a whole table in plain text, whose first `textColumns` columns are text. */
export function table(rows: readonly Row[], textColumns = 1): string[] {
  const write = textWriter({ isText: (column) => column < textColumns, sample: rows });
  return rows.map((row) => write(row).slice(0, -1));
}

const GAP = 2;
const PADDING = Array.from({ length: 32 }, (_, count) => spaces(count));

function textWriter({ isText, sample = [] }: Layout): (row: Row) => string {
  const widths: number[] = [];
  for (const row of sample) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, width(String(cell ?? '')));
  }
  return (row) => {
    let line = '';
    // Spaces are held back until something follows them, so that no line ends in any.
    let due = 0;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      const text = typeof cell === 'number' ? digits(cell) : `${cell ?? ''}`;
      const size = typeof cell === 'string' ? width(text) : text.length;
      const flushLeft = isText(column);
      if (!flushLeft && size > widths[column]) widths[column] = size;
      const room = Math.max(0, widths[column] - size);
      if (!flushLeft) due += room;
      if (text !== '') {
        line += (PADDING[due] ?? spaces(due)) + text;
        due = 0;
      }
      due += flushLeft ? room + GAP : GAP;
    }
    return `${line}\n`;
  };
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\|*_`[\]<>&~$]/g, '\\$&');
}

function markdownWriter({ isText }: Layout): (row: Row) => string {
  let isHeader = true;
  return (row) => {
    const cells = row.map((cell) => escapeMarkdown(String(cell ?? '')));
    const rule = isHeader ? `|${row.map((_, column) => (isText(column) ? ' --- |' : ' ---: |')).join('')}\n` : '';
    isHeader = false;
    return `| ${cells.join(' | ')} |\n${rule}`;
  };
}

/** Text that a spreadsheet would take for a formula gets an apostrophe, which marks it as text. */
function csvCell(value: Row[number]): string {
  if (typeof value !== 'string') return String(typeof value === 'number' ? tidy(value) : (value ?? ''));
  const text = /^[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
