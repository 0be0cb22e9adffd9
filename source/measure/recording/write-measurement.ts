import { resultOf } from '../../headless/run-result.ts';
import { documentOf } from '../../scenario/write-scenario.ts';
import { lineByLine } from '../../text/json.ts';
import { tidy, toMicros } from '../../text/numbers.ts';
import type { Measurement, Side } from '../measurement.ts';
import { verdictOf } from '../verdict.ts';
import { REAL_RUN_LABEL, RECORDING_VERSION } from './recording.ts';

/** The JSON report of a measurement, which is also the file that it is saved as. */
export function writeMeasurement(measurement: Measurement): string {
  const { recording, real } = measurement;
  const { scenario, kernel, differences, changes, timeline } = recording;
  const { stolen, isDisturbed, finding } = verdictOf(measurement);
  const withJobName = (entry: { readonly job: number }): object => ({ ...entry, job: real.track.jobs[entry.job].name });
  const realRun = {
    policy: REAL_RUN_LABEL,
    kernel,
    stolen: toMicros(stolen),
    disturbed: isDisturbed,
    finding,
    differences,
    ...runToJson(real),
    timeline: timeline.map(withJobName),
    changes: changes.map(withJobName),
  };
  const runs = [realRun, ...measurement.sides.slice(1).map(runToJson)];
  return `${lineByLine({ version: RECORDING_VERSION, scenario: documentOf(scenario), runs })}\n`;
}

/** A run as `schedtui run` reports it, with the compared metrics added to each job. */
function runToJson(run: Side): object {
  const { jobs, timeline, ...totals } = resultOf(run.track);
  const jobsWithMetrics = jobs.map((job, id) => {
    const { share, turns, wakeDelay } = run.figures[id];
    return { ...job, share: tidy(share), turns, wakeDelay: wakeDelay === null ? null : toMicros(wakeDelay) };
  });
  return { ...totals, jobs: jobsWithMetrics, timeline };
}
