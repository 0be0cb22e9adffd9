// The timeline of the text report: a strip for each CPU if there are several, and then a lane for each job and group.
import { type Entity, isJob } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import { partialBlock, THROTTLED_GLYPH } from '../text/glyphs.ts';
import { namesIn } from '../text/names.ts';
import { timeAxis } from '../text/time-axis.ts';
import { padEnd, spaces, widest } from '../text/width.ts';
import { plural } from '../text/words.ts';
import { PAGE_WIDTH, wrapWords } from '../text/wrap.ts';
import { OTHERS } from '../timeline/colours.ts';
import { laneGlyph } from '../timeline/lanes.ts';
import { entityLabel } from '../timeline/outline.ts';
import type { ChartedJob, StripCell } from './cpu-strips.ts';
import type { RunChart } from './run-chart.ts';

/** With its label and a gap, a lane of this many columns fits in a terminal of 80. */
export const TIMELINE_COLUMNS = 68;
const LABEL_WIDTH = 10;
const MAX_INDENT = 4;
export const LANE_KEY = '▇ running  ▄ part of the time  · waiting  z asleep';

const IDLE_GLYPH = '_';
/** Neither of these is a stand-in for one of our symbols on a terminal that lacks them. */
const OTHER_JOB_GLYPH = '@';
const SEVERAL_JOBS_GLYPH = '&';

/** `isOnlyStart` says that the run went on after the chart's end. */
export function textTimeline(chart: RunChart, isOnlyStart: boolean): string[] {
  const { track, scale, lanes, hiddenJobs } = chart;
  const rows = [
    ...cpuRows(chart),
    ...lanes.map(({ entity, cells }) => ({ label: laneLabel(entity, namesIn(track)), glyphs: cells.map(laneGlyph) })),
  ];
  const gutter = widest(rows.map(({ label }) => label)) + 2;
  const leftOut =
    hiddenJobs > 0 ? `, ${plural(hiddenJobs, 'job')} ${track.cpus > 1 ? 'without a lane' : 'not drawn'}` : '';
  return [
    `${track.label}, ${isOnlyStart ? `the first ${track.to} ms, ` : ''}${scale} ms a column${leftOut}`,
    ...rows.map(({ label, glyphs }) => padEnd(label, gutter) + glyphs.join('')),
    spaces(gutter) + timeAxis(0, scale, Math.ceil(track.to / scale)),
  ].map((line) => line.trimEnd());
}

/** A name is indented by its depth among the groups, and is cut so that the label has at most `LABEL_WIDTH` columns. */
function laneLabel(entity: Entity, names: readonly string[]): string {
  const indent = Math.min(MAX_INDENT, pathOf(entity).length - 1);
  return spaces(indent) + entityLabel(entity, LABEL_WIDTH - indent, names);
}

/** The strips, and under them a row that says which job moved in each column, if any job ever did. */
function cpuRows(chart: RunChart): { label: string; glyphs: string[] }[] {
  const letters = lettersOfJobs(chart);
  const letterOf = (job: ChartedJob): string => letters.get(job) ?? OTHER_JOB_GLYPH;
  const stripGlyph = ({ job, share, state }: StripCell): string => {
    if (share > 0) return job ? letterOf(job) : partialBlock(share);
    return state === 'throttled' ? THROTTLED_GLYPH : IDLE_GLYPH;
  };
  const moveGlyph = (jobs: ReadonlySet<ChartedJob>): string =>
    jobs.size > 1 ? SEVERAL_JOBS_GLYPH : ([...jobs].map(letterOf).at(0) ?? ' ');
  return [
    ...chart.strips.map(({ label, cells }) => ({ label, glyphs: cells.map(stripGlyph) })),
    ...(hasMoves(chart) ? [{ label: 'moves', glyphs: chart.movers.map(moveGlyph) }] : []),
  ];
}

function hasMoves({ movers }: RunChart): boolean {
  return movers.some(({ size }) => size > 0);
}

/**
 * Plain text has no colours, so each job that has a lane gets a character. That is the last digit of its name or else
 * its first letter, unless another job has taken those. A name of one character comes first, so that it stays itself.
 */
function lettersOfJobs({ lanes }: RunChart): Map<ChartedJob, string> {
  const jobs = lanes.map(({ entity }) => entity).filter(isJob);
  const letters = new Map<ChartedJob, string>();
  for (const job of jobs.toSorted((a, b) => Number(a.name.length > 1) - Number(b.name.length > 1))) {
    const candidates = [
      ...(job.name.match(/\d$/) ?? []),
      ...(job.name.match(/[A-Za-z]/g) ?? []),
      ...'abcdefghijklmnop',
    ];
    const taken = [...letters.values()];
    letters.set(job, candidates.find((letter) => !taken.includes(letter)) ?? OTHER_JOB_GLYPH);
  }
  return letters;
}

/** The same jobs have lanes under every policy, so one key serves all the timelines. */
export function timelineKey(charts: readonly RunChart[], hasLimits: boolean): string[] {
  const throttled = hasLimits ? [`${THROTTLED_GLYPH} throttled`] : [];
  const laneKey = [LANE_KEY, ...throttled].join('  ');
  const [first] = charts;
  if (first.strips.length === 0) return [laneKey];

  const letters = [...lettersOfJobs(first)].flatMap(([job, letter]) =>
    job === OTHERS || job.name === letter ? [] : `${letter} ${entityLabel(job, LABEL_WIDTH, namesIn(first.track))}`,
  );
  const isFoldedAndBusy = charts.some(({ strips }) =>
    strips.some(({ cpuCount, busyMs }) => cpuCount > 1 && busyMs > 0),
  );
  const entries = [
    ...(letters.length > 0 ? letters : ['a letter is the job that ran']),
    ...(first.hiddenJobs > 0 ? [`${OTHER_JOB_GLYPH} a job without a lane`] : []),
    `${IDLE_GLYPH} idle`,
    ...(hasLimits ? [`${THROTTLED_GLYPH} idle, as its jobs are throttled`] : []),
    ...(isFoldedAndBusy ? ['▄ how busy several CPUs are'] : []),
    ...(charts.some(({ movers }) => movers.some(({ size }) => size > 1))
      ? [`${SEVERAL_JOBS_GLYPH} several jobs moved`]
      : []),
  ];
  // An entry ends in a space, so that two spaces stand between entries.
  const lines = wrapWords(
    entries.map((entry) => `${entry} `),
    PAGE_WIDTH - 'CPUs: '.length,
  );
  return [
    `Jobs: ${laneKey}`,
    ...lines.map((line, index) => `${index === 0 ? 'CPUs:' : '     '} ${line}`.trimEnd()),
    ...(charts.some(({ scale }) => scale > 1)
      ? ['      A column shows one thing that its CPU did then, picked in proportion.']
      : []),
  ];
}
