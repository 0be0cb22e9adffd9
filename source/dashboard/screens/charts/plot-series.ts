// What a plot is of, which entities it has lines for, and the values along those lines.

import { type Entity, type GroupEntity, isGroup } from '../../../engine/entity.ts';
import { enclosingGroups, hasLimit, pathOf } from '../../../engine/groups/hierarchy.ts';
import type { EntityId } from '../../../engine/ids.ts';
import type { RunQueue } from '../../../engine/run-queue.ts';
import { limitOf } from '../../../policies/explain-requests.ts';
import { runsUserCode } from '../../../policies/explanation.ts';
import { hasCounter } from '../../../policies/policy-columns.ts';
import type { History } from '../../../replay/history.ts';
import { isOnItsCpu, membersOf } from '../../../timeline/outline.ts';
import { columnOf, type Ruler, startOfColumn } from '../../../timeline/ruler.ts';
import type { FrameContext } from '../frame-context.ts';
import { hasRivals, topContestedQueue } from '../rivals.ts';
import type { ChartRange, ChartSeries, PlotKind } from '../scene.ts';
import { roundRange } from './chart-range.ts';

const MAX_LINES = 10;
/** A queue with more than `MAX_LINES` entities cannot be shown whole anyway, and fewer lines are easier to read. */
const LINES_OF_LONG_QUEUE = 6;
const MAX_QUOTAS = 4;
/** The scale of what is owed reaches at least this far each way, so that a fair run looks flat. */
export const MIN_OWED_MS = 2;

/** The plot that says most about the run. Jobs with neither a rival nor a limit have none. */
export function mainPlotKind(frame: FrameContext): PlotKind | undefined {
  const { session, run } = frame;
  if (!topContestedQueue(run)) return plottedQuotas(frame).length > 0 ? 'quota' : undefined;
  // A policy such as round robin is judged by when its jobs finish, and its counter is only a place in a line.
  if (!frame.sharesByWeight)
    return run.groups.length === 0 && run.jobs.every(({ work }) => work < Infinity) ? 'work' : 'owed';
  return hasCounter(run) && session.screen.kind !== 'comparison' ? 'counters' : 'owed';
}

/**
 * Only the counters of one queue can be compared. The plot shows the selection's queue or, if the selection has no
 * rival there, the nearest queue above it that has rivals.
 */
export function plottedQueue({ session, run, cpu }: FrameContext): RunQueue {
  const queues = pathOf(session.selection.entity).map((entity) => cpu.queueOf(entity));
  return queues.findLast(hasRivals) ?? topContestedQueue(run, cpu) ?? queues[queues.length - 1];
}

/** Those that can have a line. Jobs move, so counters get lines for the jobs of other CPUs too, unless they are a crowd. */
export function plottableEntities(frame: FrameContext, kind: PlotKind): readonly Entity[] {
  const { entities, owner } = plottedQueue(frame);
  const onAllCpus = membersOf(frame.run, owner);
  const isOfOneCpu = kind === 'counters' && onAllCpus.length > MAX_LINES && frame.run.cpus.length > 1;
  return isOfOneCpu ? entities.filter(isOnItsCpu) : onAllCpus;
}

export function plottedEntities(frame: FrameContext, kind: PlotKind): readonly Entity[] {
  const entities = plottableEntities(frame, kind);
  return frame.chooseRows(entities, entities.length > MAX_LINES ? LINES_OF_LONG_QUEUE : MAX_LINES).shown;
}

/** A few of the groups that have a limit: first those around the selection, and then those with the tightest limits. */
export function plottedQuotas({ session, run }: FrameContext): GroupEntity[] {
  const aroundSelection = enclosingGroups(session.selection.entity)
    .filter(hasLimit)
    .map(({ group }) => run.groupEntities[group.index]);
  const tightestFirst = run.groupEntities.filter(hasLimit).sort((a, b) => limitOf(a) - limitOf(b));
  return [...new Set([...aroundSelection, ...tightestFirst])].slice(0, MAX_QUOTAS);
}

/** For each column up to the present, the value as the column began. The last column has the present value. */
export function valuesOverTime(kind: PlotKind, history: History, ruler: Ruler, id: EntityId): ChartSeries['values'] {
  const { samples, simulation } = history;
  const sampleAt = (time: number): number | undefined => samples.valueAt(time, simulation, kind, id);
  const entity = simulation.entity(id);
  // A quota is refilled in one jump, and a user's counter may be a rank or a level.
  const mayJump = kind === 'quota' || (kind === 'counters' && runsUserCode(simulation.firstQueue));
  const past = Array.from({ length: columnOf(ruler, simulation.now) }, (_, column) => {
    const start = startOfColumn(ruler, column);
    // A quota may be spent within a column of its refill. That column shows the refill, or the peak would be lost.
    if (kind === 'quota' && isGroup(entity)) {
      const refill = entity.quota.pool.nextRefill(Math.ceil(start) - 1);
      if (refill < startOfColumn(ruler, column + 1)) return sampleAt(refill);
    }
    // When the timeline is zoomed in, a column can start between two ticks. Its value is then interpolated.
    const before = sampleAt(Math.floor(start));
    const after = mayJump ? undefined : sampleAt(Math.ceil(start));
    return before === undefined || after === undefined ? before : before + (after - before) * (start % 1);
  });
  const values = [...past, sampleAt(simulation.now)];
  // The line of a job's work ends where it reaches 0.
  return kind === 'work' ? values.map((ms, column) => (values[column - 1] === 0 ? undefined : ms)) : values;
}

/** A vertical scale for the lines. A quota's scale runs from empty, or from the deepest debt, to full. */
export function rangeOf(kind: PlotKind, series: readonly ChartSeries[], entities: readonly Entity[]): ChartRange {
  const values = series.flatMap((line) => line.values.filter((value) => value !== undefined));
  if (kind === 'counters') return roundRange(values);
  if (kind === 'work') return roundRange([...values, 0]);
  if (kind === 'owed') return roundRange([...values, -MIN_OWED_MS, MIN_OWED_MS]);
  values.push(0, ...entities.filter(isGroup).map(({ quota }) => quota.pool.quotaMs));
  return { ...roundRange(values), low: Math.min(...values), high: Math.max(...values) };
}
