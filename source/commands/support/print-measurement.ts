import { isKernelModel, type Measurement, measurementOf } from '../../measure/measurement.ts';
import { measurementJson } from '../../measure/recording/measurement-json.ts';
import type { Recording } from '../../measure/recording/recording.ts';
import { measurementSvg } from '../../measure/reports/measurement-svg.ts';
import { measurementText } from '../../measure/reports/measurement-text.ts';
import { type Verdict, verdictOf } from '../../measure/verdict.ts';
import { csvOf } from '../../reports/csv-report.ts';
import { perfettoOf } from '../../reports/perfetto-report.ts';
import { printSimulation, type ReportFlags } from './output.ts';
import type { CommandInput } from './scenario-flags.ts';
import { printMessage } from './stderr.ts';

/** A measurement is short, so each of its reports is made whole and not in chunks. */
const REPORTS = {
  text: measurementText,
  json: measurementJson,
  svg: measurementSvg,
  csv: (measurement) => [...csvOf(measurement.runs.map(({ track }) => track))].join(''),
  perfetto: (measurement) => perfettoOf(measurement.runs.map(({ track }) => track)),
} satisfies Record<string, (measurement: Measurement) => string>;

export type MeasurementFlags = ReportFlags<keyof typeof REPORTS>;

/** Reports on a recording, whether `measure` has just made it or `run` has opened it. */
export async function printMeasurement(
  recording: Recording,
  { scenario, catalog }: CommandInput,
  flags: MeasurementFlags,
): Promise<void> {
  // A policy that --policy names is simulated on the same jobs, beside the model.
  const typedPolicies = flags.policy ? scenario.policies : [];
  const policies = typedPolicies.filter((spec) => !isKernelModel(spec, recording.scenario.policies[0]));
  const measuredScenario = { ...recording.scenario, policies, seed: scenario.seed };
  let verdict: Verdict | undefined;
  await printSimulation({ scenario: measuredScenario, catalog }, flags, function* (config) {
    const measurement = measurementOf(recording, config);
    verdict = verdictOf(measurement);
    yield REPORTS[flags.format](measurement);
  });
  // Nobody should have to open a file to learn that the measurement in it is worthless.
  if (verdict?.isDisturbed && (flags.format !== 'text' || flags.output !== undefined))
    printMessage(`warning: ${verdict.finding}`);
}
