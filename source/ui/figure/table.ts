import { INK, RULE } from '../../svg/elements.ts';
import { colourOf } from '../../text/palette.ts';
import { cut } from '../../text/width.ts';
import { NumberLine } from '../draw/number-line.ts';
import { muted } from '../scene/lines.ts';
import type { Gauge, Table } from '../scene/types.ts';
import { ROW, type Sheet, SMALL, styleOf } from './sheet.ts';
import { drawStrip } from './timeline.ts';

const BAR = 0.68 * ROW;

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
      const { job, sign = '', isFaded } = rows[row];
      const tone = cited?.includes(row) ? 'cited' : isFaded ? 'muted' : undefined;
      if (index === 0) sheet.write(sheet.x(0) + 4, middles[row], sign.trim(), styleOf({ job }));
      sheet.writeLine(
        x,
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

function drawGauge(
  sheet: Sheet,
  gauge: Gauge,
  left: number,
  width: number,
  [title, scale, ...middles]: readonly number[],
): void {
  const { kind, low, high, pointer, rows } = gauge;
  const line = new NumberLine(gauge, width);
  const [start, end] = [sheet.x(left), sheet.x(left + width)];
  const x = (value: number): number =>
    Math.max(start, Math.min(end, sheet.x(left + line.stub + ((value - low) / (high - low)) * (width - line.stub))));
  const rule = (at: number, from: number, to: number, stroke: string): void =>
    sheet.line(at, from, at, to, { stroke, 'stroke-width': stroke === INK ? 3 : 1 });
  const bottom = middles[middles.length - 1] + ROW / 2;
  for (const { value, label } of line.ticks()) {
    rule(x(value), scale + 12, bottom, RULE);
    sheet.write(x(value), scale, label, {
      ...SMALL,
      'text-anchor': x(value) > end - 30 ? 'end' : x(value) < start + 30 ? 'start' : 'middle',
    });
  }
  rows.forEach((row, index) => {
    const middle = middles[index];
    if ('words' in row) sheet.writeLine(start, middle, [muted(cut(row.words, width))], SMALL, end - start);
    else if ('holders' in row) drawStrip(sheet, left, middle, row.holders);
    else {
      const { hex } = colourOf(row.job);
      sheet.box(line.stub > 0 ? start : x(row.from), x(row.to), middle, BAR, {
        fill: hex,
        opacity: kind === 'deadline' && row.isPassedOver ? 0.35 : 1,
      });
      if (kind === 'deadline')
        sheet.write(x(row.to), middle, '◆', { fill: hex, stroke: '#fff', 'text-anchor': 'middle' });
      if (line.stub > 0)
        sheet.write(sheet.x(left + line.stub / 2), middle, '≈', {
          fill: '#fff',
          'font-size': 26,
          'text-anchor': 'middle',
        });
      if (row.mark !== undefined) rule(x(row.mark), middle - ROW / 2, middle + ROW / 2, INK);
    }
  });
  if (line.stub > 0) sheet.write(start, scale, '0', SMALL);
  if (kind === 'share') sheet.write(start, title, 'cpu ms; the line is fair', SMALL);
  if (!pointer) return;
  rule(x(pointer.value), scale + 12, bottom, INK);
  sheet.write(x(pointer.value), title, pointer.label, {
    ...SMALL,
    ...styleOf({ tone: 'strong' }),
    'text-anchor': x(pointer.value) < (start + end) / 2 ? 'start' : 'end',
  });
}
