import { BLANK, type Cell, joinCells, writeCells } from './cells.ts';
import { short } from './numbers.ts';
import { cut, padStart, width } from './width.ts';

export interface Series {
  readonly label: string;
  /** One value to a column; undefined where there is none. */
  readonly values: readonly (number | undefined)[];
  /** How far to shade above and below each value. */
  readonly spread?: readonly number[];
  paint(text: string): string;
}

export interface PlotFrame {
  readonly columns: number;
  readonly rows: number;
  readonly min: number;
  readonly max: number;
  /** The columns to the left, for the scale.  */
  readonly gutter: number;
  muted(text: string): string;
}

/** Draws each series as a line with its label at the end. */
export function plot(series: readonly Series[], frame: PlotFrame): string[] {
  const { columns, rows, min, max, gutter, muted } = frame;
  const rowOf = (value: number): number =>
    Math.max(0, Math.min(rows - 1, Math.round(((max - value) / (max - min)) * (rows - 1))));
  const zero = rowOf(0);
  const grid = Array.from({ length: rows }, (_, row) => Array<Cell>(columns).fill(row === zero ? ['·', muted] : BLANK));

  for (const { values, spread } of series) {
    values.forEach((value, column) => {
      if (value === undefined || !spread?.[column]) return;
      for (let row = rowOf(value + spread[column]); row <= rowOf(value - spread[column]); row++)
        grid[row][column] = ['░', muted];
    });
  }
  for (const line of series) drawLine(grid, line, rowOf);
  drawLabels(grid, series, rowOf);

  const scale = (row: number): string =>
    row === zero ? '0' : row === 0 ? tickLabel(max) : row === rows - 1 ? tickLabel(min) : '';
  return grid.map((cells, row) => {
    const tick = scale(row);
    return (
      muted(cut(padStart(`${tick} `, gutter - 1), gutter - 1, '') + (tick ? '┤' : '│')) + joinCells(bridged(cells))
    );
  });
}

/** A gap takes the colour before it, which looks the same and saves two colour codes. */
function bridged(cells: Cell[]): Cell[] {
  const last = cells.findLastIndex((cell) => cell !== BLANK);
  for (let column = 1; column < last; column++)
    if (cells[column] === BLANK) cells[column] = [' ', cells[column - 1][1]];
  return cells;
}

function drawLine(grid: Cell[][], { values, paint }: Series, rowOf: (value: number) => number): void {
  const [flat, upright, riseFrom, riseTo, fallFrom, fallTo] = [...'─│╯╭╮╰'].map((glyph): Cell => [glyph, paint]);
  values.forEach((value, column) => {
    if (value === undefined) return;
    const to = rowOf(value);
    const from = rowOf(values[column - 1] ?? value);
    for (let row = Math.min(from, to) + 1; row < Math.max(from, to); row++) grid[row][column] = upright;
    grid[from][column] = to < from ? riseFrom : fallFrom;
    grid[to][column] = to === from ? flat : to < from ? riseTo : fallTo;
  });
}

/** Writes each label at the head of its line. Those that share a row stand side by side. */
function drawLabels(grid: Cell[][], series: readonly Series[], rowOf: (value: number) => number): void {
  const heads = series.flatMap(({ label, values, paint }) => {
    const last = values.findLastIndex((value) => value !== undefined);
    return label === '' || last < 0
      ? []
      : [{ text: cut(label, 6), paint, row: rowOf(values[last] ?? 0), column: last + 1 }];
  });
  grid.forEach((cells, row) => {
    const here = heads.filter((head) => head.row === row);
    const length = here.reduce((sum, { text }) => sum + width(text), 0);
    let column = Math.max(0, Math.min(cells.length - length, Math.max(...here.map((head) => head.column))));
    for (const { text, paint } of here) {
      if (column + width(text) > cells.length) break;
      writeCells(cells, column, [text, paint]);
      column += width(text);
    }
  });
}

/** A mark on the scale, in as few columns as will do: 5, 200, 10k. */
function tickLabel(value: number): string {
  if (Math.abs(value) >= 1e6) return `${short(value / 1e6)}M`;
  return Math.abs(value) >= 1000 ? `${short(value / 1000)}k` : short(value);
}
