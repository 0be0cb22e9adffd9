// Each thread sees only its own part of the schedule. This file joins their logs into one recording.

import { isEntrance } from '../../engine/entity-change.ts';
import type { JobId } from '../../engine/ids.ts';
import { weightOfNice } from '../../engine/nice.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import { withErrorPrefix } from '../../text/input-error.ts';
import { roundToMicros } from '../../text/numbers.ts';
import type { Segment } from '../../timeline/segment.ts';
import { RESOLUTION } from '../../timeline/track.ts';
import {
  checkRecording,
  type RecordedChange,
  type Recording,
  type RunnableInterval,
  runnableIntervalFinder,
} from '../recording/recording.ts';
import type { CapturePlan } from './plan.ts';
import type { JobLog, Renice, ThreadLogs } from './worker/worker-protocol.ts';

export function mergeLogs(
  plan: Pick<CapturePlan, 'scenario' | 'differences' | 'renices' | 'end'>,
  logs: ThreadLogs,
  kernel: string,
): Recording {
  const { end } = plan;
  const scenario = withRealReniceTimes(plan.scenario, logs.renices);
  const differences = [...plan.differences, ...describeLateRenices(plan.renices, logs.renices)];
  const changes = mergeChanges(logs, end);
  const segments = logs.jobs.flatMap(segmentsOf).sort((a, b) => a.start - b.start);
  const timeline = closeGaps(segments, changes);
  // A run without a duration ends when its last job leaves, unless a job was still runnable when the threads stopped.
  const lastChangeAt = Math.max(RESOLUTION, changes.at(-1)?.at ?? 0);
  const wasCutOff = logs.jobs.some((log) => log.changes.slice(-1).some(isEntrance));
  const duration = scenario.duration ?? (wasCutOff ? end : lastChangeAt);
  const recording = { scenario, kernel, duration, differences, changes, timeline };
  return withErrorPrefix('what the threads saw cannot have happened on one CPU', () => checkRecording(recording));
}

/**
 * The thread that renices needs a CPU too, and if it must share the jobs' it can be several turns late. The model is
 * therefore given each renice at the time at which it was made. One that the run ended before is left out.
 */
function withRealReniceTimes(scenario: Scenario, renices: readonly Renice[]): Scenario {
  const events = [
    ...renices.map(({ at, job, nice }) => ({ at: Math.round(at), job: scenario.jobs[job].name, nice })),
    ...scenario.events.filter(({ nice }) => nice === undefined),
  ];
  return { ...scenario, events: events.sort((a, b) => a.at - b.at) };
}

/** Names the renice that was most late, if any was. They are made in the order of the plan, so the lists match up. */
function describeLateRenices(planned: readonly Renice[], made: readonly Renice[]): string[] {
  const times = made.map(({ at }, index) => ({ due: planned[index].at, came: Math.round(at) }));
  const [latest] = times.filter(({ due, came }) => came > due).sort((a, b) => b.came - b.due - (a.came - a.due));
  return latest
    ? [`A renice due at ${latest.due} ms came at ${latest.came}, so the model is given the real time.`]
    : [];
}

function mergeChanges({ jobs, renices }: ThreadLogs, end: number): RecordedChange[] {
  // A thread outlives its job, so it may have been reniced after the job had exited or the run had ended.
  const tookEffect = ({ at, job }: Renice): boolean => {
    const last = jobs[job].changes.at(-1);
    if (!last) return false;
    const exited = last.kind === 'finish' || last.kind === 'kill';
    return at < (exited ? last.at : end);
  };
  const reweighs = renices.filter(tookEffect).map(
    ({ at, job, nice }): RecordedChange => ({
      at: roundToMicros(at),
      job,
      kind: 'reweigh',
      weight: weightOfNice(nice),
    }),
  );
  const stateChanges = jobs.flatMap((log, job) =>
    log.changes.map(({ at, kind }) => ({ at: roundToMicros(at), job, kind })),
  );
  return [...reweighs, ...stateChanges].sort((a, b) => a.at - b.at);
}

/** Unpacks a log's triples of numbers. A segment that rounds to no time at all is dropped. */
function segmentsOf({ packedSegments }: JobLog, job: JobId): Segment[] {
  const segments: Segment[] = [];
  for (let index = 0; index < packedSegments.length; index += 3) {
    const [start, end, vruntime] = packedSegments.slice(index, index + 3).map(roundToMicros);
    if (end > start) segments.push(Number.isFinite(vruntime) ? { start, end, job, vruntime } : { start, end, job });
  }
  return segments;
}

/**
 * A context switch takes some microseconds, which no thread sees but the kernel charges to one job or the other. So a
 * gap that is too short to have been another program's turn is given to a job here too. Both lists must be in order.
 */
export function closeGaps(segments: readonly Segment[], changes: readonly RecordedChange[]): Segment[] {
  const runnableIntervalAt = runnableIntervalFinder(changes);
  const closed: Segment[] = [];
  let previousRunnable: RunnableInterval | undefined;
  for (const segment of segments) {
    const previous = closed.at(-1);
    const runnable = runnableIntervalAt(segment.job, segment.start);
    if (
      !previous ||
      !runnable ||
      segment.start < previous.end ||
      roundToMicros(segment.start - previous.end) > RESOLUTION
    ) {
      // There is no short gap to close. What is impossible is left as it is, for `checkRecording` to refuse.
      closed.push(segment);
    } else if (runnable === previousRunnable) {
      // The same job goes on, and has not slept meanwhile.
      closed[closed.length - 1] = { ...previous, end: segment.end };
    } else if (runnable.start <= previous.end) {
      // The job after the gap was already waiting, and so gets the gap.
      closed.push({ ...segment, start: previous.end });
    } else {
      // The job after the gap woke within it. The job before gets as much of the gap as it was runnable for.
      closed[closed.length - 1] = { ...previous, end: Math.min(segment.start, previousRunnable?.end ?? previous.end) };
      closed.push(segment);
    }
    previousRunnable = runnable;
  }
  return closed;
}
