// Draws a gauge, which is a column of a table that has a bar in each row, under a number line.
import { compare } from '../../../engine/compare.ts';
import { BLOCK, HALF_BLOCK } from '../../../text/glyphs.ts';
import { displayWidth, spaces, truncate } from '../../../text/width.ts';
import type { Bar, Gauge, GaugeRow } from '../../screens/scene.ts';
import { backgroundOf, foregroundOf, paintBold, paintMuted } from '../theme.ts';
import { type Cell, joinCells } from './cells.ts';
import { NESTED_INDENT, NumberLine } from './number-line.ts';
import { drawStrip } from './strip.ts';

const EMPTY: Cell = ['·', paintMuted];
/** Stands at a bar's `mark`, which is the value that the bar is compared with. */
const MARK: Cell = ['┃', paintBold];

const BAR_CELLS = { counter: counterCells, share: counterCells, deadline: deadlineCells, tickets: ticketCells };

/** Returns the gauge's lines: its heading, its number line, and then its rows. */
export function drawGauge(gauge: Gauge, columns: number): string[] {
  const line = new NumberLine(gauge, columns);
  const rows = gauge.rows.map((row) => drawRow(row, gauge, line, BLOCK));
  return [truncate(drawHeading(gauge, line), columns), gauge.isBare ? '' : paintMuted(line.draw()), ...rows];
}

function drawHeading({ kind, pointer, heading = '' }: Gauge, line: NumberLine): string {
  if (kind === 'share') return `${paintMuted('cpu ms,')} ${paintBold('┃')} ${paintMuted('fair')}`;
  if (!pointer) return paintMuted(heading);
  const column = kind === 'tickets' ? line.columnOf(pointer.value) : markColumn(line, pointer.value);
  return drawPointer(column, pointer.label, line.width);
}

/** An arrow at `column`, and as much of its label as fits on either side: "min_vruntime 44", "min 44" or "44". */
export function drawPointer(column: number, label: string, columns: number): string {
  const words = label.split(/[ _]/);
  const lastWord = words[words.length - 1];
  for (const text of [label, `${words[0]} ${lastWord}`, lastWord]) {
    const textWidth = displayWidth(text);
    if (column + '▼ '.length + textWidth <= columns) return spaces(column) + paintBold(`▼ ${text}`);
    if (column > textWidth) return spaces(column - 1 - textWidth) + paintBold(`${text} ▼`);
  }
  return spaces(column) + paintBold('▼');
}

/** `glyph` is what a bar is made of. */
function drawRow(row: GaugeRow, { kind }: Gauge, line: NumberLine, glyph: string): string {
  if ('to' in row) return joinCells(BAR_CELLS[kind](row, line, glyph));
  if ('words' in row) return paintMuted(truncate(row.words, line.width));
  if ('inner' in row) {
    const innerLine = new NumberLine(row.inner, Math.max(1, line.width - (row.isTop ? 0 : NESTED_INDENT)));
    const text = row.row
      ? drawRow(row.row, row.inner, innerLine, row.isTop ? BLOCK : HALF_BLOCK)
      : paintMuted(innerLine.draw());
    return spaces(line.width - innerLine.width) + text;
  }
  return drawStrip(row.owners);
}

/** A mark leaves a column on each side, so that a bar can be seen to end before the mark or after it. */
function markColumn(line: NumberLine, mark: number): number {
  return Math.max(Math.min(1, line.width - 1), Math.min(line.width - 2, line.columnOf(mark)));
}

/** The column of a value, moved if rounding would put it on the mark or on the wrong side of the mark. */
function columnBesideMark(line: NumberLine, value: number, mark: number | undefined): number {
  const column = line.columnOf(value);
  if (mark === undefined) return column;
  const order = compare(value, mark);
  const atMark = markColumn(line, mark);
  if (order === 0) return atMark;
  return order > 0 ? Math.max(column, atMark + 1) : Math.min(column, atMark - 1);
}

/** A bar from 0 to the counter's value. */
function counterCells({ id, to, mark }: Bar, line: NumberLine, glyph: string): Cell[] {
  const cells = Array<Cell>(line.width).fill(EMPTY);
  const origin = line.columnOf(0);
  const end = columnBesideMark(line, to, mark);
  // A bar that falls just short of its mark leaves a gap, or it would look as if it had reached the mark.
  const needsGap = mark !== undefined && compare(to, mark) < 0 && end === markColumn(line, mark) - 1;
  if (to !== 0)
    cells.fill([glyph, foregroundOf(id)], Math.min(origin, end), Math.max(origin, end) + (needsGap ? 0 : 1));
  if (line.breakWidth > 0) cells[line.breakWidth - 2] = ['≈', glyph === BLOCK ? backgroundOf(id) : foregroundOf(id)];
  if (mark !== undefined) cells[markColumn(line, mark)] = MARK;
  return cells.slice(0, line.width);
}

/** A bar from the vruntime to the deadline. The mark is EEVDF's V, and a bar that starts after V is not eligible. */
function deadlineCells({ id, from, to, mark, isPassedOver }: Bar, line: NumberLine, glyph: string): Cell[] {
  const cells = Array<Cell>(line.width).fill(EMPTY);
  const start = columnBesideMark(line, from, mark);
  const end = columnBesideMark(line, to, mark);
  cells.fill([isPassedOver ? '░' : glyph, foregroundOf(id)], start, Math.max(start, end) + 1);
  if (mark !== undefined) cells[markColumn(line, mark)] = MARK;
  // The deadline's symbol must not cover all of a short bar, because the bar's glyph tells whether it is eligible.
  const deadlineColumn = end === start && to > from ? Math.min(end + 1, line.width - 1) : end;
  cells[deadlineColumn] = ['◆', foregroundOf(id)];
  return cells.slice(0, line.width);
}

/** A bar over a range of tickets, at least one column wide. The drawn ticket is a dot in the winner's row. */
function ticketCells({ id, from, to, mark: drawnTicket, isPassedOver }: Bar, line: NumberLine): Cell[] {
  const cells = Array<Cell>(line.width).fill(EMPTY);
  const first = line.columnOf(from);
  cells.fill([BLOCK, foregroundOf(id)], first, Math.max(first + 1, line.endOfTickets(to)));
  if (drawnTicket !== undefined)
    cells[line.columnOf(drawnTicket)] = isPassedOver ? ['┊', paintMuted] : ['●', paintBold];
  return cells;
}
