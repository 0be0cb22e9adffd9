// Which rows the run queues of several CPUs get. A CPU has a row for each of its jobs if there is room. If not, it has
// one line that names them, and if there is no room for that either, CPUs that are alike share a line.

import { type Entity, isJob, type Job } from '../../../engine/entity.ts';
import { isWithin, pathOf } from '../../../engine/groups/hierarchy.ts';
import { type CpuRow, FEW_CPUS, foldCpus, kindOfJobs } from '../../../timeline/cpu-rows.ts';
import { isOnItsCpu, jobsOnCpu } from '../../../timeline/outline.ts';
import { entitiesOn, isFolded, visibleEntities } from '../../state/entity-lists.ts';
import type { Session } from '../../state/session.ts';
import type { FrameContext } from '../frame-context.ts';
import { hasRivals } from '../rivals.ts';
import type { RowLabel } from './table-cells.ts';

/** A CPU that hides some of its jobs needs a row for the selection, and one for the rest. */
const MIN_ROWS_WHEN_CUT = 2;
/** A row that is deeper in the tree is indented no further. */
const MAX_TREE_DEPTH = 3;

/** A part of the table: one CPU, some CPUs that share a line, or the jobs that are yet to arrive or have ended. */
export interface QueueSection {
  /** Undefined for the jobs that are on no CPU. */
  readonly cpus: CpuRow | undefined;
  /** The entities that it would give rows to, and those that have them. */
  readonly listed: readonly Entity[];
  readonly shown: readonly Entity[];
  /** The jobs that have no row, and are only named in a line. */
  readonly inLine: readonly Job[];
}

/** On a large machine, the CPUs that have no job get no section. `idle` has their numbers. */
export function queueSections(
  frame: FrameContext,
  rows: number,
): { sections: QueueSection[]; idle: readonly number[] } {
  const { session, run } = frame;
  const jobsByCpu = run.cpus.map(({ root }) => root.entities.flatMap(jobsOnCpu));
  const idle = run.cpus.length > FEW_CPUS ? [...jobsByCpu.keys()].filter((cpu) => jobsByCpu[cpu].length === 0) : [];
  const absent = visibleEntities(session).filter((entity) => !run.jobsBelow(entity).some(isOnItsCpu));
  const selected = session.selection.entity;
  const selectedCpu = absent.includes(selected) ? undefined : selected.cpuId;

  // The selection's section gets its rows first, but leaves a line each to a few other CPUs.
  const ownLines = selectedCpu === undefined ? 0 : 1;
  const otherLines = Math.min(run.cpus.length - idle.length, FEW_CPUS) - ownLines;
  const ofSelection = selectedCpu === undefined ? absent : rowsOn(session, selectedCpu);
  const selectionRows = Math.max(1, Math.min(ofSelection.length, Math.max(rows - otherLines, MIN_ROWS_WHEN_CUT)));
  const maxLines = rows - selectionRows + ownLines + Math.min(1, idle.length);
  const cpuRows = foldCpus(jobsByCpu.map(kindOfJobs), maxLines, selectedCpu).filter(
    ({ isIdle }) => !isIdle || idle.length === 0,
  );

  // The other sections start as a line each. They then get a row for each job, in order, where that fits.
  let freeRows = rows - selectionRows - (cpuRows.length - ownLines);
  const sectionOf = (cpus: CpuRow | undefined, listed: readonly Entity[], jobs: readonly Job[]): QueueSection => {
    if (listed === ofSelection) {
      const { shown, hidden } = frame.fitRows(listed, selectionRows, rowNaming(selected, listed));
      return { cpus, listed, shown, inLine: cpus ? hidden.flatMap(jobsOnCpu) : hidden.filter(isJob) };
    }
    if (listed.length === 0 || listed.length - 1 > freeRows) return { cpus, listed, shown: [], inLine: jobs };
    freeRows -= listed.length - 1;
    return { cpus, listed, shown: listed, inLine: [] };
  };
  const sections = cpuRows.map((row) => {
    const [first] = row.cpus;
    if (row.cpus.length > 1)
      return sectionOf(
        row,
        [],
        row.cpus.flatMap((cpu) => jobsByCpu[cpu]),
      );
    return sectionOf(row, first === selectedCpu ? ofSelection : rowsOn(session, first), jobsByCpu[first]);
  });
  if (selectedCpu === undefined || (absent.length > 0 && freeRows-- > 0))
    sections.push(sectionOf(undefined, absent, absent.filter(isJob)));
  return { sections, idle };
}

/**
 * About as many rows as the queues need. Counting the rows of the present instant would make the panel's border jump
 * whenever a job moves.
 */
export function rowsForQueues(session: Session): number {
  const { run } = session;
  const cpuCount = run.cpus.length;
  const entities = visibleEntities(session);
  const rowsFor = (entity: Entity): number => {
    if (isJob(entity)) return 1;
    const jobCount = run.jobsBelow(entity).length;
    if (jobCount === 0 || isFolded(session, entity)) return Math.max(1, Math.min(cpuCount, jobCount));
    // An unfolded group has a row where it has a rival and two jobs.
    return jobCount < run.jobs.length ? Math.max(0, Math.min(cpuCount, jobCount - cpuCount)) : 0;
  };
  const idleLines = cpuCount > FEW_CPUS ? 0 : Math.max(0, cpuCount - run.jobs.length);
  return entities.reduce((sum, entity) => sum + rowsFor(entity), idleLines);
}

/**
 * Rows are short, so a group and a job share one where only one of them has a rival. A group that has no rival on a CPU
 * gives its row up. A group that has only one job there keeps its row, and the job gives its own up.
 */
function rowsOn(session: Session, cpuId: number): Entity[] {
  const { run } = session;
  const competes = (entity: Entity): boolean => hasRivals(run.queueOf(entity));
  const standsForMembers = (group: Entity): boolean =>
    jobsOnCpu(group).length === 1 ? competes(group) : isFolded(session, group);
  return entitiesOn(session, run.cpus[cpuId], standsForMembers).filter(
    (entity) => isJob(entity) || competes(entity) || standsForMembers(entity),
  );
}

/** The row that names an entity: its own, or else that of its first member or of the group that stands for it. */
function rowNaming(entity: Entity, rows: readonly Entity[]): Entity | undefined {
  return rows.find((row) => isWithin(row, entity)) ?? rows.findLast((row) => isWithin(entity, row));
}

/** What stands around the name in each of a section's rows. */
export function labelsOf({ cpus, listed, shown }: QueueSection): RowLabel[] {
  const listedIds = new Set(listed.map(({ id }) => id));
  const levelsOf = (entity: Entity): Entity[] => pathOf(entity).filter(({ id }) => listedIds.has(id));
  const lastMemberByGroup = new Map(listed.map((entity) => [levelsOf(entity).at(-2)?.id, entity.id]));
  return shown.map((entity) => {
    const levels = levelsOf(entity);
    const lines = levels.slice(1).map((level, index) => {
      const isLast = lastMemberByGroup.get(levels[index].id) === level.id;
      if (level === entity) return isLast ? ' ╰' : ' ├';
      return isLast ? '  ' : ' │';
    });
    const above = pathOf(entity).slice(0, -1);
    return {
      treeLines: lines.slice(-MAX_TREE_DEPTH).join(''),
      groupsBefore: above.slice(above.findLastIndex(({ id }) => listedIds.has(id)) + 1),
      jobsAfter: !cpus || isJob(entity) || lastMemberByGroup.has(entity.id) ? [] : jobsOnCpu(entity),
    };
  });
}
