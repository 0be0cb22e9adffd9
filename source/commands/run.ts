import { csvReport } from '../report/csv.ts';
import { jsonReport } from '../report/json.ts';
import { perfettoReport } from '../report/perfetto.ts';
import { svgReport } from '../report/svg.ts';
import { textReport } from '../report/text.ts';
import { forPeople } from './output.ts';
import type { Setting } from './scenario-flags.ts';
import { type ReportFlags, report, settingFromFlags } from './scenario-flags.ts';

const REPORTS = { json: jsonReport, csv: csvReport, svg: svgReport, perfetto: perfettoReport };

export async function run(flags: ReportFlags & { readonly format: 'text' | keyof typeof REPORTS }): Promise<void> {
  const setting = await settingFromFlags(flags);
  await (flags.format === 'text' ? printText(setting, flags) : report(setting, flags, REPORTS[flags.format]));
}

export async function printText(setting: Setting, flags: ReportFlags): Promise<void> {
  await report(setting, flags, (study) => forPeople(textReport(study), flags));
}
