import { pathOf } from '../engine/groups/hierarchy.ts';
import { escapeXml, GREY, GRID_COLOUR, MARGIN, svgDocument, svgElement, svgText } from '../svg/elements.ts';
import { estimateTextWidth, fitLines, fontSizeToFit } from '../svg/fit-text.ts';
import {
  type ColouredCell,
  type LaneGeometry,
  laneShapes,
  moveMark,
  offCpuLine,
  stripShapes,
  throttledBox,
} from '../svg/svg-lanes.ts';
import { namesIn } from '../text/names.ts';
import { multiplesBetween, rounded, roundNumberAtLeast } from '../text/numbers.ts';
import { truncate } from '../text/width.ts';
import type { LaneCell } from '../timeline/lanes.ts';
import { entityLabel } from '../timeline/outline.ts';
import type { Track, TrackEntity } from '../timeline/track.ts';

const WIDTH = 1280;
const NAME_FONT = { size: 20, isBold: true };
/** A longer name is cut to this many characters. */
const NAME_COLUMNS = 14;
/** For each level of groups. */
const INDENT = 16;
/**
 * From this many ms on, times and numbers have so many digits that they get fewer labels on the axis and a smaller
 * font.
 */
const LONG_RUN = 100_000;
/** The width of each column of numbers, to the right of the lanes. */
const NUMBER_WIDTH = 94;

interface Slide {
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
  readonly timelines: readonly SlideTimeline[];
}

/** One run: a heading, a strip for each CPU if there are several, and a row for each job or group. */
export interface SlideTimeline {
  readonly label: string;
  /** Follows the label, in grey. */
  readonly facts: string;
  /** The titles of the columns of numbers. */
  readonly titles: readonly string[];
  readonly strips?: readonly SlideStrip[];
  readonly rows: readonly SlideRow[];
}

export interface SlideStrip {
  readonly name: string;
  readonly cells: readonly ColouredCell[];
  /** Goes in the first column of numbers. */
  readonly number: string;
}

export interface SlideRow {
  readonly name: string;
  readonly indent: number;
  readonly colour: string;
  readonly cells: readonly LaneCell[];
  readonly numbers: readonly string[];
  /** When the job joined, and when and how it left. Each is written beside the lane if there is room. */
  readonly joined?: number;
  readonly exit?: { readonly at: number; readonly how: string };
}

interface TimedCanvas extends LaneGeometry, Pick<Section, 'start' | 'end'> {}

export function rowLabel(entity: TrackEntity, track: Track): Pick<SlideRow, 'name' | 'indent'> {
  return { indent: INDENT * (pathOf(entity).length - 1), name: entityLabel(entity, NAME_COLUMNS, namesIn(track)) };
}

export function drawSlide({ title, description, sections, hasThrottling = false, footnote }: Slide): string {
  const timelines = sections.flatMap((section) => section.timelines);
  const widths = timelines.flatMap(({ strips = [], rows }) => [
    ...strips.map(({ name }) => estimateTextWidth(name, NAME_FONT)),
    ...rows.map(({ indent, name }) => indent + estimateTextWidth(name, NAME_FONT)),
  ]);
  const left = MARGIN + 20 + Math.ceil(Math.max(...widths));
  const right = WIDTH - MARGIN - NUMBER_WIDTH * timelines[0].titles.length + 18;
  // The lanes share about 460 pixels, which fills a 16:9 slide. With many lanes, the picture grows taller instead.
  const laneHeight = Math.max(
    28,
    Math.min(72, Math.floor((460 / timelines.length - 30) / heightInLanes(timelines[0]))),
  );

  const { parts, bottom } = heading(title, description);
  let y = bottom;
  for (const { start, end, timelines } of sections) {
    const canvas = {
      start,
      end,
      laneHeight,
      x: (time: number) => left + ((right - left) * (time - start)) / (end - start),
    };
    for (const timeline of timelines) {
      parts.push(...drawTimeline(timeline, canvas, y + 50));
      y += 62 + heightInLanes(timeline) * laneHeight;
    }
    y += 28;
    parts.push(...axis(canvas, y));
  }
  y += 44;
  const hasMoves = timelines.some(({ strips }) => strips?.some(({ cells }) => cells.some(({ hasMove }) => hasMove)));
  parts.push(...legend(y, hasThrottling, hasMoves));
  const foot = footnote ? paragraph(footnote, y + 12, 17, 8) : { parts: [], bottom: y };
  return svgDocument(title, WIDTH, foot.bottom + 28, [...parts, ...foot.parts]);
}

/** Half a lane is left blank between the strips and the other rows. */
function heightInLanes({ strips = [], rows }: SlideTimeline): number {
  return (strips.length > 0 ? strips.length + 0.5 : 0) + rows.length;
}

/** A long title gets smaller before it takes more lines. */
function heading(title: string, description: string | undefined): { parts: string[]; bottom: number } {
  const room = WIDTH - 2 * MARGIN;
  const size = Math.max(26, fontSizeToFit(34, estimateTextWidth(title, { size: 34, isBold: true }), room));
  const head = fitLines(title, { size, isBold: true }, room, 6);
  const parts = head.lines.map((line, row) =>
    svgText(MARGIN, 66 + 34 * row, line, { 'font-size': head.size, 'font-weight': 'bold' }),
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
    parts: lines.map((line, row) =>
      svgText(MARGIN, top + leading * (row + 1), line, { fill: GREY, 'font-size': size }),
    ),
    bottom: Math.round(top + leading * lines.length),
  };
}

function drawTimeline(timeline: SlideTimeline, canvas: TimedCanvas, y: number): string[] {
  const { label: fullLabel, facts, titles, strips = [], rows } = timeline;
  const label = truncate(fullLabel, 64);
  const room = canvas.x(canvas.end) - MARGIN;
  const size = fontSizeToFit(20, estimateTextWidth(label, NAME_FONT) + estimateTextWidth(facts, { size: 20 }), room);
  const details = svgElement('tspan', { dx: 14, fill: GREY, 'font-weight': 'normal' }, escapeXml(facts));
  const top = y + 12;
  const bottom = top + heightInLanes(timeline) * canvas.laneHeight;
  const flushRight = { 'text-anchor': 'end' };
  const style = { ...flushRight, 'font-size': canvas.end < LONG_RUN ? 20 : 13 };
  const columnAt = (index: number): number => WIDTH - MARGIN - NUMBER_WIDTH * (titles.length - 1 - index);
  return [
    svgElement('text', { x: MARGIN, y, 'font-size': size, 'font-weight': 'bold' }, escapeXml(label) + details),
    ...titles.map((title, index) => svgText(columnAt(index), y, title, { ...flushRight, fill: GREY })),
    ...gridTimes(canvas).map((time) =>
      svgElement('path', { d: `M${rounded(canvas.x(time))} ${top}V${bottom}`, stroke: GRID_COLOUR }),
    ),
    ...strips.flatMap(({ name, cells, number }, index) => {
      const middle = top + (index + 0.5) * canvas.laneHeight;
      return [
        svgText(MARGIN, middle + 7, name, { 'font-weight': 'bold' }),
        ...stripShapes(cells, canvas, middle),
        svgText(columnAt(0), middle + 7, number, style),
      ];
    }),
    ...rows.flatMap((row, index) => {
      const middle = bottom - (rows.length - index - 0.5) * canvas.laneHeight;
      return [
        svgText(MARGIN + row.indent, middle + 7, row.name, { fill: row.colour, 'font-weight': 'bold' }),
        ...laneShapes(row.cells, row.colour, canvas, middle),
        ...laneNotes(row, canvas, middle),
        ...row.numbers.map((number, column) => svgText(columnAt(column), middle + 7, number, style)),
      ];
    }),
  ];
}

/** Writes "joins at 80" before a lane begins and "finished at 120" after it ends, where that part is wide enough. */
function laneNotes({ joined, exit }: SlideRow, { x, start, end }: TimedCanvas, middle: number): string[] {
  const style = { fill: GREY, 'font-size': 17 };
  const notes: string[] = [];
  if (joined !== undefined && x(joined) - x(start) > 150)
    notes.push(svgText(x(joined) - 8, middle + 6, `joins at ${joined}`, { ...style, 'text-anchor': 'end' }));
  if (exit && x(end) - x(exit.at) > 170)
    notes.push(svgText(x(exit.at) + 8, middle + 6, `${exit.how} at ${exit.at}`, style));
  return notes;
}

function gridTimes({ start, end }: TimedCanvas): number[] {
  return multiplesBetween(Math.max(1, roundNumberAtLeast((end - start) / (end < LONG_RUN ? 12 : 6))), start, end);
}

function axis(canvas: TimedCanvas, y: number): string[] {
  const style = { fill: GREY, 'font-size': 18 };
  return [
    ...gridTimes(canvas).map((time) => svgText(canvas.x(time), y, String(time), { ...style, 'text-anchor': 'middle' })),
    svgText(WIDTH - MARGIN, y, 'time (ms)', { ...style, 'text-anchor': 'end' }),
  ];
}

function legend(y: number, hasThrottling: boolean, hasMoves: boolean): string[] {
  const samples: Record<string, (x: number) => string> = {
    running: (x) => svgElement('rect', { x, y: y - 15, width: 32, height: 18, fill: GREY }),
    waiting: (x) => offCpuLine(x, 32, y - 6, GREY, 'runnable'),
    asleep: (x) => offCpuLine(x, 32, y - 6, GREY, 'asleep'),
    ...(hasThrottling && { throttled: (x: number) => throttledBox(x, 32, y - 6, 18, GREY) }),
    ...(hasMoves && { 'a job moves to this CPU': (x: number) => moveMark(x + 24, y - 4) }),
  };
  const leftOf = (index: number): number => MARGIN + 150 * index;
  return [
    ...Object.values(samples).map((draw, index) => draw(leftOf(index))),
    ...Object.keys(samples).map((label, index) =>
      svgText(leftOf(index) + 42, y, label, { fill: GREY, 'font-size': 18 }),
    ),
  ];
}
