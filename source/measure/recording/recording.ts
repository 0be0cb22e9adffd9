import { firstWhere } from '../../engine/binary-search.ts';
import type { Departure, Entrance } from '../../engine/contract.ts';
import type { JobState } from '../../engine/entity.ts';
import { isEntrance } from '../../engine/entity-change.ts';
import type { JobId } from '../../engine/ids.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { jobNamesOf } from '../../scenario/to-workload.ts';
import { InputError } from '../../text/input-error.ts';
import type { Segment } from '../../timeline/segment.ts';

/**
 * A measurement runs real threads on a machine that others may be using, so it is kept short and small. `bytes` limits
 * its saved file, which holds every turn and so may be far larger than a scenario.
 */
export const MEASUREMENT_LIMITS = { ms: 60_000, jobs: 64, bytes: 64 * 1024 * 1024 };

/** What a real kernel did with a scenario's jobs. Times are in ms from the start of the run, and need not be whole. */
export interface Recording extends Interference {
  /** The jobs as they were played. Its one policy is the model of the kernel. */
  readonly scenario: Scenario;
  /** The kernel's release, such as "6.18.44-generic". */
  readonly kernel: string;
  readonly duration: number;
  /** Sentences on how the run differed from what was asked for. */
  readonly differences: readonly string[];
  /** True if the model's timer rate is not known to be the kernel's. */
  readonly assumedHz?: boolean;
  /** These two are in order of time. */
  readonly changes: readonly RecordedChange[];
  readonly timeline: readonly Segment[];
}

/** A thread sees only that it lost the CPU. These are the two causes whose time the kernel measures. */
export interface Interference {
  /** The CPU limit of schedtui's own cgroup, or of one above it, if that throttled schedtui during the run. */
  readonly limit?: CpuLimit;
  /** The ms for which a hypervisor kept the CPU from this machine, if there were any to speak of. */
  readonly hypervisor?: number;
}

/** A cgroup's `cpu.max`, and what its `cpu.stat` counted. The times are in ms. */
export interface CpuLimit {
  readonly quota: number;
  readonly period: number;
  /** The number of periods in which the cgroup was throttled, and for how long in all. */
  readonly throttles: number;
  readonly throttled: number;
}

/** A change in a job's state or in its weight. */
export interface RecordedChange {
  readonly at: number;
  readonly job: JobId;
  readonly kind: Entrance | Departure | 'reweigh';
  /** The new weight. Only a `reweigh` has one. */
  readonly weight?: number;
}

/** The version of the format in which a measurement is saved. */
export const RECORDING_VERSION = 1;
/** Where a simulated run has its policy's name, a real run has this. */
export const REAL_RUN_LABEL = 'measured';

/** For each kind of change, the states in which a job can meet it, and the job's new state if it gets one. */
export const TRANSITIONS: Record<
  RecordedChange['kind'],
  { readonly from: readonly JobState[]; readonly to?: JobState }
> = {
  arrive: { from: ['pending'], to: 'runnable' },
  wake: { from: ['asleep'], to: 'runnable' },
  sleep: { from: ['runnable'], to: 'asleep' },
  finish: { from: ['runnable'], to: 'finished' },
  kill: { from: ['runnable', 'asleep'], to: 'killed' },
  reweigh: { from: ['runnable', 'asleep'] },
};

/** Whether the threads could read the kernel's vruntime. */
export function hasVruntime({ timeline }: Recording): boolean {
  return timeline.some(({ vruntime }) => vruntime !== undefined);
}

/** The time from a job's arrival or wake-up until it left. `end` is Infinity if it was runnable when the run ended. */
export interface RunnableInterval {
  readonly start: number;
  end: number;
}

/** Returns a function that finds the latest interval in which a job had become runnable by a given time. */
export function runnableIntervalFinder(
  changes: readonly RecordedChange[],
): (id: JobId, time: number) => RunnableInterval | undefined {
  const intervalsByJob: RunnableInterval[][] = [];
  for (const change of changes) {
    if (change.kind === 'reweigh') continue;
    intervalsByJob[change.job] ??= [];
    const intervals = intervalsByJob[change.job];
    const last = intervals.at(-1);
    if (isEntrance(change)) intervals.push({ start: change.at, end: Infinity });
    // A job that is killed in its sleep has left already.
    else if (last) last.end = Math.min(last.end, change.at);
  }
  return (id, time) => {
    const intervals = intervalsByJob[id] ?? [];
    return intervals[firstWhere(intervals, ({ start }) => start > time) - 1];
  };
}

/** Returns the recording, or throws an InputError if it tells of something that cannot happen on one CPU. */
export function checkRecording(recording: Recording): Recording {
  const names = recording.scenario.jobs.flatMap(jobNamesOf);
  checkChanges(recording, names);
  checkTimeline(recording, names);
  return recording;
}

function checkChanges({ changes, duration }: Recording, names: readonly string[]): void {
  const states = names.map((): JobState => 'pending');
  changes.forEach(({ at, job, kind, weight }, index) => {
    const { from, to = states[job] } = TRANSITIONS[kind];
    const subject = `the "${kind}" of ${names[job]} at ${at} ms`;
    if (at < (changes[index - 1]?.at ?? 0)) throw new InputError(`${subject} is out of order.`);
    if (at > duration) throw new InputError(`${subject} comes after the end, at ${duration} ms.`);
    if (!from.includes(states[job])) throw new InputError(`${subject} finds it ${states[job]}.`);
    if (kind === 'reweigh' && weight === undefined) throw new InputError(`${subject} has no weight.`);
    if (kind !== 'reweigh' && weight !== undefined) throw new InputError(`${subject} has a weight.`);
    states[job] = to;
  });
}

function checkTimeline({ changes, timeline, duration }: Recording, names: readonly string[]): void {
  const runnableIntervalAt = runnableIntervalFinder(changes);
  timeline.forEach(({ start, end, job }, index) => {
    const claim = `${names[job]} runs from ${start} to ${end} ms`;
    if (end <= start) throw new InputError(`${claim}, which is no time.`);
    if (start < (timeline[index - 1]?.end ?? 0)) throw new InputError(`${claim}, but the turn before has not ended.`);
    if (end > duration) throw new InputError(`${claim}, but the run ends at ${duration} ms.`);
    if (end > (runnableIntervalAt(job, start)?.end ?? 0)) throw new InputError(`${claim}, when it is not runnable.`);
  });
}
