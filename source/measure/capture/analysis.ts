// From what each thread saw of its own schedule to one recording.

import { weightOfNice } from '../../engine/nice.ts';
import { within } from '../../text/input-error.ts';
import { toMicros } from '../../text/numbers.ts';
import type { Segment } from '../../timeline/segment.ts';
import { RESOLUTION } from '../../timeline/track.ts';
import { checkRecording } from '../recording/check-recording.ts';
import type { RecordedChange, Recording } from '../recording/recording.ts';
import { isEntrance, spellFinder } from '../recording/spells.ts';
import type { Log, Renice } from './orders.ts';
import type { Plan } from './plan.ts';

export interface Logs {
  readonly jobs: readonly Log[];
  readonly renices: readonly Renice[];
}

export function analyse(plan: Pick<Plan, 'scenario' | 'differences' | 'end'>, logs: Logs, kernel: string): Recording {
  const { scenario, differences, end } = plan;
  const changes = changesOf(logs, end);
  const stints = logs.jobs.flatMap(stintsOf).sort((a, b) => a.start - b.start);
  const timeline = closeGaps(stints, changes);
  // With no duration, the run ends when the last job has left.
  const last = Math.max(RESOLUTION, changes.at(-1)?.at ?? 0);
  const isCutOff = logs.jobs.some((log) => log.changes.slice(-1).some(isEntrance));
  const duration = scenario.duration ?? (isCutOff ? end : last);
  const recording = { scenario, kernel, duration, differences, changes, timeline };
  return within('what the threads saw cannot have happened on one CPU', () => checkRecording(recording));
}

function changesOf({ jobs, renices }: Logs, end: number): RecordedChange[] {
  const isInTime = ({ at, job }: Renice): boolean => {
    const last = jobs[job].changes.at(-1);
    return last !== undefined && at < (last.kind === 'finish' || last.kind === 'kill' ? last.at : end);
  };
  const changes: RecordedChange[] = [
    ...renices
      .filter(isInTime)
      .map(({ at, job, nice }) => ({ at, job, kind: 'reweigh' as const, weight: weightOfNice(nice) })),
    ...jobs.flatMap((log, job) => log.changes.map(({ at, kind }) => ({ at, job, kind }))),
  ];
  return changes.map((change) => ({ ...change, at: toMicros(change.at) })).sort((a, b) => a.at - b.at);
}

function stintsOf({ stints }: Log, job: number): Segment[] {
  return Array.from({ length: stints.length / 3 }, (_, index) => {
    const [start, end, vruntime] = stints.slice(3 * index, 3 * index + 3).map(toMicros);
    return { start, end, job, ...(Number.isFinite(vruntime) && { vruntime }) };
  }).filter(({ start, end }) => end > start);
}

/**
 * A switch takes some microseconds, which the kernel charges to one job or the other. So does this: a gap too short to
 * have been another program's turn goes to the job after it, or if that was not yet runnable, to the job before.
 */
export function closeGaps(stints: readonly Segment[], changes: readonly RecordedChange[]): Segment[] {
  const spellAt = spellFinder(changes);
  const closed: Segment[] = [];
  let lastSpell: ReturnType<typeof spellAt>;
  for (const stint of stints) {
    const last = closed.at(-1);
    const spell = spellAt(stint.job, stint.start);
    if (!last || !spell || stint.start < last.end || toMicros(stint.start - last.end) > RESOLUTION) closed.push(stint);
    else if (spell === lastSpell) closed.splice(-1, 1, { ...last, end: stint.end });
    else if (spell.start <= last.end) closed.push({ ...stint, start: last.end });
    else closed.splice(-1, 1, { ...last, end: Math.min(stint.start, lastSpell?.end ?? last.end) }, stint);
    lastSpell = spell;
  }
  return closed;
}
