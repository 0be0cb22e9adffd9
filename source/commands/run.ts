import { csvReport } from '../reports/csv-report.ts';
import { jsonReport } from '../reports/json-report.ts';
import { perfettoReport } from '../reports/perfetto-report.ts';
import { svgReport } from '../reports/svg-report.ts';
import { textReport } from '../reports/text-report.ts';
import { forPeople } from './output.ts';
import { type ReportFlags, report, type Setting, settingFromFlags } from './scenario-flags.ts';

const REPORTS = { json: jsonReport, csv: csvReport, svg: svgReport, perfetto: perfettoReport };

type Format = 'text' | keyof typeof REPORTS;

export async function run(flags: ReportFlags & { readonly format: Format }): Promise<void> {
  await print(await settingFromFlags(flags, 'whole'), flags);
}

export async function print(setting: Setting, flags: ReportFlags & { readonly format: Format }): Promise<void> {
  if (setting.recording) {
    const { printMeasurement } = await import('./print-measurement.ts');
    await printMeasurement(setting.recording, setting, flags);
  } else if (flags.format === 'text') await report(setting, flags, (study) => forPeople(textReport(study), flags));
  else await report(setting, flags, REPORTS[flags.format]);
}
