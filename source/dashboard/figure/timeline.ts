// Draws a scene's timeline in an SVG figure. The tables and the charts use its strips and its time axis too.
import { textWidth } from '../../svg/fit.ts';
import { laneShapes } from '../../svg/svg-lanes.ts';
import { labelledTimes } from '../../text/time-axis.ts';
import { width } from '../../text/width.ts';
import { colourOf } from '../../timeline/colours.ts';
import type { Ruler } from '../../timeline/lanes.ts';
import { placeMarkers } from '../components/draw/flags.ts';
import { splitByOwner } from '../components/draw/strip.ts';
import type { Flag, Holders, Timeline } from '../screens/scene.ts';
import { attributesOf, ROW, type Sheet, SMALL_ROW_HEIGHT, SMALL_TEXT, TIGHT_ROW_HEIGHT } from './sheet.ts';

const STRIP_HEIGHT = 0.8 * ROW;
/** The space between a lane's label and the lane. */
const LABEL_GAP = 6;
/** A name may overhang its part of a strip by this much, since its width is an overestimate. */
const NAME_OVERHANG = 2;
const CENTRED = { ...SMALL_TEXT, 'text-anchor': 'middle' };

/** Returns the function that says where a time falls, for a ruler that starts at `leftColumn`. */
export function timeToX(canvas: Sheet, leftColumn: number, ruler: Ruler): (time: number) => number {
  return (time) => canvas.x(leftColumn + (time - ruler.start) / ruler.scale);
}

export function drawTimeline(canvas: Sheet, { gutter, ruler, lanes, flags: markers, cursor }: Timeline): void {
  const x = timeToX(canvas, gutter, ruler);
  if (cursor !== undefined) canvas.write(x(cursor), canvas.row(TIGHT_ROW_HEIGHT), '▼', CENTRED);
  // A lane with no label is only a blank row of the terminal.
  for (const lane of lanes.filter(({ label }) => label.length > 0)) {
    const middle = canvas.row();
    canvas.writeLine(canvas.x(0), middle, lane.label, {}, gutter * canvas.column - LABEL_GAP);
    if ('cells' in lane)
      canvas.parts.push(...laneShapes(lane.cells, colourOf(lane.job).hex, { x, laneHeight: ROW }, middle));
    else drawFigureStrip(canvas, gutter, middle, lane.holders);
  }
  drawFigureTimeAxis(canvas, gutter, ruler, canvas.row(SMALL_ROW_HEIGHT));
  drawFigureMarkers(canvas, gutter, ruler, markers);
}

/** A box for each owner's columns, with the owner's name in it if that fits. */
export function drawFigureStrip(canvas: Sheet, leftColumn: number, middle: number, owners: Holders): void {
  for (const { owner, start, end } of splitByOwner(owners)) {
    if (!owner) continue;
    const left = canvas.x(leftColumn + start);
    const right = canvas.x(leftColumn + end);
    canvas.box(left, right, middle, STRIP_HEIGHT, { fill: colourOf(owner.id).hex });
    if (textWidth(owner.name, { size: SMALL_TEXT['font-size'] }) <= right - left + NAME_OVERHANG)
      canvas.write((left + right) / 2, middle, owner.name, { ...CENTRED, fill: '#fff' });
  }
}

export function drawFigureTimeAxis(canvas: Sheet, leftColumn: number, ruler: Ruler, middle: number): void {
  const x = timeToX(canvas, leftColumn, ruler);
  for (const [index, time] of labelledTimes(ruler.start, ruler.scale, ruler.columns).entries())
    canvas.write(x(time), middle, index === 0 ? `${time} ms` : String(time), CENTRED);
}

/** The markers have the places that they have in a terminal. A label is anchored at the end that is by its symbol. */
export function drawFigureMarkers(canvas: Sheet, leftColumn: number, ruler: Ruler, markers: readonly Flag[]): void {
  if (markers.length === 0) return;
  const middle = canvas.row(SMALL_ROW_HEIGHT);
  for (const { column, text, id, isOnLeft } of placeMarkers(markers, ruler)) {
    const style = { ...SMALL_TEXT, ...attributesOf({ job: id }) };
    const writeAt = (anchorColumn: number, anchor: string): void =>
      canvas.write(canvas.x(leftColumn + anchorColumn), middle, text, { ...style, 'text-anchor': anchor });
    const isSymbol = width(text) === 1;
    if (isOnLeft) writeAt(column + width(text), 'end');
    else if (isSymbol) writeAt(column, 'middle');
    else writeAt(column - 1, 'start');
  }
}
