import { textWidth } from '../../svg/fit.ts';
import { laneShapes } from '../../svg/svg-lanes.ts';
import { roundTimes } from '../../text/time-axis.ts';
import { width } from '../../text/width.ts';
import { colourOf } from '../../timeline/colours.ts';
import type { Ruler } from '../../timeline/lanes.ts';
import { placeFlags } from '../components/draw/flags.ts';
import { stretchesOf } from '../components/draw/lanes.ts';
import type { Flag, Holders, Timeline } from '../screens/scene.ts';
import { ROW, type Sheet, SMALL, styleOf } from './sheet.ts';

/** Where a time falls, for a ruler that starts at column `left`. */
export function timeToX(sheet: Sheet, left: number, { start, scale }: Ruler): (time: number) => number {
  return (time) => sheet.x(left + (time - start) / scale);
}

export function drawTimeline(sheet: Sheet, { gutter, ruler, lanes, flags, cursor }: Timeline): void {
  const x = timeToX(sheet, gutter, ruler);
  if (cursor !== undefined) sheet.write(x(cursor), sheet.row(20), '▼', { ...SMALL, 'text-anchor': 'middle' });
  for (const lane of lanes.filter(({ label }) => label.length > 0)) {
    const middle = sheet.row();
    sheet.writeLine(sheet.x(0), middle, lane.label, {}, gutter * sheet.column - 6);
    if ('holders' in lane) drawStrip(sheet, gutter, middle, lane.holders);
    else sheet.parts.push(...laneShapes(lane.cells, colourOf(lane.job).hex, { x, laneHeight: ROW }, middle));
  }
  drawAxis(sheet, gutter, ruler, sheet.row(26));
  drawMarks(sheet, gutter, ruler, flags);
}

export function drawStrip(sheet: Sheet, left: number, middle: number, holders: Holders): void {
  for (const { job, start, end } of stretchesOf(holders)) {
    if (!job) continue;
    const [from, to] = [sheet.x(left + start), sheet.x(left + end)];
    sheet.box(from, to, middle, 0.8 * ROW, { fill: colourOf(job.id).hex });
    if (textWidth(job.name, { size: SMALL['font-size'] }) <= to - from + 2)
      sheet.write((from + to) / 2, middle, job.name, { ...SMALL, fill: '#fff', 'text-anchor': 'middle' });
  }
}

export function drawAxis(sheet: Sheet, left: number, ruler: Ruler, middle: number): void {
  const x = timeToX(sheet, left, ruler);
  for (const [index, time] of roundTimes(ruler.start, ruler.scale, ruler.columns).entries())
    sheet.write(x(time), middle, index === 0 ? `${time} ms` : String(time), { ...SMALL, 'text-anchor': 'middle' });
}

export function drawMarks(sheet: Sheet, left: number, ruler: Ruler, flags: readonly Flag[]): void {
  if (flags.length === 0) return;
  const middle = sheet.row(26);
  for (const { column, text, job, isBefore } of placeFlags(flags, ruler)) {
    const anchor = isBefore ? 'end' : width(text) === 1 ? 'middle' : 'start';
    const at = left + (isBefore ? column + width(text) : anchor === 'start' ? column - 1 : column);
    sheet.write(sheet.x(at), middle, text, { ...SMALL, ...styleOf({ job }), 'text-anchor': anchor });
  }
}
