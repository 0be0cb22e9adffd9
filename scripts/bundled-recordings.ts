// Makes the files in recordings/ from the kernels' traces in test/fixtures/kernel/.

import { CATALOG } from '../source/catalog.ts';
import { closeGaps } from '../source/measure/capture/merge-logs.ts';
import { measurementOf } from '../source/measure/measurement.ts';
import { measurementJson } from '../source/measure/recording/measurement-json.ts';
import { checkRecording, type RecordedChange, type Recording } from '../source/measure/recording/recording.ts';
import type { JobEntry } from '../source/scenario/scenario.ts';
import { scenarioFromData } from '../source/scenario/validate.ts';
import { type Segment, totalLength } from '../source/timeline/segment.ts';
import { type KernelTrace, LATER_FOLDER, readKernelTraces } from './kernel-errors.ts';

const TITLES = {
  'nice-minus-five': 'Nice -5 against nice 0',
  'late-joiner': 'A third job joins',
  interactive: 'An editor among three hogs',
};
const KERNELS = {
  eevdf: "Linux 6.12's EEVDF",
  'linux-cfs': "Linux 6.1's CFS",
  'eevdf-7.2': "Linux 7.2's EEVDF, with its precise timer",
};
const RECORDINGS: [name: string, workload: keyof typeof TITLES, kernel: keyof typeof KERNELS][] = [
  ['real-nice', 'nice-minus-five', 'eevdf'],
  ['real-nice-cfs', 'nice-minus-five', 'linux-cfs'],
  ['real-latecomer', 'late-joiner', 'eevdf'],
  ['real-latecomer-cfs', 'late-joiner', 'linux-cfs'],
  ['real-latecomer-7.2', 'late-joiner', 'eevdf-7.2'],
  ['real-editor', 'interactive', 'eevdf'],
  ['real-editor-cfs', 'interactive', 'linux-cfs'],
];

/** The trace's jobs must neither finish nor change weight. */
function recordingOf(trace: KernelTrace, title: string, description: string): Recording {
  const scenario = scenarioFromData({ ...trace.scenario, title, description, policy: trace.policy }, CATALOG);
  const names = scenario.jobs.map(({ name }) => name);
  const segments = trace.timeline.map((segment) => ({ ...segment, job: names.indexOf(segment.job) }));
  const changes = scenario.jobs.flatMap((entry, id) => changesOf(id, entry, trace.wakeups[entry.name], segments));
  changes.sort((a, b) => a.at - b.at);
  return checkRecording({
    scenario,
    kernel: trace.kernel,
    duration: trace.scenario.duration,
    differences: ["This comes with schedtui. It is from the kernel's own trace, in a virtual machine with one CPU."],
    changes,
    timeline: closeGaps(segments, changes),
  });
}

/** A trace has a job's wake-ups but not its sleeps. Each sleep began when the job last ran before the wake-up. */
function changesOf(job: number, entry: JobEntry, wakeups: number[], allSegments: Segment[]): RecordedChange[] {
  const [arrival, ...wakeUpTimes] = wakeups;
  const segments = allSegments.filter((segment) => segment.job === job);
  const lastRanBefore = (time: number): number => Number(segments.findLast(({ start }) => start < time)?.end);
  // The jobs that arrive at 0 were really forked one after another, within microseconds.
  const changes: RecordedChange[] = [{ at: entry.arrive ? arrival : 0, job, kind: 'arrive' }];
  for (const at of wakeUpTimes) changes.push({ at: lastRanBefore(at), job, kind: 'sleep' }, { at, job, kind: 'wake' });
  // No wake-up follows the last sleep. The job is taken to have begun one if it had run nearly a whole burst.
  const lastBurst = segments.filter(({ start }) => start >= (wakeUpTimes.at(-1) ?? Infinity));
  if (entry.sleep && totalLength(lastBurst) > 0.9 * Number(entry.run))
    changes.push({ at: lastRanBefore(Infinity), job, kind: 'sleep' });
  return changes;
}

export function bundledRecordings(): [path: string, text: string][] {
  const traces = new Map([...readKernelTraces(), ...readKernelTraces(LATER_FOLDER)]);
  return RECORDINGS.map(([name, workload, kernel]) => {
    const title = TITLES[workload];
    const trace = traces.get(`${workload}.${kernel}`) as KernelTrace;
    const recording = recordingOf(trace, title, `${title}, under ${KERNELS[kernel]}.`);
    return [`recordings/${name}.json`, measurementJson(measurementOf(recording))];
  });
}
