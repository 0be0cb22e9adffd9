// `schedtui trace`: a table of every decision, with the counters from which it was made.

import { traceReport } from '../reports/trace/trace-report.ts';
import type { TraceOptions } from '../reports/trace/tracer.ts';
import type { TableFormat } from '../text/table.ts';
import { printSimulation, type ReportFlags } from './support/output.ts';
import { readCommandInput } from './support/scenario-flags.ts';

export async function trace(flags: ReportFlags<TableFormat> & TraceOptions): Promise<void> {
  const input = await readCommandInput(flags, 'simulate');
  await printSimulation(input, flags, (config) =>
    traceReport({ ...config, omitsFairShares: true }, input.catalog, flags),
  );
}
