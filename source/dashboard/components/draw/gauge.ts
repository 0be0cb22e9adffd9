import { compare } from '../../../engine/compare.ts';
import { type Cell, joinCells } from '../../../text/cells.ts';
import { BLOCK, THIN } from '../../../text/glyphs.ts';
import { cut, spaces, width as widthOf } from '../../../text/width.ts';
import type { Bar, Gauge, GaugeRow } from '../../screens/scene.ts';
import { badge, bold, ink, muted } from '../theme.ts';
import { drawStrip } from './lanes.ts';
import { INNER_INDENT, NumberLine } from './number-line.ts';

const TRACK: Cell = ['·', muted];
const MARK: Cell = ['┃', bold];

/** A gauge as a column of a table: its heading, its number line, and a bar to each row. */
export function drawGauge(gauge: Gauge, width: number): string[] {
  const line = new NumberLine(gauge, width);
  const { kind, pointer } = gauge;
  const rows = gauge.rows.map((row) => drawRow(row, gauge, line));
  const heading =
    kind === 'share'
      ? `${muted('cpu ms,')} ${bold('┃')} ${muted('fair')}`
      : pointer
        ? pointAt(
            kind === 'tickets' ? line.column(pointer.value) : markColumn(line, pointer.value),
            pointer.label,
            width,
          )
        : muted(gauge.heading ?? '');
  return [cut(heading, width), muted(line.draw()), ...rows];
}

function drawRow(row: GaugeRow, { kind }: Gauge, line: NumberLine, block = BLOCK): string {
  if ('words' in row) return muted(cut(row.words, line.width));
  if ('holders' in row) return drawStrip(row.holders);
  if ('inner' in row) {
    const own = new NumberLine(row.inner, Math.max(1, line.width - INNER_INDENT));
    return spaces(line.width - own.width) + (row.row ? drawRow(row.row, row.inner, own, THIN) : muted(own.draw()));
  }
  const paint = { counter: counterCells, share: counterCells, deadline: deadlineCells, tickets: ticketCells }[kind];
  return joinCells(paint(row, line, block));
}

/** A mark leaves a column on each side, so that a bar can be seen to end before it or after it. */
function markColumn(line: NumberLine, value: number): number {
  return Math.max(Math.min(1, line.width - 1), Math.min(line.width - 2, line.column(value)));
}

/** The column of a value, moved if rounding would put it on a mark, or on its wrong side. */
function besideMark(line: NumberLine, value: number, mark: number | undefined): number {
  if (mark === undefined) return line.column(value);
  const side = Math.sign(compare(value, mark));
  const at = markColumn(line, mark);
  return side === 0 ? at : side > 0 ? Math.max(line.column(value), at + 1) : Math.min(line.column(value), at - 1);
}

function counterCells({ job, to, mark }: Bar, line: NumberLine, block: string): Cell[] {
  const cells = Array<Cell>(line.width).fill(TRACK);
  const [origin, end] = [line.column(0), besideMark(line, to, mark)];
  // A bar that falls short of its mark leaves a gap, or it would look as if it had reached it.
  const isShort = mark !== undefined && compare(to, mark) < 0 && end === markColumn(line, mark) - 1;
  if (to !== 0) cells.fill([block, ink(job)], Math.min(origin, end), Math.max(origin, end) + (isShort ? 0 : 1));
  if (line.stub > 0) cells[line.stub - 2] = ['≈', block === BLOCK ? badge(job) : ink(job)];
  if (mark !== undefined) cells[markColumn(line, mark)] = MARK;
  return cells.slice(0, line.width);
}

/** From the vruntime to the deadline. A job that starts to the right of V is not eligible. */
function deadlineCells({ job, from, to, mark, isPassedOver }: Bar, line: NumberLine, block: string): Cell[] {
  const cells = Array<Cell>(line.width).fill(TRACK);
  const [start, end] = [besideMark(line, from, mark), besideMark(line, to, mark)];
  cells.fill([isPassedOver ? '░' : block, ink(job)], start, Math.max(start, end) + 1);
  if (mark !== undefined) cells[markColumn(line, mark)] = MARK;
  // A span too short for both ends is widened, as its filling tells whether it is eligible.
  cells[end === start && to > from ? Math.min(end + 1, line.width - 1) : end] = ['◆', ink(job)];
  return cells.slice(0, line.width);
}

function ticketCells({ job, from, to, mark: drawn, isPassedOver }: Bar, line: NumberLine): Cell[] {
  const first = line.column(from);
  const cells = Array<Cell>(line.width)
    .fill(TRACK)
    .fill([BLOCK, ink(job)], first, Math.max(first + 1, line.edge(to)));
  if (drawn !== undefined) cells[line.column(drawn)] = isPassedOver ? ['┊', muted] : ['●', bold];
  return cells;
}

/** An arrow, and as much of its label as fits on either side of it: "min_vruntime 44", "min 44" or "44". */
export function pointAt(column: number, label: string, width: number): string {
  const words = label.split(/[ _]/);
  for (const text of [label, `${words[0]} ${words.at(-1)}`, ...words.slice(-1)]) {
    const length = widthOf(text);
    if (column + 2 + length <= width) return spaces(column) + bold(`▼ ${text}`);
    if (column > length) return spaces(column - 1 - length) + bold(`${text} ▼`);
  }
  return spaces(column) + bold('▼');
}
