import type { JobState } from '../engine/job.ts';
import type { JobMeasures } from '../engine/results.ts';
import type { LaneCell } from '../run/lanes.ts';
import type { Pieces, Study } from '../run/study.ts';
import type { Chart } from '../run/tracking.ts';
import { chartRuns } from '../run/tracking.ts';
import { fixed, roundUp, short } from '../text/numbers.ts';
import { colourOf } from '../text/palette.ts';
import { cut, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';
import { wrap } from '../text/wrap.ts';

const WIDTH = 1280;
const MARGIN = 48;
const RIGHT = WIDTH - MARGIN - 170;
const INK = '#1c2128';
const GREY = '#636c76';
const RULE = '#d8dee4';

/** Where times fall, and how tall a lane is. */
interface Canvas {
  readonly end: number;
  readonly laneHeight: number;
  x(time: number): number;
}

/** A labelled timeline, the width of a slide. */
export function* svgReport(study: Study): Pieces {
  const runs = yield* chartRuns(study, 2000, 12);
  const { title = 'CPU timeline', description } = study.scenario;
  const { ids } = runs[0].lanes;
  const left = MARGIN + 20 + 13 * widest(ids.map((id) => cut(runs[0].track.jobs[id].name, 14)));
  const end = Math.max(1, ...runs.map(({ track }) => track.to));
  const laneHeight = Math.max(28, Math.min(72, Math.floor((460 / runs.length - 30) / ids.length)));
  const canvas: Canvas = { end, laneHeight, x: (time) => left + ((RIGHT - left) * time) / end };

  const parts = [text(MARGIN, 66, cut(title, 56), { 'font-size': 34, 'font-weight': 'bold' })];
  let y = 72;
  for (const line of description ? wrap(description, 104, 3) : []) {
    y += 28;
    parts.push(text(MARGIN, y, line, { fill: GREY }));
  }
  for (const run of runs) {
    parts.push(...panel(run, canvas, y + 50));
    y += 62 + ids.length * laneHeight;
  }
  parts.push(...axis(canvas, y + 28), ...legend(y + 72));

  const height = y + 100;
  const root = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${WIDTH} ${height}`, width: WIDTH, height };
  const font = { 'font-family': 'Helvetica, Arial, DejaVu Sans, sans-serif', 'font-size': 20, fill: INK };
  const page = [tag('title', {}, escapeXml(title)), tag('rect', { width: WIDTH, height, fill: '#fff' }), ...parts];
  yield `${tag('svg', { ...root, ...font }, `\n${page.join('\n')}\n`)}\n`;
}

function panel({ track, lanes }: Chart, canvas: Canvas, y: number): string[] {
  const hidden = track.jobs.length - lanes.ids.length;
  const facts = [
    track.caption,
    plural(track.totals().switches, 'switch', 'switches'),
    hidden > 0 && `${plural(hidden, 'job')} not drawn`,
  ];
  const details = tag('tspan', { dx: 14, fill: GREY, 'font-weight': 'normal' }, facts.filter(Boolean).join(' · '));
  const top = y + 12;
  const bottom = top + lanes.ids.length * canvas.laneHeight;
  const numbers = { 'text-anchor': 'end' };
  return [
    tag('text', { x: MARGIN, y, 'font-weight': 'bold' }, escapeXml(track.label) + details),
    text(RIGHT + 76, y, 'cpu', { ...numbers, fill: GREY }),
    text(WIDTH - MARGIN, y, 'fair', { ...numbers, fill: GREY }),
    ...gridTimes(canvas).map((time) => tag('path', { d: `M${short(canvas.x(time))} ${top}V${bottom}`, stroke: RULE })),
    ...lanes.ids.flatMap((id, index) => {
      const job = track.measure(id);
      const { hex } = colourOf(id);
      const middle = top + (index + 0.5) * canvas.laneHeight;
      const size = { ...numbers, 'font-size': track.to < 100_000 ? 20 : 13 };
      return [
        text(MARGIN, middle + 7, cut(job.name, 14), { fill: hex, 'font-weight': 'bold' }),
        ...laneShapes(lanes.cells(id), hex, canvas, middle),
        ...laneNotes(job, track.jobs[id].state, canvas, middle),
        text(RIGHT + 76, middle + 7, String(job.cpu), size),
        text(WIDTH - MARGIN, middle + 7, fixed(job.fair), size),
      ];
    }),
  ];
}

function laneShapes(cells: readonly LaneCell[], hex: string, { x, laneHeight }: Canvas, middle: number): string[] {
  const height = laneHeight * 0.68;
  return stretches(cells).flatMap(({ start, end, share, state }) => {
    const width = x(end) - x(start);
    if (share === 0)
      return state === 'runnable' || state === 'asleep' ? [stroke(x(start), width, middle, hex, state)] : [];
    const box = tag('rect', {
      x: x(start),
      y: middle + height * (0.5 - share),
      width,
      height: height * share,
      fill: hex,
    });
    const label = `${end - start} ms`;
    if (share < 1 || width < 11 * label.length + 6) return [box];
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

function stroke(x: number, width: number, y: number, colour: string, state: 'runnable' | 'asleep'): string {
  const dashes = state === 'asleep' ? { 'stroke-dasharray': '2 5' } : undefined;
  return tag('path', {
    d: `M${short(x)} ${short(y)}h${short(width)}`,
    stroke: colour,
    'stroke-width': 2,
    opacity: 0.55,
    ...dashes,
  });
}

function gridTimes({ end }: Canvas): number[] {
  const interval = Math.max(1, roundUp(end / (end < 100_000 ? 12 : 6)));
  return Array.from({ length: Math.floor(end / interval) + 1 }, (_, index) => index * interval);
}

function axis(canvas: Canvas, y: number): string[] {
  const style = { fill: GREY, 'font-size': 18 };
  return [
    ...gridTimes(canvas).map((time) => text(canvas.x(time), y, String(time), { ...style, 'text-anchor': 'middle' })),
    text(WIDTH - MARGIN, y, 'time (ms)', { ...style, 'text-anchor': 'end' }),
  ];
}

function legend(y: number): string[] {
  const samples = [
    tag('rect', { x: MARGIN, y: y - 15, width: 32, height: 18, fill: GREY }),
    stroke(MARGIN + 150, 32, y - 6, GREY, 'runnable'),
    stroke(MARGIN + 300, 32, y - 6, GREY, 'asleep'),
  ];
  const labels = ['running', 'waiting', 'asleep'].map((label, index) =>
    text(MARGIN + 42 + 150 * index, y, label, { fill: GREY, 'font-size': 18 }),
  );
  return [...samples, ...labels];
}

type Attributes = Readonly<Record<string, string | number>>;

function text(x: number, y: number, content: string, attributes: Attributes): string {
  return tag('text', { x, y, ...attributes }, escapeXml(content));
}

function tag(name: string, attributes: Attributes, markup?: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? short(value) : value}"`,
  );
  return `<${name}${pairs.join('')}${markup === undefined ? '/>' : `>${markup}</${name}>`}`;
}

function escapeXml(content: string): string {
  return content.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
}
