import { traceReport } from '../reports/trace/trace-report.ts';
import type { TraceOptions } from '../reports/trace/tracer.ts';
import type { TableFormat } from '../text/table.ts';
import { forPeople } from './output.ts';
import { type ReportFlags, report, settingFromFlags } from './scenario-flags.ts';

export async function trace(flags: ReportFlags & TraceOptions & { readonly format: TableFormat }): Promise<void> {
  await report(await settingFromFlags(flags), flags, (study) => {
    const pieces = traceReport(study, flags);
    return flags.format === 'text' ? forPeople(pieces, flags) : pieces;
  });
}
