// Under a fair policy, the jobs' counters keep overtaking each other by a turn's worth. Drawn one by one, their lines
// would make a braid that hides the one line which is different. So lines that keep together are drawn as one.

import type { ChartRange, ChartSeries } from '../scene.ts';

// These two are parts of the plot's height.
/** Two lines meet where they cross, or come this close. */
const MEETING_GAP = 1 / 50;
/** From one meeting to the next, two lines are one if they are never further apart than this. */
const MAX_GAP = 1 / 8;

/** Wherever lines coincide, gives them all the mean of their values. */
export function joinCoinciding(series: readonly ChartSeries[], { low, high }: ChartRange): ChartSeries[] {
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
  // These are the columns since the last meeting, or undefined if the lines have parted since then.
  let sinceMeeting: number[] | undefined = [];
  for (const [column, gap] of gaps.entries()) {
    if (!(Math.abs(gap) <= MAX_GAP)) {
      sinceMeeting = undefined;
    } else if (Math.abs(gap) <= MEETING_GAP || gap * gaps[column - 1] < 0) {
      together.push(...(sinceMeeting ?? []), column);
      sinceMeeting = [];
    } else sinceMeeting?.push(column);
  }
  return together.length > 0 ? [...together, ...(sinceMeeting ?? [])] : [];
}
