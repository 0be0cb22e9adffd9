import type { Chunks } from '../headless/run-config.ts';
import { isModel, measurementOf } from '../measure/measurement.ts';
import type { Recording } from '../measure/recording/recording.ts';
import { MEASUREMENT_REPORTS } from '../measure/reports/measurement-reports.ts';
import { verdictOf } from '../measure/verdict.ts';
import { say } from './messages.ts';
import { emit, forPeople } from './output.ts';
import type { ReportFlags, Setting } from './scenario-flags.ts';

export interface RecordingFlags extends ReportFlags {
  readonly format?: keyof typeof MEASUREMENT_REPORTS;
}

export async function printMeasurement(
  recording: Recording,
  { scenario, catalog }: Setting,
  flags: RecordingFlags,
): Promise<void> {
  // A policy that the command line names runs the same jobs, beside the model.
  const others = (flags.policy ? scenario.policies : []).filter(
    (spec) => !isModel(spec, recording.scenario.policies[0]),
  );
  const measurement = measurementOf(
    recording,
    others.map((spec) => catalog.prepare(spec)),
  );
  const { format = 'text', output } = flags;
  function* pieces(): Chunks {
    yield MEASUREMENT_REPORTS[format](measurement);
  }
  await emit(format === 'text' ? forPeople(pieces(), flags) : pieces(), output);
  // Nobody should have to open a file to learn that it is worthless.
  const { isDisturbed, finding } = verdictOf(measurement);
  if (isDisturbed && (format !== 'text' || output !== undefined)) say(`warning: ${finding}`);
}
