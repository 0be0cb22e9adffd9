// The parts of the text report that tell an engineer how slow the requests were, why, and what to change.
import { type GroupEntity, isGroup } from '../engine/entity.ts';
import { enclosingGroups, pathOf } from '../engine/groups/hierarchy.ts';
import { latencyOf } from '../engine/metrics/metrics.ts';
import type { Simulation } from '../engine/simulation.ts';
import type { Chunks } from '../headless/play.ts';
import { type RunConfig, withProgressPart } from '../headless/run-config.ts';
import { throttledPeriods, whyP99IsLongest, whyPilingUp, whySlowest } from '../policies/explain-requests.ts';
import { cellOf } from '../text/column.ts';
import { US_PER_MS, withCommas } from '../text/numbers.ts';
import { alignedTable } from '../text/table.ts';
import { spaces } from '../text/width.ts';
import { listNames } from '../text/words.ts';
import { PAGE_WIDTH, wrap } from '../text/wrap.ts';
import { groupLabel, outline } from '../timeline/outline.ts';
import { LATENCY_COLUMNS } from '../timeline/result-columns.ts';
import { usageOf } from '../timeline/track.ts';
import { findLimit, type LimitTrial } from './limit-trial.ts';
import type { RunChart } from './run-chart.ts';

const MILLICORES = 1000;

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

/** A paragraph for each run in which a limit held up requests. */
export function* adviceOnLimits(config: RunConfig, runs: readonly RunChart[]): Chunks<string[][]> {
  const paragraphs: string[][] = [];
  for (const [index, chart] of runs.entries()) {
    const entity = mostThrottledGroup(chart);
    if (!entity) continue;
    // A limit that changes during the run has no one value to raise.
    const isFixed = !config.workload.events.some(({ id, action }) => id === entity.id && action === 'limit');
    const part = withProgressPart(config, index, runs.length);
    const trial = isFixed ? yield* findLimit(part, config.policies[index], entity.group) : undefined;
    paragraphs.push(
      paragraph(chart, runs, [
        whySlowest(entity, chart.run),
        ...(trial ? [whatToChange(entity, chart, trial), whatIsLeft(entity, trial)] : []),
      ]),
    );
  }
  return paragraphs;
}

/** Of the groups whose own limit held up requests. Trying limits takes whole runs, so only one group gets advice. */
function mostThrottledGroup({ run, track }: RunChart): GroupEntity | undefined {
  const throttledMs = ({ id }: GroupEntity): number => track.groupMetrics(id).throttled;
  const heldUpRequests = (group: GroupEntity): boolean =>
    run.jobsBelow(group).some((job) => job.requests && run.accounting.throttled(job, run.now) > 0);
  const groups = run.groupEntities.filter((group) => throttledMs(group) > 0 && heldUpRequests(group));
  return groups.sort((a, b) => throttledMs(b) - throttledMs(a)).at(0);
}

function whatToChange(entity: GroupEntity, chart: RunChart, { peakMs, unlimited, quota, run }: LimitTrial): string {
  const { name, id, group } = entity;
  const { quotaMs, period } = group.pool;
  const asLimit = (ms: number): string => `${Math.round((MILLICORES * ms) / period)}m`;
  const p99Of = (each: Simulation): number | undefined =>
    latencyOf(each.jobsBelow(each.entity(id)), each.now)?.p99 ?? undefined;
  const before = p99Of(chart.run);
  const after = p99Of(run);

  const peak = `up to ${peakMs} ms of CPU in a period`;
  const p99Unlimited = p99Of(unlimited);
  const unlimitedP99 = p99Unlimited === undefined ? '' : `have a p99 of ${withCommas(p99Unlimited)} ms and `;
  const need = `Without its limit, ${name} would ${unlimitedP99}use ${peak}, where its quota is ${quotaMs}.`;
  const result = after === undefined ? 'no request is done' : `the p99 is ${withCommas(after)} ms`;
  if (whyPilingUp(run, run.entity(id))) return `${need} But requests pile up even if that limit never throttles it.`;
  if (after === undefined || (before !== undefined && after >= before))
    return `${need} But a higher limit alone is no cure: with one that never throttles it, ${result}.`;
  if (quota === Infinity) return `${need} Remove its limit.`;
  const raise = `Raise its limit from ${asLimit(quotaMs)} to ${asLimit(quota)} (quota=${quota})`;
  return `${need} ${raise}: in the same run that limit never throttles it, and ${result}.`;
}

/** Names the groups above or below this one whose limits went on throttling its jobs in the trial. */
function whatIsLeft({ id }: GroupEntity, { run }: LimitTrial): string | undefined {
  const groups = new Set(
    run
      .jobsBelow(run.entity(id))
      .flatMap(enclosingGroups)
      .map(({ group }) => group),
  );
  const throttled = [...groups].filter(({ pool }) => pool.hasThrottled);
  if (throttled.length === 0) return undefined;
  return `The ${throttled.length > 1 ? 'limits' : 'limit'} of ${listNames(throttled)} would still throttle its jobs.`;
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
