// `schedtui run -o FILE.svg`: the timeline of each run, on one slide.
import { hasExited, isGroup } from '../engine/entity.ts';
import type { Chunks } from '../headless/play.ts';
import type { RunConfig } from '../headless/run-config.ts';
import { fixedPoint } from '../text/numbers.ts';
import { plural } from '../text/words.ts';
import { colourOf } from '../timeline/colours.ts';
import { type Track, usageOf } from '../timeline/track.ts';
import { type ChartLane, chartRuns, type RunChart } from './run-chart.ts';
import { drawSlide, rowLabel, type SlideRow, type SlideTimeline } from './slide.ts';

/** More columns than a slide has pixels, so that the columns themselves cannot be seen. */
const COLUMNS = 2000;
const MAX_LANES = 12;

export function* svgReport(config: RunConfig): Chunks {
  // A slide is shown far from the terminal that got the caveats, so it carries them too.
  const caveats = new Set<string>();
  const onCaveat = (text: string): void => {
    caveats.add(text);
    config.onCaveat?.(text);
  };
  const runs = yield* chartRuns({ ...config, onCaveat }, COLUMNS, MAX_LANES);
  const { title = 'CPU timeline', description } = config.scenario;
  const end = Math.max(1, ...runs.map(({ track }) => track.to));
  yield drawSlide({
    title,
    description,
    sections: [{ start: 0, end, timelines: runs.map(slideTimeline) }],
    hasThrottling: runs.some(({ track }) => track.groups.some(({ id }) => track.groupMetrics(id).throttled > 0)),
    footnote: [...caveats].join(' '),
  });
}

function slideTimeline({ track, lanes, hiddenJobs }: RunChart): SlideTimeline {
  const facts = [
    track.kernel && `Linux ${track.kernel}`,
    track.newcomerRule,
    plural(track.totals().switches, 'switch', 'switches'),
    hiddenJobs > 0 && `${plural(hiddenJobs, 'job')} not drawn`,
  ];
  const rows = lanes.map((lane) => slideRow(track, lane));
  return { label: track.label, facts: facts.filter(Boolean).join(' · '), titles: ['cpu', 'fair'], rows };
}

function slideRow(track: Track, { entity, cells }: ChartLane): SlideRow {
  const { cpu, fair } = usageOf(track, entity.id);
  const row = {
    ...rowLabel(entity, track),
    colour: colourOf(entity.id).hex,
    cells,
    numbers: [String(cpu), fixedPoint(fair)],
  };
  if (isGroup(entity) || entity.state === 'pending') return row;
  const exit = hasExited(entity) ? { at: entity.leftAt, how: entity.state } : undefined;
  return { ...row, joined: entity.arrive, exit };
}
