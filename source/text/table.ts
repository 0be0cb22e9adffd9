import { tidy } from './numbers.ts';
import { width } from './width.ts';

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

function textWriter(layout: Layout): (row: Row) => string {
  const lines = new AlignedLines(layout);
  return (row) => lines.add(row).take();
}

const GAP = 2;
const [NEWLINE, SPACE, ZERO] = [0x0a, 0x20, 0x30];

/** Plain text's rows, gathered as bytes: in a long table, making a string of each number costs more than the run. */
export class AlignedLines {
  private readonly widths: number[] = [];
  private readonly isText: Layout['isText'];
  private bytes = Buffer.alloc(1024, SPACE);
  private length = 0;

  constructor({ isText, sample = [] }: Layout) {
    this.isText = isText;
    for (const row of sample) {
      for (const [column, cell] of row.entries())
        this.widths[column] = Math.max(this.widths[column] ?? 0, width(String(cell ?? '')));
    }
  }

  add(row: Row): this {
    const { widths } = this;
    // Spaces are held back until something follows them, so that no line ends in any.
    let due = 0;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      const isCount = typeof cell === 'number' && cell === (cell | 0) && cell >= 0;
      const text = isCount ? '' : String(cell ?? '');
      const size = isCount ? digitsIn(cell) : width(text);
      const flushLeft = this.isText(column);
      if (!flushLeft && size > widths[column]) widths[column] = size;
      const room = Math.max(0, widths[column] - size);
      if (!flushLeft) due += room;
      if (isCount) this.putCount(due, cell, size);
      else if (text !== '') this.putText(due, text);
      due = (isCount || text !== '' ? 0 : due) + (flushLeft ? room + GAP : GAP);
    }
    this.reserve(1);
    this.bytes[this.length++] = NEWLINE;
    return this;
  }

  /** The lines added since the last call. */
  take(): string {
    const text = this.bytes.toString('utf8', 0, this.length);
    this.bytes.fill(SPACE, 0, this.length);
    this.length = 0;
    return text;
  }

  private putCount(indent: number, value: number, digits: number): void {
    this.reserve(indent + digits);
    this.length += indent + digits;
    const { bytes, length } = this;
    for (let place = 1, rest = value; place <= digits; place++) {
      const tens = (rest / 10) | 0;
      bytes[length - place] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  }

  private putText(indent: number, text: string): void {
    this.reserve(indent + 3 * text.length);
    this.length += indent + this.bytes.write(text, this.length + indent);
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes, Buffer.alloc(this.bytes.length + count, SPACE)]);
  }
}

function digitsIn(count: number): number {
  let digits = 1;
  for (let power = 10; power <= count; power *= 10) digits++;
  return digits;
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
