// Writes the tables of reports: as aligned plain text, as CSV or as Markdown.
import { dropFloatNoise } from './numbers.ts';
import { displayWidth } from './width.ts';

export type TableFormat = 'text' | 'csv' | 'markdown';
export type ReportRow = readonly (string | number | boolean | null)[];

interface Layout {
  /** Whether a column holds text, which is aligned left. The other columns hold numbers, and are aligned right. */
  isText(column: number): boolean;
  /** Rows that set the widths of plain text's columns. A column of numbers widens later if it must. Default: none. */
  readonly sample?: readonly ReportRow[];
}

/**
 * Returns a function that turns each row into its line, so that a table can be streamed. The first row that it is
 * given is the header. By default, every column holds text.
 */
export function tableWriter(format: TableFormat, layout: Layout = { isText: () => true }): (row: ReportRow) => string {
  if (format === 'csv') return (row) => `${row.map(csvCell).join(',')}\n`;
  return format === 'markdown' ? markdownWriter(layout) : textWriter(layout);
}

/** The lines of a whole table in plain text, whose first `textColumns` columns are text. */
export function alignedTable(rows: readonly ReportRow[], textColumns = 1): string[] {
  const write = textWriter({ isText: (column) => column < textColumns, sample: rows });
  return rows.map((row) => write(row).slice(0, -1));
}

function textWriter(layout: Layout): (row: ReportRow) => string {
  const lines = new AlignedLines(layout);
  return (row) => lines.add(row).take();
}

const COLUMN_GAP = 2;
const NEWLINE = 0x0a;
const SPACE = 0x20;
const DIGIT_ZERO = 0x30;
/** The most bytes of UTF-8 that one unit of a JavaScript string can take. */
const MAX_BYTES_PER_UNIT = 3;

/**
 * Gathers the lines of a plain text table as bytes. In a long table, making a string of each number would cost more
 * than the simulation does. The unused part of the buffer is kept full of spaces, so padding is only skipped over.
 */
export class AlignedLines {
  private readonly widths: number[] = [];
  private readonly isText: Layout['isText'];
  private bytes = Buffer.alloc(1024, SPACE);
  private length = 0;

  constructor({ isText, sample = [] }: Layout) {
    this.isText = isText;
    for (const row of sample) {
      for (const [column, cell] of row.entries())
        this.widths[column] = Math.max(this.widths[column] ?? 0, displayWidth(String(cell ?? '')));
    }
  }

  add(row: ReportRow): this {
    const { widths } = this;
    // Spaces are held back until something follows them, so that no line ends in spaces.
    let pendingSpaces = 0;
    for (let column = 0; column < row.length; column++) {
      const cell = row[column];
      // A count is a whole number from 0 that fits in 32 bits. Its digits are written without making a string.
      const isCount = typeof cell === 'number' && cell === (cell | 0) && cell >= 0;
      const text = isCount ? '' : String(cell ?? '');
      const cellWidth = isCount ? digitsIn(cell) : displayWidth(text);
      const isLeftAligned = this.isText(column);
      if (!isLeftAligned && cellWidth > widths[column]) widths[column] = cellWidth;
      const padding = Math.max(0, widths[column] - cellWidth);
      if (!isLeftAligned) pendingSpaces += padding;
      if (isCount) this.putCount(pendingSpaces, cell, cellWidth);
      else if (text !== '') this.putText(pendingSpaces, text);
      if (isCount || text !== '') pendingSpaces = 0;
      pendingSpaces += isLeftAligned ? padding + COLUMN_GAP : COLUMN_GAP;
    }
    this.reserve(1);
    this.bytes[this.length++] = NEWLINE;
    return this;
  }

  /** Returns the lines that were added since the last call. */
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
      bytes[length - place] = DIGIT_ZERO + rest - 10 * tens;
      rest = tens;
    }
  }

  private putText(indent: number, text: string): void {
    this.reserve(indent + MAX_BYTES_PER_UNIT * text.length);
    this.length += indent + this.bytes.write(text, this.length + indent);
  }

  private reserve(byteCount: number): void {
    if (this.length + byteCount > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes, Buffer.alloc(this.bytes.length + byteCount, SPACE)]);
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

function markdownWriter({ isText }: Layout): (row: ReportRow) => string {
  let isHeader = true;
  return (row) => {
    const cells = row.map((cell) => escapeMarkdown(String(cell ?? '')));
    const line = `| ${cells.join(' | ')} |\n`;
    if (!isHeader) return line;
    isHeader = false;
    const alignments = row.map((_, column) => (isText(column) ? ' --- |' : ' ---: |'));
    return `${line}|${alignments.join('')}\n`;
  };
}

/** Text that a spreadsheet would take for a formula gets an apostrophe, which marks it as text. */
function csvCell(value: ReportRow[number]): string {
  if (typeof value === 'number') return String(dropFloatNoise(value));
  if (typeof value !== 'string') return String(value ?? '');
  const text = /^[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
