// Draws a lane, which is the row of a timeline that shows what one job or group did, as SVG. A CPU's row is a strip.
import { rounded } from '../text/numbers.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { svgElement, svgText, TEXT_COLOUR } from './elements.ts';
import { estimateTextWidth } from './fit-text.ts';

export interface LaneGeometry {
  readonly laneHeight: number;
  /** Where a time falls across the page. */
  x(time: number): number;
}

/** The part of a lane's height that a full bar takes. */
export const BAR_FRACTION = 0.68;
/** Text looks centred on a height when its baseline is this far below. */
export const BASELINE_OFFSET = 6;
const LABEL_SIZE = 17;
/** About the width of a character at LABEL_SIZE, in bold. */
const LABEL_CHARACTER_WIDTH = 11;
const LABEL_PADDING = 6;
const MOVE_MARK_SIZE = 12;
const THROTTLED_LABEL_WIDTH = 90;
/** How much of its colour a throttled box keeps. The rest is white. */
const THROTTLED_TINT = 0.18;

/** A bar where the job ran, a pale box where it was throttled, and a line where it waited or slept. */
export function laneShapes(
  cells: readonly LaneCell[],
  colour: string,
  { x, laneHeight }: LaneGeometry,
  middle: number,
): string[] {
  const height = laneHeight * BAR_FRACTION;
  const joined = joinAlikeCells(cells);
  const shapes: string[] = [];
  for (const [index, cell] of joined.entries()) {
    const { start, end, state } = cell;
    const left = x(start);
    const width = x(end) - left;
    const addLabel = (label: string, fill: string, font = {}): void => {
      const attributes = { fill, 'font-size': LABEL_SIZE, ...font, 'text-anchor': 'middle' };
      shapes.push(svgText(left + width / 2, middle + BASELINE_OFFSET, label, attributes));
    };
    if (cell.share !== 0) {
      const top = middle + height * (0.5 - cell.share);
      shapes.push(svgElement('rect', { x: left, y: top, width, height: height * cell.share, fill: colour }));
      // A turn that began before the picture, or has a part of the next column too, is longer than it looks.
      const isPartOfTurn = (start > 0 && index === 0) || joined[index - 1]?.share > 0 || joined[index + 1]?.share > 0;
      const duration = `${rounded(end - start, 1)} ms`;
      const fits = width >= LABEL_CHARACTER_WIDTH * duration.length + LABEL_PADDING;
      if (cell.share >= 1 && !isPartOfTurn && fits) addLabel(duration, '#fff', { 'font-weight': 'bold' });
    } else if (state === 'throttled') {
      shapes.push(throttledBox(left, width, middle, height, colour));
      if (width > THROTTLED_LABEL_WIDTH) addLabel(state, colour);
    } else if (state === 'runnable' || state === 'asleep') {
      shapes.push(offCpuLine(left, width, middle, colour, state));
    }
  }
  return shapes;
}

/** One column of a CPU's strip. */
export interface ColouredCell extends LaneCell {
  readonly colour: string;
  /** The job that ran, if the strip tells. */
  readonly name?: string;
  readonly hasMove: boolean;
}

/** A CPU's strip: a bar for each job that ran, a pale box where a quota kept the CPU idle, and a mark at each move. */
export function stripShapes(cells: readonly ColouredCell[], { x, laneHeight }: LaneGeometry, middle: number): string[] {
  const height = laneHeight * BAR_FRACTION;
  const isSameJob = (a: ColouredCell, b: ColouredCell): boolean => a.name === b.name && a.colour === b.colour;
  const shapes = joinAlikeCells(cells, isSameJob).flatMap(({ start, end, share, state, colour, name }) => {
    const left = x(start);
    const width = x(end) - left;
    if (share === 0) return state === 'throttled' ? throttledBox(left, width, middle, height, colour) : [];
    const top = middle + height * (0.5 - share);
    const bar = svgElement('rect', { x: left, y: top, width, height: height * share, fill: colour });
    if (!name || width < estimateTextWidth(name, { size: LABEL_SIZE, isBold: true }) + LABEL_PADDING) return bar;
    const style = { fill: '#fff', 'font-size': LABEL_SIZE, 'font-weight': 'bold', 'text-anchor': 'middle' };
    return [bar, svgText(left + width / 2, middle + BASELINE_OFFSET, name, style)];
  });
  // Moves that are too close to be told apart share a mark.
  let lastMark = -Infinity;
  for (const { start, hasMove } of cells) {
    if (!hasMove || x(start) - lastMark < MOVE_MARK_SIZE) continue;
    lastMark = x(start);
    shapes.push(moveMark(lastMark, middle - height / 2));
  }
  return shapes;
}

/** A triangle that points down at a place on the top edge of a strip. */
export function moveMark(x: number, y: number): string {
  const half = MOVE_MARK_SIZE / 2;
  const d = `M${rounded(x - half)} ${rounded(y - half - 2)}h${MOVE_MARK_SIZE}l${-half} ${MOVE_MARK_SIZE}z`;
  return svgElement('path', { d, fill: TEXT_COLOUR, stroke: '#fff' });
}

/** Joins neighbouring cells that look the same. */
function joinAlikeCells<Cell extends LaneCell>(
  cells: readonly Cell[],
  isSameJob: (a: Cell, b: Cell) => boolean = () => true,
): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    if (last?.share === cell.share && (cell.share > 0 || last.state === cell.state) && isSameJob(last, cell))
      joined[joined.length - 1] = { ...last, end: cell.end };
    else joined.push(cell);
  }
  return joined;
}

/** A level line, which is solid for a job that waits for the CPU and dotted for a job that sleeps. */
export function offCpuLine(x: number, width: number, y: number, colour: string, state: 'runnable' | 'asleep'): string {
  const dashes = state === 'asleep' ? { 'stroke-dasharray': '2 5' } : undefined;
  return svgElement('path', {
    d: `M${rounded(x)} ${rounded(y)}h${rounded(width)}`,
    stroke: colour,
    'stroke-width': 2,
    opacity: 0.55,
    ...dashes,
  });
}

export function throttledBox(x: number, width: number, middle: number, height: number, colour: string): string {
  return svgElement('rect', { x, y: middle - height / 2, width, height, fill: mixWithWhite(colour) });
}

/** Opacity would be simpler, but not every viewer honours it, and a throttled job must never look as if it ran. */
function mixWithWhite(hex: string): string {
  return hex.replace(/\w\w/g, (channel) =>
    Math.round(255 - THROTTLED_TINT * (255 - Number.parseInt(channel, 16))).toString(16),
  );
}
