import { csvReport } from '../report/csv.ts';
import { jsonReport } from '../report/json.ts';
import { perfettoReport } from '../report/perfetto.ts';
import { svgReport } from '../report/svg.ts';
import { textReport } from '../report/text.ts';
import type { Scenario } from '../scenario/types.ts';
import { forPeople } from './output.ts';
import { type ReportFlags, report, scenarioFromFlags } from './scenario-flags.ts';

const REPORTS = { json: jsonReport, csv: csvReport, svg: svgReport, perfetto: perfettoReport };

export async function run(flags: ReportFlags & { readonly format: 'text' | keyof typeof REPORTS }): Promise<void> {
  const scenario = scenarioFromFlags(flags);
  await (flags.format === 'text' ? printText(scenario, flags) : report(scenario, flags, REPORTS[flags.format]));
}

export async function printText(scenario: Scenario, flags: ReportFlags): Promise<void> {
  await report(scenario, flags, (study) => forPeople(textReport(study), flags));
}
