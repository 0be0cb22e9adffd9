// The times at which a CPU stood idle although it had work, which only a quota can cause. A track has no record of
// them, so they are worked out from when each CPU had a runnable job and when it ran one.
import type { EntityChange } from '../engine/entity-change.ts';
import { isGroupId } from '../engine/ids.ts';
import { type Interval, segmentsByCpu } from './segment.ts';
import type { Track } from './track.ts';

/** A count goes up or down by `added` at a time. */
export interface Step {
  readonly at: number;
  readonly added: number;
}

/** For each CPU, the intervals in which all its runnable jobs were throttled. */
export function heldUpByCpu(track: Track): Interval[][] {
  const { cpus, groups, jobs, changes, segments } = track;
  // What is counted on each CPU is 1 for each runnable job, less all of them while any runs.
  const steps = Array.from({ length: cpus }, (): Step[] => []);
  if (groups.length === 0) return steps.map(() => []);
  for (const change of changes)
    if (!isGroupId(change.id)) steps[change.cpu].push({ at: change.at, added: addedBy(change) });
  const runnableAtEnd = steps.map(() => 0);
  for (const job of jobs) if (job.state === 'runnable') runnableAtEnd[job.cpuId]++;

  return segmentsByCpu(segments, cpus).map((ofCpu, cpu) => {
    const whileRunning = ofCpu.flatMap(({ start, end }) => [
      { at: start, added: -jobs.length },
      { at: end, added: jobs.length },
    ]);
    return whileAboveZero(
      [...steps[cpu], ...whileRunning].sort((a, b) => a.at - b.at),
      runnableAtEnd[cpu],
      track,
    );
  });
}

function addedBy({ kind, oldState }: EntityChange): number {
  if (kind === 'arrive' || kind === 'wake' || kind === 'attach') return 1;
  return oldState === 'runnable' && kind !== 'reweigh' && kind !== 'yield' ? -1 : 0;
}

/** The intervals of a track in which a count was above 0, from its steps in order of time and its value at the end. */
export function whileAboveZero(
  steps: readonly Step[],
  atEnd: number,
  { from, to }: Pick<Track, 'from' | 'to'>,
): Interval[] {
  const intervals: Interval[] = [];
  let count = steps.reduce((rest, { added }) => rest - added, atEnd);
  let time = from;
  for (const { at, added } of [...steps, { at: to, added: 0 }]) {
    if (count > 0 && at > time) {
      const start = intervals.at(-1)?.end === time ? intervals.pop()?.start : undefined;
      intervals.push({ start: start ?? time, end: at });
    }
    time = Math.max(time, at);
    count += added;
  }
  return intervals;
}
