// The parts of the text report that tell an engineer how slow the requests were, why, and what to change.
import { isGroup } from '../engine/entity.ts';
import { pathOf } from '../engine/groups/hierarchy.ts';
import type { Chunks } from '../headless/play.ts';
import { type RunConfig, withProgressPart } from '../headless/run-config.ts';
import { throttledPeriods, whyP99IsLongest, whyPilingUp } from '../policies/explain-requests.ts';
import { cellOf } from '../text/column.ts';
import { US_PER_MS, withCommas } from '../text/numbers.ts';
import { alignedTable } from '../text/table.ts';
import { spaces } from '../text/width.ts';
import { PAGE_WIDTH, wrap } from '../text/wrap.ts';
import { groupLabel, outline } from '../timeline/outline.ts';
import { LATENCY_COLUMNS } from '../timeline/result-columns.ts';
import { usageOf } from '../timeline/track.ts';
import { adviceOn, otherCauses } from './advice.ts';
import type { RunChart } from './run-chart.ts';

/** For each group with a limit, the two numbers that an engineer's alerts have, and the counts as Linux has them. */
export function limitSummary(runs: readonly RunChart[]): string[] {
  return runs[0].track.groups.flatMap(({ id }) =>
    runs.flatMap(({ track }) => {
      const metrics = track.groupMetrics(id);
      const { name, latency, periods, throttles, throttled } = metrics;
      const share = throttledPeriods(metrics);
      if (!share) return [];
      const who = runs.length > 1 ? `${name} under ${track.label}` : name;
      const p99 = latency?.p99 ? `p99 latency ${withCommas(latency.p99)} ms, ` : '';
      return [
        ...wrap(`${who}: ${p99}${share}`, PAGE_WIDTH),
        `  cpu.stat: nr_periods ${periods}, nr_throttled ${throttles}, throttled_usec ${throttled * US_PER_MS}`,
      ];
    }),
  );
}

/** A paragraph for each run in which requests pile up. */
export function pileUps(runs: readonly RunChart[]): string[][] {
  return runs.map((chart) => paragraph(chart, runs, [whyPilingUp(chart.run)]));
}

/** With several policies, the rows of one job or group stand together, since that is what is being compared. */
export function latencyTable(runs: readonly RunChart[]): string[] {
  const rows = outline(runs[0].run).flatMap((entity) => {
    const name = spaces(pathOf(entity).length - 1) + (isGroup(entity) ? groupLabel(entity.name) : entity.name);
    return runs.flatMap(({ track }) => {
      const { latency } = usageOf(track, entity.id);
      return latency ? [{ leading: runs.length > 1 ? [name, track.label] : [name], latency }] : [];
    });
  });
  if (rows.length === 0) return [];
  const titles = runs.length > 1 ? ['latency', 'policy'] : ['latency'];
  const table = [
    [...titles, ...LATENCY_COLUMNS.map(({ title }) => title)],
    ...rows.map(({ leading, latency }) => [...leading, ...LATENCY_COLUMNS.map((column) => cellOf(column, latency))]),
  ];
  const note = whyP99IsLongest(rows.map(({ latency }) => latency));
  return [...alignedTable(table, titles.length), ...(note ? [note] : [])];
}

/** For each run, what its slowest requests' time went to, and then any advice. */
export function* adviceParagraphs(config: RunConfig, runs: readonly RunChart[]): Chunks<string[][]> {
  const paragraphs: string[][] = [];
  for (const [index, chart] of runs.entries()) {
    const sentences = yield* adviceOn(chart.run, withProgressPart(config, index, runs.length), config.policies[index]);
    const causes = otherCauses(chart.run).flatMap((cause) => paragraph(chart, runs, [cause]));
    paragraphs.push(causes, paragraph(chart, runs, sentences));
  }
  return paragraphs;
}

/** Wraps some sentences about one of the runs. If there are several runs, the paragraph begins with its policy. */
function paragraph(
  { track }: RunChart,
  runs: readonly RunChart[],
  sentences: readonly (string | undefined)[],
): string[] {
  const text = sentences.filter(Boolean).join(' ');
  return text === '' ? [] : wrap(runs.length > 1 ? `${track.label}: ${text}` : text, PAGE_WIDTH);
}
