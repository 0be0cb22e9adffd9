import { short } from '../text/numbers.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { tag, text } from './elements.ts';

/** Where times fall, and how tall a lane is. */
export interface Canvas {
  readonly laneHeight: number;
  x(time: number): number;
}

export function laneShapes(
  cells: readonly LaneCell[],
  hex: string,
  { x, laneHeight }: Canvas,
  middle: number,
): string[] {
  const height = laneHeight * 0.68;
  return stretches(cells).flatMap(({ start, end, share, state }, index, all) => {
    const width = x(end) - x(start);
    if (share === 0 && state === 'throttled') {
      const label = text(x(start) + width / 2, middle + 6, state, {
        fill: hex,
        'font-size': 17,
        'text-anchor': 'middle',
      });
      return [throttledBox(x(start), width, middle, height, hex), ...(width > 90 ? [label] : [])];
    }
    if (share === 0)
      return state === 'runnable' || state === 'asleep' ? [stroke(x(start), width, middle, hex, state)] : [];
    const box = tag('rect', {
      x: x(start),
      y: middle + height * (0.5 - share),
      width,
      height: height * share,
      fill: hex,
    });
    const label = `${short(end - start, 1)} ms`;
    // A turn that began before the picture, or has a part of the next column too, is longer than it looks.
    const isCut = (start > 0 && index === 0) || all[index - 1]?.share > 0 || all[index + 1]?.share > 0;
    if (share < 1 || isCut || width < 11 * label.length + 6) return [box];
    return [
      box,
      text(x(start) + width / 2, middle + 6, label, {
        fill: '#fff',
        'font-size': 17,
        'font-weight': 'bold',
        'text-anchor': 'middle',
      }),
    ];
  });
}

/** Joins neighbouring cells that look the same. */
function stretches(cells: readonly LaneCell[]): LaneCell[] {
  const joined: LaneCell[] = [];
  for (const cell of cells) {
    const last = joined.at(-1);
    if (last?.share === cell.share && (cell.share > 0 || last.state === cell.state))
      joined[joined.length - 1] = { ...last, end: cell.end };
    else joined.push(cell);
  }
  return joined;
}

export function stroke(x: number, width: number, y: number, colour: string, state: 'runnable' | 'asleep'): string {
  const dashes = state === 'asleep' ? { 'stroke-dasharray': '2 5' } : undefined;
  return tag('path', {
    d: `M${short(x)} ${short(y)}h${short(width)}`,
    stroke: colour,
    'stroke-width': 2,
    opacity: 0.55,
    ...dashes,
  });
}

export function throttledBox(x: number, width: number, middle: number, height: number, colour: string): string {
  return tag('rect', { x, y: middle - height / 2, width, height, fill: pale(colour) });
}

/** A colour mixed with the white page. Not every viewer honours opacity, and this must not look like running. */
function pale(hex: string): string {
  return hex.replace(/\w\w/g, (pair) => Math.round(255 - 0.18 * (255 - Number.parseInt(pair, 16))).toString(16));
}
