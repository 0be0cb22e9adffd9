// Under a fair policy, the jobs' counters keep overtaking each other by a turn's worth. Drawn one by one, their lines
// would make a braid that hides the one line which is different. So lines that keep together are drawn as one.

import { FLOAT_NOISE } from '../../../text/numbers.ts';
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
  // A line of work or of quota is read on its own, and not for whether it keeps level with another.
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

/** The columns in which two lines are one, given their gap in each column, which is NaN where a line is missing. */
function columnsTogether(gaps: readonly number[]): number[] {
  const meetings = [...gaps.keys()].filter((column) => {
    const hasCrossed = gaps[column] * gaps[column - 1] < 0;
    return Math.abs(gaps[column]) <= (hasCrossed ? MAX_GAP : MEETING_GAP);
  });
  if (meetings.length === 0) return [];
  const between = (from: number, to: number): number[] =>
    Array.from({ length: to - from - 1 }, (_, index) => from + 1 + index);
  const widestGap = (columns: readonly number[]): number => Math.max(0, ...columns.map((each) => Math.abs(gaps[each])));
  const partings = meetings.slice(1).map((meeting, index) => between(meetings[index], meeting));
  const brief = partings.filter((columns) => columns.length <= MAX_BRIEF_COLUMNS && widestGap(columns) > MAX_GAP);
  const close = partings.filter((columns) => widestGap(columns) <= MAX_GAP);
  // Beyond the plot's edge, the lines may or may not meet. Up to the edge, they are one if they are as close as usual.
  const usualGap = widestGap([...meetings, ...close.flat()]) + FLOAT_NOISE;
  const edges = [between(-1, meetings[0]), between(meetings[meetings.length - 1], gaps.length)];
  return [meetings, ...brief, ...close, ...edges.filter((columns) => widestGap(columns) <= usualGap)].flat();
}
