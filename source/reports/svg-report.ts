// `schedtui run -o FILE.svg`: the timeline of each run, on one slide.
import { hasExited, isGroup } from '../engine/entity.ts';
import { type Chunks, notePileUp } from '../headless/play.ts';
import type { RunConfig } from '../headless/run-config.ts';
import { throttledPeriods, whyP99IsLongest } from '../policies/explain-requests.ts';
import { GREY } from '../svg/elements.ts';
import { fixedPoint } from '../text/numbers.ts';
import { plural } from '../text/words.ts';
import { colourOf, OTHERS } from '../timeline/colours.ts';
import { type Track, usageOf } from '../timeline/track.ts';
import type { Strip } from './cpu-strips.ts';
import { type ChartLane, chartRuns, type RunChart } from './run-chart.ts';
import { drawSlide, rowLabel, type SlideRow, type SlideStrip, type SlideTimeline } from './slide.ts';
import { type Topics, topicsOf } from './topics.ts';

/** More columns than a slide has pixels, so that the columns themselves cannot be seen. */
const COLUMNS = 2000;
const MAX_LANES = 12;
/** A heading names this many of the groups that have a limit. */
const MAX_LIMITS_NAMED = 2;

export function* svgReport(config: RunConfig): Chunks {
  // A slide is shown far from the terminal that got the caveats, so it carries them too.
  const caveats = new Set<string>();
  const onCaveat = (text: string): void => {
    caveats.add(text);
    config.onCaveat?.(text);
  };
  const topics = topicsOf(config.workload);
  const noting = { ...config, onCaveat, omitsFairShares: !topics.hasFairShares };
  const runs = yield* chartRuns(noting, COLUMNS, MAX_LANES);
  for (const { run, track } of runs) notePileUp(run, noting, track);
  const { title = 'CPU timeline', description } = config.scenario;
  const end = Math.max(1, ...runs.map(({ track }) => track.to));
  yield drawSlide({
    title,
    description,
    sections: [{ start: 0, end, timelines: runs.map((chart) => slideTimeline(chart, topics)) }],
    hasThrottling: runs.some(({ track }) => track.groups.some(({ id }) => track.groupMetrics(id).throttled > 0)),
    footnote: [...notesOn(runs), ...caveats].join(' '),
  });
}

/** What the picture and its numbers do not say for themselves. */
function notesOn(runs: readonly RunChart[]): string[] {
  const latencies = runs.flatMap(({ track, lanes }) =>
    lanes.flatMap(({ entity }) => usageOf(track, entity.id).latency ?? []),
  );
  const busyStrips = runs.flatMap(({ strips }) => strips.filter(({ busyMs }) => busyMs > 0));
  return [
    busyStrips.some(({ cpuCount }) => cpuCount > 1)
      ? 'A strip of several CPUs is as tall as they are busy.'
      : undefined,
    busyStrips.some(({ cells }) => cells.some(({ job }) => job === OTHERS))
      ? 'Jobs without a lane are grey.'
      : undefined,
    latencies.length > 0 ? 'p99 is the 99th percentile of the latency of requests, in ms.' : undefined,
    whyP99IsLongest(latencies),
  ].flatMap((note) => note ?? []);
}

function slideTimeline({ track, lanes, hiddenJobs, strips }: RunChart, topics: Topics): SlideTimeline {
  const { hasSeveralCpus, hasBursts, hasFairShares } = topics;
  const moves = track.jobs.reduce((sum, { id }) => sum + track.jobMetrics(id).migrations, 0);
  const facts = [
    track.kernel && `Linux ${track.kernel}`,
    track.newcomerRule,
    plural(track.totals().switches, 'switch', 'switches'),
    hasSeveralCpus && plural(moves, 'move'),
    ...throttledShares(track),
    hiddenJobs > 0 && `${plural(hiddenJobs, 'job')} ${hasSeveralCpus ? 'without a lane' : 'not drawn'}`,
  ];
  return {
    label: track.label,
    facts: facts.filter(Boolean).join(' · '),
    titles: ['cpu', ...(hasFairShares ? ['fair'] : []), ...(hasBursts ? ['p99'] : [])],
    strips: strips.map(slideStrip),
    rows: lanes.map((lane) => slideRow(track, lane, topics)),
  };
}

/** "api throttled in 66% of periods", for the groups that were throttled most often. */
function throttledShares(track: Track): string[] {
  const limited = track.groups.map(({ id }) => track.groupMetrics(id)).filter(({ periods }) => periods > 0);
  return limited
    .sort((a, b) => b.throttles / b.periods - a.throttles / a.periods)
    .slice(0, MAX_LIMITS_NAMED)
    .map((metrics) => `${metrics.name} ${throttledPeriods(metrics)}`);
}

function slideStrip({ label, cells, busyMs }: Strip): SlideStrip {
  return {
    name: label,
    cells: cells.map(({ job, ...cell }) => {
      const named = job === OTHERS ? undefined : job;
      return { ...cell, colour: named ? colourOf(named.id).hex : GREY, name: named?.name };
    }),
    number: String(busyMs),
  };
}

function slideRow(track: Track, { entity, cells }: ChartLane, { hasFairShares, hasBursts }: Topics): SlideRow {
  const { cpu, fair, latency } = usageOf(track, entity.id);
  const row = {
    ...rowLabel(entity, track),
    colour: colourOf(entity.id).hex,
    cells,
    numbers: [
      String(cpu),
      ...(hasFairShares ? [fixedPoint(fair)] : []),
      ...(hasBursts ? [String(latency?.p99 ?? '-')] : []),
    ],
  };
  if (isGroup(entity) || entity.state === 'pending') return row;
  const exit = hasExited(entity) ? { at: entity.leftAt, how: entity.state } : undefined;
  return { ...row, joined: entity.arrive, exit };
}
