import { type Chunks, partOf, type RunConfig } from '../../headless/run-config.ts';
import { escapeMarkdown, type Row, type TableFormat, tableWriter } from '../../text/table.ts';
import { type TraceOptions, type TraceRow, Tracer } from './tracer.ts';
export function* traceReport(study: RunConfig, options: TraceOptions & { readonly format: TableFormat }): Chunks {
  const { policies } = study;
  const tracers = policies.map((policy, index) => new Tracer(partOf(study, index, policies.length), policy, options));
  yield* options.format === 'csv' ? oneTable(tracers) : tableEach(tracers, options.format);
}

/** A spreadsheet wants one table, with every policy's columns and the answers last. */
function* oneTable(tracers: readonly Tracer[]): Chunks {
  const isAnswer = (title: string): number => Number(title === 'runs' || title === 'why');
  const titles = [...new Set(tracers.flatMap(({ header }) => header))].sort((a, b) => isAnswer(a) - isAnswer(b));
  const first = (cell: string): string[] => (tracers.length > 1 ? [cell] : []);
  const write = tableWriter('csv');
  yield write([...first('policy'), ...titles]);
  for (const tracer of tracers) {
    const own = new Map(tracer.header.map((title, column) => [title, column]));
    const sources = titles.map((title) => own.get(title) ?? -1);
    const firstText = tracer.header.indexOf('runs');
    const value = (cell: string, column: number): string | number =>
      column < firstText && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
    yield* tracer.play((row) =>
      write([...first(tracer.policy.label), ...sources.map((column) => value(row[column] ?? '', column))]),
    );
  }
}

function* tableEach(tracers: readonly Tracer[], format: 'text' | 'markdown'): Chunks {
  for (const [index, tracer] of tracers.entries()) {
    const { header, policy } = tracer;
    const title = format === 'text' ? policy.label : `### ${escapeMarkdown(policy.label)}\n`;
    if (tracers.length > 1) yield `${index > 0 ? '\n' : ''}${title}\n`;
    const fill = (row: TraceRow): Row => (format === 'text' ? row.map((cell) => cell ?? '____') : row);
    const firstText = header.indexOf('runs');
    // The rows are streamed, so the columns are sized by a look ahead.
    const sample = format === 'text' ? [header, ...tracer.preview().map(fill)] : [];
    const write = tableWriter(format, { isText: (column) => column >= firstText, sample });
    yield write(header);
    yield* tracer.play((row) => write(fill(row)));
  }
}
