import { resultOf } from '../../headless/play-track.ts';
import { toFileObject } from '../../scenario/format-scenario.ts';
import { toReadableJson } from '../../text/json.ts';
import { dropFloatNoise, roundToMicros } from '../../text/numbers.ts';
import type { ComparedRun, Measurement } from '../measurement.ts';
import { verdictOf } from '../verdict.ts';
import { REAL_RUN_LABEL, RECORDING_VERSION } from './recording.ts';

/** The JSON report of a measurement, which is also the file that it is saved as. */
export function measurementJson(measurement: Measurement): string {
  const { recording, real } = measurement;
  const { scenario, kernel, differences, assumedHz, limit, hypervisor, changes, timeline } = recording;
  const { stolen, isDisturbed, finding } = verdictOf(measurement);
  const withJobName = (entry: { readonly job: number }): object => ({ ...entry, job: real.track.jobs[entry.job].name });
  const realRun = {
    policy: REAL_RUN_LABEL,
    kernel,
    stolen: roundToMicros(stolen),
    limit,
    hypervisor,
    disturbed: isDisturbed,
    assumedHz,
    finding,
    differences,
    ...runToJson(real),
    timeline: timeline.map(withJobName),
    changes: changes.map(withJobName),
  };
  const runs = [realRun, ...measurement.runs.slice(1).map(runToJson)];
  return `${toReadableJson({ version: RECORDING_VERSION, scenario: toFileObject(scenario), runs })}\n`;
}

/** A run as `schedtui run` reports it, with the compared metrics added to each job. */
function runToJson(run: ComparedRun): object {
  const { jobs, timeline, ...totals } = resultOf(run.track);
  const jobsWithMetrics = jobs.map((job, id) => {
    const { share, turns, wakeDelay } = run.metrics[id];
    return {
      ...job,
      // The latencies of a real run are not worked out, and null would say that the job has no bursts.
      ...(run.track.stolen && { latency: undefined }),
      share: dropFloatNoise(share),
      turns,
      wakeDelay: wakeDelay === null ? null : roundToMicros(wakeDelay),
    };
  });
  return { ...totals, jobs: jobsWithMetrics, timeline };
}
