import type { JobState } from '../engine/job.ts';
import type { JobMeasures } from '../engine/results.ts';
import type { Pieces, Study } from '../run/study.ts';
import type { Chart } from '../run/tracking.ts';
import { chartRuns } from '../run/tracking.ts';
import { escapeXml, GREY, MARGIN, page, RULE, tag, text } from '../svg/elements.ts';
import { type Canvas, laneShapes, stroke } from '../svg/lanes.ts';
import { fixed, roundUp, short } from '../text/numbers.ts';
import { colourOf } from '../text/palette.ts';
import { cut, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';
import { wrap } from '../text/wrap.ts';

const WIDTH = 1280;
const RIGHT = WIDTH - MARGIN - 170;

interface TimedCanvas extends Canvas {
  readonly end: number;
}

/** A labelled timeline, the width of a slide. */
export function* svgReport(study: Study): Pieces {
  const runs = yield* chartRuns(study, 2000, 12);
  const { title = 'CPU timeline', description } = study.scenario;
  const { ids } = runs[0].lanes;
  const left = MARGIN + 20 + 13 * widest(ids.map((id) => cut(runs[0].track.jobs[id].name, 14)));
  const end = Math.max(1, ...runs.map(({ track }) => track.to));
  const laneHeight = Math.max(28, Math.min(72, Math.floor((460 / runs.length - 30) / ids.length)));
  const canvas: TimedCanvas = { end, laneHeight, x: (time) => left + ((RIGHT - left) * time) / end };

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
  yield page(title, WIDTH, y + 100, parts);
}

function panel({ track, lanes }: Chart, canvas: TimedCanvas, y: number): string[] {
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
