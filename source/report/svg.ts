import { isGroup, memberOf, pathOf } from '../engine/group.ts';
import type { JobState } from '../engine/job.ts';
import type { JobMeasures } from '../engine/results.ts';
import { groupLabel } from '../run/outline.ts';
import type { Pieces, Study } from '../run/study.ts';
import { type TrackJob, usageOf } from '../run/track.ts';
import type { Chart } from '../run/tracking.ts';
import { chartRuns } from '../run/tracking.ts';
import { escapeXml, GREY, MARGIN, page, RULE, tag, text } from '../svg/elements.ts';
import { fitLines, sizeToFit, textWidth } from '../svg/fit.ts';
import { type Canvas, laneShapes, stroke, throttledBox } from '../svg/lanes.ts';
import { fixed, roundUp, short } from '../text/numbers.ts';
import { colourOf } from '../text/palette.ts';
import { cut, cutName } from '../text/width.ts';
import { plural } from '../text/words.ts';

const WIDTH = 1280;
const RIGHT = WIDTH - MARGIN - 170;
const NAME = { size: 20, isBold: true };
const NAME_COLUMNS = 14;
const INDENT = 16;

interface TimedCanvas extends Canvas {
  readonly end: number;
}

/** A labelled timeline, the width of a slide. */
export function* svgReport(study: Study): Pieces {
  const runs = yield* chartRuns(study, 2000, 12);
  const { title = 'CPU timeline', description } = study.scenario;
  const { ids } = runs[0].lanes;
  const labels = ids.map((id) => labelOf(memberOf(runs[0].track, id)));
  const left = MARGIN + 20 + Math.ceil(Math.max(...labels.map(({ indent, name }) => indent + textWidth(name, NAME))));
  const end = Math.max(1, ...runs.map(({ track }) => track.to));
  const laneHeight = Math.max(28, Math.min(72, Math.floor((460 / runs.length - 30) / ids.length)));
  const canvas: TimedCanvas = { end, laneHeight, x: (time) => left + ((RIGHT - left) * time) / end };

  const { parts, bottom } = heading(title, description);
  let y = bottom;
  for (const run of runs) {
    parts.push(...panel(run, canvas, y + 50));
    y += 62 + ids.length * laneHeight;
  }
  parts.push(
    ...axis(canvas, y + 28),
    ...legend(
      y + 72,
      runs.some(({ track }) => track.groups.some(({ id }) => track.measureGroup(id).throttled > 0)),
    ),
  );
  yield page(title, WIDTH, y + 100, parts);
}

function labelOf(member: TrackJob): { readonly indent: number; readonly name: string } {
  const name = cutName(member.name, NAME_COLUMNS);
  return { indent: INDENT * (pathOf(member).length - 1), name: isGroup(member) ? groupLabel(name) : name };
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
  const body = description ? fitLines(description, { size: 20 }, room, 3) : { lines: [], size: 20 };
  parts.push(
    ...body.lines.map((line, row) => text(MARGIN, top + 28 * (row + 1), line, { fill: GREY, 'font-size': body.size })),
  );
  return { parts, bottom: top + 28 * body.lines.length };
}

function panel({ track, lanes, hidden }: Chart, canvas: TimedCanvas, y: number): string[] {
  const facts = [
    track.caption,
    plural(track.totals().switches, 'switch', 'switches'),
    hidden > 0 && `${plural(hidden, 'job')} not drawn`,
  ]
    .filter(Boolean)
    .join(' · ');
  const label = cut(track.label, 64);
  const size = sizeToFit(20, textWidth(label, NAME) + textWidth(facts, { size: 20 }), RIGHT - MARGIN);
  const details = tag('tspan', { dx: 14, fill: GREY, 'font-weight': 'normal' }, facts);
  const top = y + 12;
  const bottom = top + lanes.ids.length * canvas.laneHeight;
  const numbers = { 'text-anchor': 'end' };
  return [
    tag('text', { x: MARGIN, y, 'font-size': size, 'font-weight': 'bold' }, escapeXml(label) + details),
    text(RIGHT + 76, y, 'cpu', { ...numbers, fill: GREY }),
    text(WIDTH - MARGIN, y, 'fair', { ...numbers, fill: GREY }),
    ...gridTimes(canvas).map((time) => tag('path', { d: `M${short(canvas.x(time))} ${top}V${bottom}`, stroke: RULE })),
    ...lanes.ids.flatMap((id, index) => {
      const member = memberOf(track, id);
      const { indent, name } = labelOf(member);
      const { cpu, fair } = usageOf(track, id);
      const { hex } = colourOf(id);
      const middle = top + (index + 0.5) * canvas.laneHeight;
      const size = { ...numbers, 'font-size': track.to < 100_000 ? 20 : 13 };
      return [
        text(MARGIN + indent, middle + 7, name, { fill: hex, 'font-weight': 'bold' }),
        ...laneShapes(lanes.cells(id), hex, canvas, middle),
        ...(isGroup(member) ? [] : laneNotes(track.measure(id), member.state, canvas, middle)),
        text(RIGHT + 76, middle + 7, String(cpu), size),
        text(WIDTH - MARGIN, middle + 7, fixed(fair), size),
      ];
    }),
  ];
}

/** When a job joined and left, where there is room to say so. */
function laneNotes({ arrive, finish }: JobMeasures, state: JobState, { x }: Canvas, middle: number): string[] {
  const style = { fill: GREY, 'font-size': 17 };
  const notes: string[] = [];
  if (state !== 'pending' && x(arrive) - x(0) > 150)
    notes.push(text(x(arrive) - 8, middle + 6, `joins at ${arrive}`, { ...style, 'text-anchor': 'end' }));
  if (finish !== null && RIGHT - x(finish) > 170)
    notes.push(text(x(finish) + 8, middle + 6, `${state} at ${finish}`, style));
  return notes;
}

function gridTimes({ end }: TimedCanvas): number[] {
  const interval = Math.max(1, roundUp(end / (end < 100_000 ? 12 : 6)));
  return Array.from({ length: Math.floor(end / interval) + 1 }, (_, index) => index * interval);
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
