// Draws labelled timelines as an SVG that is as wide as a slide. Lengths here are in pixels, and y grows downwards.
import { isGroup } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { escapeXml, GREY, MARGIN, page, RULE, tag, text } from '../svg/elements.ts';
import { fitLines, sizeToFit, textWidth } from '../svg/fit.ts';
import { type Canvas, laneShapes, stroke, throttledBox } from '../svg/svg-lanes.ts';
import { multiples, roundUp, short } from '../text/numbers.ts';
import { cut, cutName } from '../text/width.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { groupLabel } from '../timeline/outline.ts';
import type { TrackEntity } from '../timeline/track.ts';

const WIDTH = 1280;
const NAME_FONT = { size: 20, isBold: true };
/** A longer name is cut to this many characters. */
const NAME_COLUMNS = 14;
/** For each level of groups. */
const INDENT = 16;
/** From this many ms on, times and numbers have so many digits that they get fewer ticks and a smaller font. */
const LONG_RUN = 100_000;
/** The width of each column of numbers, to the right of the lanes. */
const NUMBER_WIDTH = 94;

export interface Slide {
  readonly title: string;
  readonly description?: string;
  readonly sections: readonly Section[];
  /** Adds throttling to the legend. The default is false. */
  readonly hasThrottling?: boolean;
  readonly footnote?: string;
}

/** Runs that share a time axis. */
interface Section {
  readonly start: number;
  readonly end: number;
  readonly plates: readonly Plate[];
}

/** One run: a heading, and a row for each job or group. */
export interface Plate {
  readonly label: string;
  /** Follows the label, in grey. */
  readonly facts: string;
  /** The titles of the columns of numbers. */
  readonly titles: readonly string[];
  readonly rows: readonly PlateRow[];
}

export interface PlateRow {
  readonly name: string;
  readonly indent: number;
  readonly colour: string;
  readonly cells: readonly LaneCell[];
  readonly figures: readonly string[];
  /** When the job joined, and when and how it left. Each is written beside the lane if there is room. */
  readonly joined?: number;
  readonly left?: { readonly at: number; readonly how: string };
}

interface TimedCanvas extends Canvas, Pick<Section, 'start' | 'end'> {}

export function rowLabel(entity: TrackEntity): Pick<PlateRow, 'name' | 'indent'> {
  const name = cutName(entity.name, NAME_COLUMNS);
  return { indent: INDENT * (pathOf(entity).length - 1), name: isGroup(entity) ? groupLabel(name) : name };
}

export function drawSlide({ title, description, sections, hasThrottling = false, footnote }: Slide): string {
  const plates = sections.flatMap((section) => section.plates);
  const widths = plates.flatMap(({ rows }) => rows.map(({ indent, name }) => indent + textWidth(name, NAME_FONT)));
  const left = MARGIN + 20 + Math.ceil(Math.max(...widths));
  const right = WIDTH - MARGIN - NUMBER_WIDTH * plates[0].titles.length + 18;
  // The lanes share about 460 pixels, which fills a 16:9 slide. With many lanes, the picture grows taller instead.
  const laneHeight = Math.max(28, Math.min(72, Math.floor((460 / plates.length - 30) / plates[0].rows.length)));

  const { parts, bottom } = heading(title, description);
  let y = bottom;
  for (const { start, end, plates } of sections) {
    const canvas = {
      start,
      end,
      laneHeight,
      x: (time: number) => left + ((right - left) * (time - start)) / (end - start),
    };
    for (const plate of plates) {
      parts.push(...drawTimeline(plate, canvas, y + 50));
      y += 62 + plate.rows.length * laneHeight;
    }
    y += 28;
    parts.push(...axis(canvas, y));
  }
  y += 44;
  parts.push(...legend(y, hasThrottling));
  const foot = footnote ? paragraph(footnote, y + 12, 17, 8) : { parts: [], bottom: y };
  return page(title, WIDTH, foot.bottom + 28, [...parts, ...foot.parts]);
}

/** A long title gets smaller before it takes more lines. */
function heading(title: string, description: string | undefined): { parts: string[]; bottom: number } {
  const room = WIDTH - 2 * MARGIN;
  const size = Math.max(26, sizeToFit(34, textWidth(title, { size: 34, isBold: true }), room));
  const head = fitLines(title, { size, isBold: true }, room, 6);
  const parts = head.lines.map((line, row) =>
    text(MARGIN, 66 + 34 * row, line, { 'font-size': head.size, 'font-weight': 'bold' }),
  );
  const top = 72 + 34 * (parts.length - 1);
  const body = description ? paragraph(description, top, 20, 3) : { parts: [], bottom: top };
  return { parts: [...parts, ...body.parts], bottom: body.bottom };
}

function paragraph(
  words: string,
  top: number,
  fontSize: number,
  maxLines: number,
): { parts: string[]; bottom: number } {
  const { lines, size } = fitLines(words, { size: fontSize }, WIDTH - 2 * MARGIN, maxLines);
  const leading = 1.4 * fontSize;
  return {
    parts: lines.map((line, row) => text(MARGIN, top + leading * (row + 1), line, { fill: GREY, 'font-size': size })),
    bottom: Math.round(top + leading * lines.length),
  };
}

function drawTimeline({ label: fullLabel, facts, titles, rows }: Plate, canvas: TimedCanvas, y: number): string[] {
  const label = cut(fullLabel, 64);
  const room = canvas.x(canvas.end) - MARGIN;
  const size = sizeToFit(20, textWidth(label, NAME_FONT) + textWidth(facts, { size: 20 }), room);
  const details = tag('tspan', { dx: 14, fill: GREY, 'font-weight': 'normal' }, escapeXml(facts));
  const top = y + 12;
  const bottom = top + rows.length * canvas.laneHeight;
  const flushRight = { 'text-anchor': 'end' };
  const columnAt = (index: number): number => WIDTH - MARGIN - NUMBER_WIDTH * (titles.length - 1 - index);
  return [
    tag('text', { x: MARGIN, y, 'font-size': size, 'font-weight': 'bold' }, escapeXml(label) + details),
    ...titles.map((title, index) => text(columnAt(index), y, title, { ...flushRight, fill: GREY })),
    ...gridTimes(canvas).map((time) => tag('path', { d: `M${short(canvas.x(time))} ${top}V${bottom}`, stroke: RULE })),
    ...rows.flatMap((row, index) => {
      const middle = top + (index + 0.5) * canvas.laneHeight;
      const style = { ...flushRight, 'font-size': canvas.end < LONG_RUN ? 20 : 13 };
      return [
        text(MARGIN + row.indent, middle + 7, row.name, { fill: row.colour, 'font-weight': 'bold' }),
        ...laneShapes(row.cells, row.colour, canvas, middle),
        ...laneNotes(row, canvas, middle),
        ...row.figures.map((number, column) => text(columnAt(column), middle + 7, number, style)),
      ];
    }),
  ];
}

/** Writes "joins at 80" before a lane begins and "finished at 120" after it ends, where that part is wide enough. */
function laneNotes({ joined, left }: PlateRow, { x, start, end }: TimedCanvas, middle: number): string[] {
  const style = { fill: GREY, 'font-size': 17 };
  const notes: string[] = [];
  if (joined !== undefined && x(joined) - x(start) > 150)
    notes.push(text(x(joined) - 8, middle + 6, `joins at ${joined}`, { ...style, 'text-anchor': 'end' }));
  if (left && x(end) - x(left.at) > 170)
    notes.push(text(x(left.at) + 8, middle + 6, `${left.how} at ${left.at}`, style));
  return notes;
}

function gridTimes({ start, end }: TimedCanvas): number[] {
  return multiples(Math.max(1, roundUp((end - start) / (end < LONG_RUN ? 12 : 6))), start, end);
}

function axis(canvas: TimedCanvas, y: number): string[] {
  const style = { fill: GREY, 'font-size': 18 };
  return [
    ...gridTimes(canvas).map((time) => text(canvas.x(time), y, String(time), { ...style, 'text-anchor': 'middle' })),
    text(WIDTH - MARGIN, y, 'time (ms)', { ...style, 'text-anchor': 'end' }),
  ];
}

function legend(y: number, hasThrottling: boolean): string[] {
  const samples = [
    tag('rect', { x: MARGIN, y: y - 15, width: 32, height: 18, fill: GREY }),
    stroke(MARGIN + 150, 32, y - 6, GREY, 'runnable'),
    stroke(MARGIN + 300, 32, y - 6, GREY, 'asleep'),
    ...(hasThrottling ? [throttledBox(MARGIN + 450, 32, y - 6, 18, GREY)] : []),
  ];
  const labels = ['running', 'waiting', 'asleep', 'throttled']
    .slice(0, samples.length)
    .map((label, index) => text(MARGIN + 42 + 150 * index, y, label, { fill: GREY, 'font-size': 18 }));
  return [...samples, ...labels];
}
