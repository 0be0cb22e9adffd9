// Draws a scene's table, and the gauges in it, in an SVG figure.
import { type Attributes, GREY, GRID_COLOUR, TEXT_COLOUR } from '../../svg/elements.ts';
import { BAR_FRACTION } from '../../svg/svg-lanes.ts';
import { BEST_MARK } from '../../text/glyphs.ts';
import { truncate } from '../../text/width.ts';
import { colourOf } from '../../timeline/colours.ts';
import { NESTED_INDENT, NumberLine } from '../components/draw/number-line.ts';
import type { Bar, Gauge, GaugeRow, Span, TableBody, TableColumn, TableRow } from '../screens/scene.ts';
import { muted } from '../screens/spans.ts';
import { attributesOf, type FigureCanvas, ROW_HEIGHT, SMALL_ROW_HEIGHT, SMALL_TEXT } from './figure-canvas.ts';
import { drawFigureStrip } from './figure-timeline.ts';

const BAR_HEIGHT = BAR_FRACTION * ROW_HEIGHT;
/** The line at the value that a bar is compared with. */
const MARK_LINE = { stroke: TEXT_COLOUR, 'stroke-width': 3 };
/** The columns before a name, which hold the symbol of the job's state. */
const SIGN_COLUMNS = 2;
/** A label that is nearer than this to an end of its number line is aligned inwards, so as not to stick out. */
const EDGE_WIDTH = 30;

/** The height on which each row of a table is centred. */
interface RowMiddles {
  readonly titles: number;
  /** The units, and the labels of a gauge's number line. */
  readonly units: number;
  readonly rows: readonly number[];
}

export function drawFigureTable(canvas: FigureCanvas, { columns, rows, gap, sections, margin = '' }: TableBody): void {
  const top = canvas.y;
  const drawSectionRow = (name: string, values: readonly Span[]): void => {
    const middle = canvas.nextRow();
    canvas.write(canvas.x(SIGN_COLUMNS), middle, name);
    const width = sections?.width ?? 0;
    for (const [index, value] of values.entries())
      canvas.writeStyled(
        canvas.x(columns[0].width + index * width + SIGN_COLUMNS),
        middle,
        [value],
        {},
        (width - SIGN_COLUMNS) * canvas.columnWidth,
      );
  };
  if (sections) drawSectionRow('', sections.titles);
  const titles = canvas.nextRow(SMALL_ROW_HEIGHT);
  const units = columns.some(({ unit, gauge }) => unit ?? (gauge && !gauge.isBare))
    ? canvas.nextRow(SMALL_ROW_HEIGHT)
    : titles;
  const middles = { titles, units, rows: rows.map(() => canvas.nextRow()) };
  rows.forEach((row, index) => {
    if (!row.isRunning || row.id === undefined) return;
    const highlight = { fill: colourOf(row.id).hex, opacity: 0.16 };
    canvas.box(canvas.x(0), canvas.x(canvas.columns), middles.rows[index], ROW_HEIGHT, highlight);
  });
  for (const { name, values } of sections?.footers ?? []) drawSectionRow(name, values);
  drawMargin(canvas, margin, titles);
  for (const [index, row] of rows.entries()) {
    drawMargin(canvas, row.margin ?? '', middles.rows[index]);
    if (row.words)
      canvas.writeStyled(
        canvas.x(margin.length),
        middles.rows[index],
        row.words,
        {},
        (canvas.columns - margin.length) * canvas.columnWidth,
      );
  }
  let leftColumn = 0;
  columns.forEach((column, index) => {
    const { title, unit = '', width, cells, gauge, bestRows, isRule } = column;
    const isNames = index === 0;
    const x = canvas.x(isNames ? margin.length + SIGN_COLUMNS : leftColumn + width - (bestRows ? BEST_MARK.length : 0));
    const alignment: Attributes = isNames ? {} : { 'text-anchor': 'end' };
    const room = (width + gap - SIGN_COLUMNS) * canvas.columnWidth;
    canvas.write(x, titles, title, { ...SMALL_TEXT, ...alignment });
    canvas.write(x, units, unit, { ...SMALL_TEXT, ...alignment });
    for (const rowIndex of cells.keys()) {
      const span = spanOfCell(column, rowIndex, rows[rowIndex]);
      if (isNames) drawName(canvas, rows[rowIndex], span, middles.rows[rowIndex], room);
      else canvas.writeStyled(x, middles.rows[rowIndex], [span], alignment, room);
    }
    for (const row of bestRows ?? []) canvas.write(x, middles.rows[row], BEST_MARK, { 'font-size': 14 });
    if (isRule) canvas.line(canvas.x(leftColumn + 0.5), top, canvas.x(leftColumn + 0.5), canvas.y, { stroke: GREY });
    if (gauge) drawFigureGauge(canvas, new GaugeScale(canvas, gauge, leftColumn, width), middles);
    leftColumn += width + gap;
  });
}

/** The figure's letters are not all equally wide, so each word of a margin is put at its own column. */
function drawMargin(canvas: FigureCanvas, margin: string, middle: number): void {
  for (const word of margin.matchAll(/\S+/g)) canvas.write(canvas.x(word.index), middle, word[0], SMALL_TEXT);
}

function spanOfCell(column: TableColumn, rowIndex: number, { isFaded }: TableRow): Span {
  const text = column.cells[rowIndex];
  if (column.citedRows?.includes(rowIndex)) return { text, tone: 'cited' };
  if (column.bestRows?.includes(rowIndex)) return { text, tone: 'strong' };
  return { text, tone: isFaded ? 'muted' : undefined };
}

/** A figure shows the tree of groups by indenting, and leaves out its lines. */
function drawName(canvas: FigureCanvas, row: TableRow, cell: Span, middle: number, room: number): void {
  const { id, sign = '', treeLines = '', margin = '' } = row;
  canvas.write(canvas.x(margin.length) + 4, middle, sign.trim(), attributesOf({ id }));
  const name: Span = id === undefined ? cell : { text: cell.text, id, tone: 'strong' };
  canvas.writeStyled(canvas.x(margin.length + SIGN_COLUMNS + treeLines.length), middle, [name], {}, room);
}

/** A gauge's number line in pixels. Unlike a terminal, a figure need not round a value to a column. */
class GaugeScale {
  readonly numberLine: NumberLine;
  readonly left: number;
  readonly right: number;

  constructor(
    private readonly canvas: FigureCanvas,
    readonly gauge: Gauge,
    readonly leftColumn: number,
    columns: number,
  ) {
    this.numberLine = new NumberLine(gauge, columns);
    this.left = canvas.x(leftColumn);
    this.right = canvas.x(leftColumn + columns);
  }

  x(value: number): number {
    const { low, high } = this.gauge;
    const { breakWidth, width } = this.numberLine;
    const x = this.canvas.x(this.leftColumn + breakWidth + ((value - low) / (high - low)) * (width - breakWidth));
    return Math.max(this.left, Math.min(this.right, x));
  }
}

function drawFigureGauge(canvas: FigureCanvas, scale: GaugeScale, middles: RowMiddles): void {
  const { kind, heading, pointer, rows } = scale.gauge;
  drawTickLabels(canvas, scale, middles.units);
  for (const [index, row] of rows.entries()) drawGaugeRow(canvas, scale, row, middles.rows[index], BAR_HEIGHT);
  if (kind === 'share') canvas.write(scale.left, middles.titles, 'cpu ms; the line is fair', SMALL_TEXT);
  if (heading) canvas.write(scale.left, middles.titles, heading, SMALL_TEXT);
  if (!pointer) return;
  const x = scale.x(pointer.value);
  canvas.write(x, middles.titles, pointer.label, {
    ...SMALL_TEXT,
    ...attributesOf({ tone: 'strong' }),
    'text-anchor': x < (scale.left + scale.right) / 2 ? 'start' : 'end',
  });
  const belowLabels = middles.units + 12;
  canvas.line(x, belowLabels, x, middles.rows[0], MARK_LINE);
}

function drawTickLabels(canvas: FigureCanvas, scale: GaugeScale, middle: number): void {
  const { numberLine, left, right } = scale;
  for (const { value, label } of numberLine.ticks()) {
    const x = scale.x(value);
    let anchor = 'middle';
    if (x > right - EDGE_WIDTH) anchor = 'end';
    else if (x < left + EDGE_WIDTH) anchor = 'start';
    canvas.write(x, middle, label, { ...SMALL_TEXT, 'text-anchor': anchor });
  }
  if (numberLine.breakWidth > 0) canvas.write(left, middle, '0', SMALL_TEXT);
}

function drawGaugeRow(canvas: FigureCanvas, scale: GaugeScale, row: GaugeRow, middle: number, barHeight: number): void {
  const { numberLine, leftColumn, left, right } = scale;
  if ('inner' in row) {
    const indent = row.isTop ? 0 : NESTED_INDENT;
    const innerScale = new GaugeScale(canvas, row.inner, leftColumn + indent, Math.max(1, numberLine.width - indent));
    if (row.row) drawGaugeRow(canvas, innerScale, row.row, middle, row.isTop ? BAR_HEIGHT : BAR_HEIGHT / 2);
    else drawTickLabels(canvas, innerScale, middle);
    return;
  }
  for (const { value } of numberLine.ticks())
    drawLineThroughRow(canvas, scale.x(value), middle, { stroke: GRID_COLOUR });
  if ('to' in row) drawBar(canvas, scale, row, middle, barHeight);
  else if ('words' in row)
    canvas.writeStyled(left, middle, [muted(truncate(row.words, numberLine.width))], SMALL_TEXT, right - left);
  else drawFigureStrip(canvas, leftColumn, middle, row.owners);
}

function drawBar(canvas: FigureCanvas, scale: GaugeScale, bar: Bar, middle: number, height: number): void {
  const { breakWidth } = scale.numberLine;
  const fill = colourOf(bar.id).hex;
  const hasDeadline = scale.gauge.kind === 'deadline';
  const opacity = hasDeadline && bar.isPassedOver ? 0.35 : 1;
  canvas.box(breakWidth > 0 ? scale.left : scale.x(bar.from), scale.x(bar.to), middle, height, { fill, opacity });
  if (hasDeadline) canvas.write(scale.x(bar.to), middle, '◆', { fill, stroke: '#fff', 'text-anchor': 'middle' });
  if (breakWidth > 0) {
    const x = canvas.x(scale.leftColumn + breakWidth / 2);
    canvas.write(x, middle, '≈', { fill: '#fff', 'font-size': 26, 'text-anchor': 'middle' });
  }
  if (bar.mark !== undefined) drawLineThroughRow(canvas, scale.x(bar.mark), middle, MARK_LINE);
}

function drawLineThroughRow(canvas: FigureCanvas, x: number, middle: number, style: Attributes): void {
  canvas.line(x, middle - ROW_HEIGHT / 2, x, middle + ROW_HEIGHT / 2, style);
}
