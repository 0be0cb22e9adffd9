// `schedtui trace`: a table with a row for each decision, as in the book's figure 9.3.

import type { Catalog } from '../../catalog.ts';
import type { Chunks } from '../../headless/play.ts';
import { type RunConfig, withProgressPart } from '../../headless/run-config.ts';
import { labelWithKernel } from '../../policies/policy.ts';
import { escapeMarkdown, type ReportRow, type TableFormat, tableWriter } from '../../text/table.ts';
import { kernelColumn } from '../kernel-column.ts';
import { type Givens, givensOf } from './givens.ts';
import { type TraceOptions, type TraceRow, Tracer } from './tracer.ts';

export function* traceReport(
  config: RunConfig,
  catalog: Catalog,
  options: TraceOptions & { readonly format: TableFormat },
): Chunks {
  const { policies, scenario } = config;
  const tracers = policies.map(
    (policy, index) => new Tracer(withProgressPart(config, index, policies.length), policy, options),
  );
  const givens = options.blank
    ? tracers.map(({ run }, index) => givensOf(run, scenario.policies[index], catalog, config.duration))
    : [];
  yield* options.format === 'csv'
    ? combinedTable(tracers, givens)
    : tableForEachPolicy(tracers, givens, options.format);
}

/**
 * A spreadsheet needs a single table. It has the columns of all the policies, and then `runs` and `why`. A worksheet's
 * givens go in one more column, in each policy's first row. If a policy models Linux, its version comes next. The
 * last column is the CPU's number, if there are several.
 */
function* combinedTable(tracers: readonly Tracer[], givens: readonly Givens[]): Chunks {
  const isAnswer = (title: string): number => Number(title === 'runs' || title === 'why');
  const titles = [...new Set(tracers.flatMap(({ header }) => header))]
    .filter((title) => title !== 'cpu')
    .sort((a, b) => isAnswer(a) - isAnswer(b));
  const cpuColumn = tracers[0].header.indexOf('cpu');
  const cpuCell = (row: TraceRow): TraceRow => (cpuColumn < 0 ? [] : [row[cpuColumn]]);
  const policyCell = (cell: string): string[] => (tracers.length > 1 ? [cell] : []);
  const kernelCell = kernelColumn(tracers.map(({ policy }) => policy));
  const write = tableWriter('csv');
  yield write([
    ...policyCell('policy'),
    ...titles,
    ...(givens.length > 0 ? ['given'] : []),
    ...kernelCell('kernel'),
    ...cpuCell(tracers[0].header),
  ]);
  for (const [index, tracer] of tracers.entries()) {
    const { label, kernel } = tracer.policy;
    const own = new Map(tracer.header.map((title, column) => [title, column]));
    const sources = titles.map((title) => own.get(title) ?? -1);
    const firstText = tracer.header.indexOf('runs');
    // A counter is written as a number, so that a negative one is not escaped as if it were a formula.
    const value = (cell: string, column: number): string | number =>
      column < firstText && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
    let givenCell = givens.length > 0 ? [givensInOneCell(givens[index])] : [];
    yield* tracer.play((row) => {
      const cells = sources.map((column) => value(row[column] ?? '', column));
      const line = write([...policyCell(label), ...cells, ...givenCell, ...kernelCell(kernel), ...cpuCell(row)]);
      givenCell = givenCell.map(() => '');
      return line;
    });
  }
}

function givensInOneCell({ rules, jobs: [titles, ...rows], events }: Givens): string {
  const labelled = (row: readonly string[]): string =>
    row.flatMap((cell, column) => (cell === '' ? [] : `${titles[column]} ${cell}`)).join(', ');
  return [...rules, ...rows.map(labelled), ...events].join(' | ');
}

function* tableForEachPolicy(
  tracers: readonly Tracer[],
  givens: readonly Givens[],
  format: 'text' | 'markdown',
): Chunks {
  for (const [index, tracer] of tracers.entries()) {
    const { header, policy } = tracer;
    const label = labelWithKernel(policy);
    const title = format === 'text' ? label : `### ${escapeMarkdown(label)}\n`;
    if (tracers.length > 1 || policy.kernel) yield `${index > 0 ? '\n' : ''}${title}\n`;
    if (givens.length > 0) yield givensAboveTable(givens[index], format);
    const fill = (row: TraceRow): ReportRow => (format === 'text' ? row.map((cell) => cell ?? '____') : row);
    const firstText = header.indexOf('runs');
    // The rows are streamed, so the columns are sized from a preview of the first rows.
    const sample = format === 'text' ? [header, ...tracer.preview().map(fill)] : [];
    const write = tableWriter(format, { isText: (column) => column >= firstText, sample });
    yield write(header);
    yield* tracer.play((row) => write(fill(row)));
  }
}

function givensAboveTable({ rules: [rule, ...options], jobs, events }: Givens, format: 'text' | 'markdown'): string {
  const line = (text: string): string => `${format === 'text' ? text : escapeMarkdown(text)}\n`;
  const list = (items: readonly string[]): string => items.map((item) => `- ${line(item)}`).join('');
  const write = tableWriter(format, { isText: (column) => column === 0, sample: jobs });
  const blocks = [line(rule), list(options), jobs.map(write).join(''), list(events)];
  return blocks.map((block) => (block === '' ? '' : `${block}\n`)).join('');
}
