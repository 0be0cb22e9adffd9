// Prints the results of `schedtui fairness` as text, CSV or JSON.
import type { Chunks } from '../../headless/play.ts';
import type { RunConfig } from '../../headless/run-config.ts';
import { labelWithKernel } from '../../policies/policy.ts';
import { compactNumber, FINE_LEADING_DIGITS, fixedPoint, percent, roundNumberAtLeast } from '../../text/numbers.ts';
import { alignedTable, tableWriter } from '../../text/table.ts';
import { padStart, spaces, truncate, widest } from '../../text/width.ts';
import { JSON_VERSION, tidyJson } from '../json-format.ts';
import { kernelColumn } from '../kernel-column.ts';
import type { Statistics } from '../statistics.ts';
import { type Fairness, fairnessOverSeeds, SAMPLES } from './fairness-over-seeds.ts';

/** The columns to the left of a plot, for its scale. */
const GUTTER = 6;

const WRITERS = { text: asText, csv: asCsv, json: asJson };

export type FairnessFormat = keyof typeof WRITERS;

export function* fairnessReport(config: RunConfig, seeds: number, format: FairnessFormat): Chunks {
  yield WRITERS[format](yield* fairnessOverSeeds(config, seeds));
}

function asJson(runs: readonly Fairness[]): string {
  return tidyJson({ version: JSON_VERSION, runs });
}

function asCsv(runs: readonly Fairness[]): string {
  const write = tableWriter('csv');
  const titles = ['policy', 'seeds', 'time', 'mean', 'spread', 'min', 'max', 'finishRatio', 'finishRatioSpread'];
  const kernelCell = kernelColumn(runs);
  const header = write([
    ...titles,
    ...(runs[0].groupError ? ['groupMean', 'groupSpread'] : []),
    ...kernelCell('kernel'),
  ]);
  const rows = runs.flatMap(({ policy, kernel, seeds, error, groupError, finishRatio }) =>
    error.map(({ time, mean, spread, min, max }, index) => {
      const ratio = [finishRatio?.mean ?? null, finishRatio?.spread ?? null];
      const ofGroups = groupError ? [groupError[index].mean, groupError[index].spread] : [];
      return write([policy, seeds, time, mean, spread, min, max, ...ratio, ...ofGroups, ...kernelCell(kernel)]);
    }),
  );
  return header + rows.join('');
}

function asText(runs: readonly Fairness[]): string {
  const end = runs[0].error[runs[0].error.length - 1].time;
  const peaks = runs.flatMap(({ error }) => error.map(({ mean, spread }) => mean + spread));
  const max = roundNumberAtLeast(Math.max(0.1, ...peaks), FINE_LEADING_DIGITS);
  const heading = "The largest gap, in ms, between a job's CPU time and its fair share.";
  const key = runs.some(({ seeds }) => seeds > 1)
    ? ['Lines are means over the seeds; ░ and +/- are one standard deviation.']
    : [];
  const plots = runs.flatMap((run) => [
    '',
    labelWithKernel({ label: run.policy, kernel: run.kernel }),
    ...errorPlot(run, max, runs.length > 1 ? 6 : 11, end),
  ]);
  return `${[heading, ...key, ...plots, '', ...summary(runs, end)].map((line) => line.trimEnd()).join('\n')}\n`;
}

function errorPlot({ error }: Fairness, max: number, rows: number, end: number): string[] {
  // A very short run has fewer samples than the plot has columns, so each sample is repeated.
  const repeats = Math.floor(SAMPLES / error.length);
  const points = error.flatMap((point) => Array<Statistics>(repeats).fill(point));
  const last = `${end} ms`;
  return [...textPlot(points, rows, max), `${spaces(GUTTER)}0${spaces(points.length - 1 - widest([last]))}${last}`];
}

function summary(runs: readonly Fairness[], end: number): string[] {
  const hasRatio = runs.some(({ finishRatio }) => finishRatio);
  const rows = runs.map(({ policy, seeds, error, groupError = [], finishRatio }) => {
    const show = ({ mean, spread }: Statistics, places: number): string =>
      fixedPoint(mean, places) + (seeds > 1 ? ` +/- ${fixedPoint(spread, places)}` : '');
    const last = error[error.length - 1];
    const ofGroups = groupError.slice(-1).map((each) => show(each, 2));
    const ratio = finishRatio ? show(finishRatio, 4) : '-';
    return [
      policy,
      String(seeds),
      show(last, 2),
      percent(last.mean, end, 2),
      ...ofGroups,
      ...(hasRatio ? [ratio] : []),
    ];
  });
  return alignedTable([
    [
      'policy',
      'seeds',
      `gap at ${end} ms`,
      'gap / time',
      ...(runs[0].groupError ? ['worst group'] : []),
      ...(hasRatio ? ['first / last finish'] : []),
    ],
    ...rows,
  ]);
}

/**
 * Draws the means as a line, with one point in each column, on a scale from 0 to `max`. A deviation either side is
 * shaded.
 */
function textPlot(points: readonly Statistics[], rows: number, max: number): string[] {
  const last = rows - 1;
  const rowOf = (value: number): number => Math.max(0, Math.min(last, Math.round(((max - value) / max) * last)));
  const grid = Array.from({ length: rows }, (_, row) => Array<string>(points.length).fill(row === last ? '·' : ' '));
  points.forEach(({ mean, spread }, column) => {
    for (let row = rowOf(mean + spread); spread > 0 && row <= rowOf(mean - spread); row++) grid[row][column] = '░';
    // The line enters the column at the height of the point before, and bends to its own. Row 0 is at the top.
    const from = rowOf(points[column - 1]?.mean ?? mean);
    const to = rowOf(mean);
    for (let row = Math.min(from, to) + 1; row < Math.max(from, to); row++) grid[row][column] = '│';
    grid[from][column] = to < from ? '╯' : '╮';
    grid[to][column] = to < from ? '╭' : '╰';
    if (to === from) grid[to][column] = '─';
  });
  const labels = new Map([
    [0, compactNumber(max)],
    [last, '0'],
  ]);
  return grid.map((cells, row) => {
    const tick = labels.get(row) ?? '';
    return truncate(padStart(`${tick} `, GUTTER - 1), GUTTER - 1, '') + (tick ? '┤' : '│') + cells.join('');
  });
}
