// Under a fair policy, the jobs' counters keep overtaking each other by a turn's worth. Drawn one by one, their lines
// would make a braid that hides the one line which is different. So lines that keep together are drawn as one.

import type { ChartSeries, LineChart } from '../../screens/scene.ts';

// These two are parts of the plot's height.
/** Two lines meet where they cross, or come this close. */
const MEETING_GAP = 1 / 50;
/** From one meeting to the next, two lines are one if they are never further apart than this. */
const MAX_GAP = 1 / 8;
/** Lines that meet again within this many columns could not be followed apart, and are one however far they part. */
const MAX_BRIEF_COLUMNS = 2;

/** The lines to draw. Wherever some coincide, they all have the mean of their values. */
export function joinCoinciding({ kind, series, range }: LineChart): readonly ChartSeries[] {
  // In the other plots, what matters is who keeps level. A line of work or of quota is read on its own.
  if (kind === 'work' || kind === 'quota') return series;
  const { low, high } = range;
  // For each column, the bundle that each line is in. Every line starts in a bundle of its own.
  const bundlesByColumn = (series[0]?.values ?? []).map(() => [...series.keys()]);
  for (const [a, first] of series.entries()) {
    for (const [b, second] of series.slice(0, a).entries()) {
      const gaps = first.values.map((value = NaN, column) => (value - (second.values[column] ?? NaN)) / (high - low));
      for (const column of columnsTogether(gaps)) {
        const bundles = bundlesByColumn[column];
        bundlesByColumn[column] = bundles.map((bundle) => (bundle === bundles[a] ? bundles[b] : bundle));
      }
    }
  }
  return series.map((line, index) => ({
    ...line,
    values: line.values.map((value, column) => {
      if (value === undefined) return undefined;
      const bundles = bundlesByColumn[column];
      const members = series.filter((_, other) => bundles[other] === bundles[index]);
      return members.reduce((sum, { values }) => sum + Number(values[column]), 0) / members.length;
    }),
  }));
}

/**
 * The columns in which two lines are one, given the gap between them in each column, or NaN where a line is missing.
 * Two lines that have met stay together as far as the plot's edge, as they may well meet again beyond the edge.
 */
function columnsTogether(gaps: readonly number[]): number[] {
  const together: number[] = [];
  let sinceMeeting: number[] = [];
  const stayedClose = (): boolean => sinceMeeting.every((column) => Math.abs(gaps[column]) <= MAX_GAP);
  for (const [column, gap] of gaps.entries()) {
    const isCrossing = gap * gaps[column - 1] < 0 && Math.abs(gap) <= MAX_GAP;
    if (!(Math.abs(gap) <= MEETING_GAP || isCrossing)) {
      sinceMeeting.push(column);
      continue;
    }
    const wasBrief =
      together.length > 0 &&
      sinceMeeting.length <= MAX_BRIEF_COLUMNS &&
      !sinceMeeting.some((each) => Number.isNaN(gaps[each]));
    together.push(...(stayedClose() || wasBrief ? sinceMeeting : []), column);
    sinceMeeting = [];
  }
  return together.length > 0 && stayedClose() ? [...together, ...sinceMeeting] : together;
}
