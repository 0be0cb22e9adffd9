// `schedtui trace`: a table with a row for each decision, as in the book's figure 9.3.

import type { Chunks } from '../../headless/play.ts';
import { type RunConfig, withProgressPart } from '../../headless/run-config.ts';
import { escapeMarkdown, type ReportRow, type TableFormat, tableWriter } from '../../text/table.ts';
import { type TraceOptions, type TraceRow, Tracer } from './tracer.ts';

export function* traceReport(config: RunConfig, options: TraceOptions & { readonly format: TableFormat }): Chunks {
  const { policies } = config;
  const tracers = policies.map(
    (policy, index) => new Tracer(withProgressPart(config, index, policies.length), policy, options),
  );
  yield* options.format === 'csv' ? combinedTable(tracers) : tableForEachPolicy(tracers, options.format);
}

/** A spreadsheet needs a single table. It has the columns of all the policies, and then `runs` and `why`. */
function* combinedTable(tracers: readonly Tracer[]): Chunks {
  const isAnswer = (title: string): number => Number(title === 'runs' || title === 'why');
  const titles = [...new Set(tracers.flatMap(({ header }) => header))].sort((a, b) => isAnswer(a) - isAnswer(b));
  const policyCell = (cell: string): string[] => (tracers.length > 1 ? [cell] : []);
  const write = tableWriter('csv');
  yield write([...policyCell('policy'), ...titles]);
  for (const tracer of tracers) {
    const own = new Map(tracer.header.map((title, column) => [title, column]));
    const sources = titles.map((title) => own.get(title) ?? -1);
    const firstText = tracer.header.indexOf('runs');
    // A counter is written as a number, so that a negative one is not escaped as if it were a formula.
    const value = (cell: string, column: number): string | number =>
      column < firstText && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
    yield* tracer.play((row) =>
      write([...policyCell(tracer.policy.label), ...sources.map((column) => value(row[column] ?? '', column))]),
    );
  }
}

function* tableForEachPolicy(tracers: readonly Tracer[], format: 'text' | 'markdown'): Chunks {
  for (const [index, tracer] of tracers.entries()) {
    const { header, policy } = tracer;
    const title = format === 'text' ? policy.label : `### ${escapeMarkdown(policy.label)}\n`;
    if (tracers.length > 1) yield `${index > 0 ? '\n' : ''}${title}\n`;
    const fill = (row: TraceRow): ReportRow => (format === 'text' ? row.map((cell) => cell ?? '____') : row);
    const firstText = header.indexOf('runs');
    // The rows are streamed, so the columns are sized from a preview of the first rows.
    const sample = format === 'text' ? [header, ...tracer.preview().map(fill)] : [];
    const write = tableWriter(format, { isText: (column) => column >= firstText, sample });
    yield write(header);
    yield* tracer.play((row) => write(fill(row)));
  }
}
