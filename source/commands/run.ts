// `schedtui run`: simulates a scenario without a screen and reports on it, or reports on a saved measurement.

import { csvReport } from '../reports/csv-report.ts';
import { jsonReport } from '../reports/json-report.ts';
import { perfettoReport } from '../reports/perfetto-report.ts';
import { svgReport } from '../reports/svg-report.ts';
import { textReport } from '../reports/text-report.ts';
import { printSimulation, type ReportFlags } from './support/output.ts';
import { printMeasurement } from './support/print-measurement.ts';
import { type CommandInput, readCommandInput } from './support/scenario-flags.ts';

const REPORTS = { text: textReport, json: jsonReport, csv: csvReport, svg: svgReport, perfetto: perfettoReport };

type RunFlags = ReportFlags<keyof typeof REPORTS>;

export async function run(flags: RunFlags): Promise<void> {
  await printRunReport(await readCommandInput(flags, 'show'), flags);
}

export async function printRunReport(input: CommandInput, flags: RunFlags): Promise<void> {
  if (!input.recording) return printSimulation(input, flags, REPORTS[flags.format]);
  await printMeasurement(input.recording, input, flags);
}
