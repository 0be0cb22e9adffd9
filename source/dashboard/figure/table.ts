import { type Attributes, INK, RULE } from '../../svg/elements.ts';
import { cut } from '../../text/width.ts';
import { colourOf } from '../../timeline/colours.ts';
import { INNER_INDENT, NumberLine } from '../components/draw/number-line.ts';
import { muted } from '../screens/lines.ts';
import type { Gauge, GaugeRow, Table } from '../screens/scene.ts';
import { ROW, type Sheet, SMALL, styleOf } from './sheet.ts';
import { drawStrip } from './timeline.ts';

const BAR = 0.68 * ROW;
const MARK = { stroke: INK, 'stroke-width': 3 };

export function drawTable(sheet: Sheet, { columns, rows, gap }: Table): void {
  const titles = sheet.row(26);
  const units = columns.some(({ unit, gauge }) => unit ?? gauge) ? sheet.row(26) : titles;
  const middles = rows.map(() => sheet.row());
  rows.forEach(({ job, isRunning }, row) => {
    if (isRunning && job !== undefined)
      sheet.box(sheet.x(0), sheet.x(sheet.columns), middles[row], ROW, { fill: colourOf(job).hex, opacity: 0.16 });
  });
  let left = 0;
  columns.forEach(({ title, unit = '', width, cells, cited, gauge }, index) => {
    const [x, align] = index === 0 ? [sheet.x(2), {}] : [sheet.x(left + width), { 'text-anchor': 'end' }];
    sheet.write(x, titles, title, { ...SMALL, ...align });
    sheet.write(x, units, unit, { ...SMALL, ...align });
    cells.forEach((cell, row) => {
      const { job, sign = '', guide = '', isFaded } = rows[row];
      const tone = cited?.includes(row) ? 'cited' : isFaded ? 'muted' : undefined;
      if (index === 0) sheet.write(sheet.x(0) + 4, middles[row], sign.trim(), styleOf({ job }));
      sheet.writeLine(
        index === 0 ? sheet.x(2 + guide.length) : x,
        middles[row],
        [index === 0 && job !== undefined ? { text: cell, job, tone: 'strong' } : { text: cell, tone }],
        align,
        (width + gap - 2) * sheet.column,
      );
    });
    if (gauge) drawGauge(sheet, gauge, left, width, [titles, units, ...middles]);
    left += width + gap;
  });
}

/** Where a gauge stands on the sheet. */
class Scale {
  readonly line: NumberLine;
  readonly start: number;
  readonly end: number;

  constructor(
    private readonly sheet: Sheet,
    readonly gauge: Gauge,
    readonly left: number,
    width: number,
  ) {
    this.line = new NumberLine(gauge, width);
    this.start = sheet.x(left);
    this.end = sheet.x(left + width);
  }

  x(value: number): number {
    const [{ low, high }, { stub, width }] = [this.gauge, this.line];
    const x = this.sheet.x(this.left + stub + ((value - low) / (high - low)) * (width - stub));
    return Math.max(this.start, Math.min(this.end, x));
  }
}

function drawGauge(
  sheet: Sheet,
  gauge: Gauge,
  left: number,
  width: number,
  [title, labels, ...middles]: readonly number[],
): void {
  const { kind, pointer, rows } = gauge;
  const scale = new Scale(sheet, gauge, left, width);
  drawLabels(sheet, scale, labels);
  for (const [index, row] of rows.entries()) drawRow(sheet, scale, row, middles[index], BAR);
  if (kind === 'share') sheet.write(scale.start, title, 'cpu ms; the line is fair', SMALL);
  if (gauge.heading) sheet.write(scale.start, title, gauge.heading, SMALL);
  if (!pointer) return;
  const x = scale.x(pointer.value);
  sheet.write(x, title, pointer.label, {
    ...SMALL,
    ...styleOf({ tone: 'strong' }),
    'text-anchor': x < (scale.start + scale.end) / 2 ? 'start' : 'end',
  });
  sheet.line(x, labels + 12, x, middles[0], MARK);
}

function drawLabels(sheet: Sheet, scale: Scale, middle: number): void {
  const { line, start, end } = scale;
  for (const { value, label } of line.ticks()) {
    const x = scale.x(value);
    sheet.write(x, middle, label, {
      ...SMALL,
      'text-anchor': x > end - 30 ? 'end' : x < start + 30 ? 'start' : 'middle',
    });
  }
  if (line.stub > 0) sheet.write(start, middle, '0', SMALL);
}

function drawRow(sheet: Sheet, scale: Scale, row: GaugeRow, middle: number, height: number): void {
  const { gauge, line, left, start, end } = scale;
  if ('inner' in row) {
    const own = new Scale(sheet, row.inner, left + INNER_INDENT, Math.max(1, line.width - INNER_INDENT));
    if (row.row) drawRow(sheet, own, row.row, middle, BAR / 2);
    else drawLabels(sheet, own, middle);
    return;
  }
  const rule = (value: number, style: Attributes): void =>
    sheet.line(scale.x(value), middle - ROW / 2, scale.x(value), middle + ROW / 2, style);
  for (const { value } of line.ticks()) rule(value, { stroke: RULE });
  if ('words' in row) sheet.writeLine(start, middle, [muted(cut(row.words, line.width))], SMALL, end - start);
  else if ('holders' in row) drawStrip(sheet, left, middle, row.holders);
  else {
    const { hex } = colourOf(row.job);
    const isSpan = gauge.kind === 'deadline';
    const fill = { fill: hex, opacity: isSpan && row.isPassedOver ? 0.35 : 1 };
    sheet.box(line.stub > 0 ? start : scale.x(row.from), scale.x(row.to), middle, height, fill);
    if (isSpan) sheet.write(scale.x(row.to), middle, '◆', { fill: hex, stroke: '#fff', 'text-anchor': 'middle' });
    if (line.stub > 0)
      sheet.write(sheet.x(left + line.stub / 2), middle, '≈', {
        fill: '#fff',
        'font-size': 26,
        'text-anchor': 'middle',
      });
    if (row.mark !== undefined) rule(row.mark, MARK);
  }
}
