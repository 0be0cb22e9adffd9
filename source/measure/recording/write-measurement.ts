import { resultOf } from '../../headless/run-result.ts';
import { documentOf } from '../../scenario/write-scenario.ts';
import { lineByLine } from '../../text/json.ts';
import { tidy, toMicros } from '../../text/numbers.ts';
import type { Measurement, Side } from '../measurement.ts';
import { verdictOf } from '../verdict.ts';
import { MEASURED, RECORDING_VERSION } from './read-recording.ts';

function runOf({ track, figures }: Side): object {
  const { jobs, timeline, ...totals } = resultOf(track);
  const withFigures = jobs.map((job, id) => {
    const { share, turns, wakeDelay } = figures[id];
    return { ...job, share: tidy(share), turns, wakeDelay: wakeDelay && toMicros(wakeDelay) };
  });
  return { ...totals, jobs: withFigures, timeline };
}

/** The JSON report of a measurement, which is also the file that it is saved as. */
export function writeMeasurement(measurement: Measurement): string {
  const { recording, real, sides } = measurement;
  const { scenario, kernel, differences, changes, timeline } = recording;
  const { stolen, isDisturbed, finding } = verdictOf(measurement);
  const named = <Entry extends { job: number }>(entry: Entry): object => ({
    ...entry,
    job: real.track.jobs[entry.job].name,
  });
  const measured = {
    policy: MEASURED,
    kernel,
    stolen: toMicros(stolen),
    disturbed: isDisturbed,
    finding,
    differences,
    ...runOf(real),
    timeline: timeline.map(named),
    changes: changes.map(named),
  };
  const runs = [measured, ...sides.slice(1).map(runOf)];
  return `${lineByLine({ version: RECORDING_VERSION, scenario: documentOf(scenario), runs })}\n`;
}
