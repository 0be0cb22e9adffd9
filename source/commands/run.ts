import { csvReport } from '../report/csv.ts';
import { jsonReport } from '../report/json.ts';
import { perfettoReport } from '../report/perfetto.ts';
import { svgReport } from '../report/svg.ts';
import { textReport } from '../report/text.ts';
import { forPeople } from './output.ts';
import type { Setting } from './scenario-flags.ts';
import { type ReportFlags, report, settingFromFlags } from './scenario-flags.ts';

const REPORTS = { json: jsonReport, csv: csvReport, svg: svgReport, perfetto: perfettoReport };

type Format = 'text' | keyof typeof REPORTS;

export async function run(flags: ReportFlags & { readonly format: Format }): Promise<void> {
  await print(await settingFromFlags(flags, 'whole'), flags);
}

export async function print(setting: Setting, flags: ReportFlags & { readonly format: Format }): Promise<void> {
  if (setting.recording) {
    const { printMeasurement } = await import('./recording.ts');
    await printMeasurement(setting.recording, setting, flags);
  } else if (flags.format === 'text') await report(setting, flags, (study) => forPeople(textReport(study), flags));
  else await report(setting, flags, REPORTS[flags.format]);
}
