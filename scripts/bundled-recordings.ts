// Makes the files in recordings/ from the kernels' traces in test/fixtures/kernel/.

import { CATALOG } from '../source/catalog.ts';
import { closeGaps } from '../source/measure/capture/analysis.ts';
import { measurementOf } from '../source/measure/measurement.ts';
import { checkRecording } from '../source/measure/recording/check-recording.ts';
import type { RecordedChange, Recording } from '../source/measure/recording/recording.ts';
import { writeMeasurement } from '../source/measure/recording/write-measurement.ts';
import { readData } from '../source/scenario/from-data.ts';
import { timeIn } from '../source/timeline/segment.ts';
import { recordings, type Recording as Trace } from './kernel-errors.ts';

const SUBJECTS = [
  { name: 'real-nice', trace: 'nice-minus-five', title: 'Nice -5 against nice 0' },
  { name: 'real-latecomer', trace: 'late-joiner', title: 'A third job joins' },
  { name: 'real-editor', trace: 'interactive', title: 'An editor among three hogs' },
];
const KERNELS = [
  { suffix: '', policy: 'eevdf', words: "Linux 6.12's EEVDF" },
  { suffix: '-cfs', policy: 'linux-cfs', words: "Linux 6.1's CFS" },
];

/** For jobs that neither end nor change weight. A trace has no sleeps, but each began where its job last ran. */
function recordingOf(trace: Trace, title: string, description: string): Recording {
  const scenario = readData({ ...trace.scenario, title, description, policy: trace.policy }, CATALOG);
  const names = scenario.jobs.map(({ name }) => name);
  const segments = trace.timeline.map((segment) => ({ ...segment, job: names.indexOf(segment.job) }));
  const changes = names.flatMap((name, job): RecordedChange[] => {
    const [arrival, ...wakes] = trace.wakeups[name];
    const ranUntil = (time: number): number => Number(segments.findLast((s) => s.job === job && s.start < time)?.end);
    // The first jobs were forked one after another, within microseconds.
    const own: RecordedChange[] = [{ at: scenario.jobs[job].arrive ? arrival : 0, job, kind: 'arrive' }];
    for (const at of wakes) own.push({ at: ranUntil(at), job, kind: 'sleep' }, { at, job, kind: 'wake' });
    const { run, sleep } = scenario.jobs[job];
    const lastBurst = segments.filter((s) => s.job === job && s.start >= Number(wakes.at(-1)));
    const isAsleepAtEnd = sleep && timeIn(lastBurst) > 0.9 * Number(run);
    return isAsleepAtEnd ? [...own, { at: ranUntil(Infinity), job, kind: 'sleep' }] : own;
  });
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

export function bundledRecordings(): [path: string, text: string][] {
  const traces = new Map(recordings());
  return SUBJECTS.flatMap(({ name, trace, title }) =>
    KERNELS.map(({ suffix, policy, words }): [string, string] => {
      const recording = recordingOf(traces.get(`${trace}.${policy}`) as Trace, title, `${title}, under ${words}.`);
      return [`recordings/${name}${suffix}.json`, writeMeasurement(measurementOf(recording))];
    }),
  );
}
