// Draws a scene's timeline in an SVG figure. The tables and the charts use its strips and its time axis too.
import { estimateTextWidth } from '../../svg/fit-text.ts';
import { laneShapes } from '../../svg/svg-lanes.ts';
import { labelledTimes } from '../../text/time-axis.ts';
import { displayWidth } from '../../text/width.ts';
import { colourOf, HELD_UP } from '../../timeline/colours.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import { placeMarkers } from '../components/draw/markers.ts';
import { splitByOwner } from '../components/draw/strip.ts';
import type { ChangeMarker, ColumnOwners, TimelineBody } from '../screens/scene.ts';
import {
  attributesOf,
  type FigureCanvas,
  ROW_HEIGHT,
  SMALL_ROW_HEIGHT,
  SMALL_TEXT,
  TIGHT_ROW_HEIGHT,
} from './figure-canvas.ts';

const STRIP_HEIGHT = 0.8 * ROW_HEIGHT;
/** The space between a lane's label and the lane. */
const LABEL_GAP = 6;
/** A name may overhang its part of a strip by this much, since its width is an overestimate. */
const NAME_OVERHANG = 2;
const CENTRED = { ...SMALL_TEXT, 'text-anchor': 'middle' };

/** Returns the function that says where a time falls, for a ruler that starts at `leftColumn`. */
export function timeToX(canvas: FigureCanvas, leftColumn: number, ruler: Ruler): (time: number) => number {
  return (time) => canvas.x(leftColumn + (time - ruler.start) / ruler.scale);
}

export function drawFigureTimeline(
  canvas: FigureCanvas,
  { gutter, ruler, lanes, cursor, hasAxis, markers = [] }: TimelineBody,
): void {
  const x = timeToX(canvas, gutter, ruler);
  if (cursor !== undefined) canvas.write(x(cursor), canvas.nextRow(TIGHT_ROW_HEIGHT), '▼', CENTRED);
  // A lane with no label is only a blank row of the terminal.
  for (const lane of lanes.filter(({ label }) => label.length > 0)) {
    const middle = canvas.nextRow();
    canvas.writeStyled(canvas.x(0), middle, lane.label, {}, gutter * canvas.columnWidth - LABEL_GAP);
    if ('cells' in lane)
      canvas.elements.push(...laneShapes(lane.cells, colourOf(lane.id).hex, { x, laneHeight: ROW_HEIGHT }, middle));
    else drawFigureStrip(canvas, gutter, middle, lane.owners);
  }
  if (hasAxis) drawFigureTimeAxis(canvas, gutter, ruler, canvas.nextRow(SMALL_ROW_HEIGHT));
  drawFigureMarkers(canvas, gutter, ruler, markers);
}

/** A box for each owner's columns, with the owner's name in it if that fits. */
export function drawFigureStrip(canvas: FigureCanvas, leftColumn: number, middle: number, owners: ColumnOwners): void {
  for (const { owner, start, end } of splitByOwner(owners)) {
    if (!owner) continue;
    const left = canvas.x(leftColumn + start);
    const right = canvas.x(leftColumn + end);
    const isHeldUp = owner.id === HELD_UP;
    const text = isHeldUp ? 'throttled' : owner.name;
    canvas.box(left, right, middle, STRIP_HEIGHT, { fill: colourOf(owner.id).hex, ...(isHeldUp && { opacity: 0.2 }) });
    if (estimateTextWidth(text, { size: SMALL_TEXT['font-size'] }) <= right - left + NAME_OVERHANG)
      canvas.write((left + right) / 2, middle, text, isHeldUp ? CENTRED : { ...CENTRED, fill: '#fff' });
  }
}

export function drawFigureTimeAxis(canvas: FigureCanvas, leftColumn: number, ruler: Ruler, middle: number): void {
  const x = timeToX(canvas, leftColumn, ruler);
  for (const [index, time] of labelledTimes(ruler.start, ruler.scale, ruler.columns).entries())
    canvas.write(x(time), middle, index === 0 ? `${time} ms` : String(time), CENTRED);
}

/** The markers have the places that they have in a terminal. A label is anchored at the end that is by its symbol. */
export function drawFigureMarkers(
  canvas: FigureCanvas,
  leftColumn: number,
  ruler: Ruler,
  markers: readonly ChangeMarker[],
): void {
  if (markers.length === 0) return;
  const middle = canvas.nextRow(SMALL_ROW_HEIGHT);
  for (const { column, text, id, isOnLeft } of placeMarkers(markers, ruler)) {
    const style = { ...SMALL_TEXT, ...attributesOf({ id }) };
    const writeAt = (anchorColumn: number, anchor: string): void =>
      canvas.write(canvas.x(leftColumn + anchorColumn), middle, text, { ...style, 'text-anchor': anchor });
    const isSymbol = displayWidth(text) === 1;
    if (isOnLeft) writeAt(column + displayWidth(text), 'end');
    else if (isSymbol) writeAt(column, 'middle');
    else writeAt(column - 1, 'start');
  }
}
