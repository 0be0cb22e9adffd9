// Makes the rows and the cells of any table that lists jobs and groups. Such a table has a row for each entity that is
// shown, then one row for all the hidden entities if there are any, and then its footers.
import { type Entity, isGroup, isRunnable, type JobState } from '../../../engine/entity.ts';
import { isWithin, pathOf, throttledBy } from '../../../engine/groups/hierarchy.ts';
import { type Column, formatterOf } from '../../../text/column.ts';
import { THROTTLED_GLYPH } from '../../../text/glyphs.ts';
import { withCommas } from '../../../text/numbers.ts';
import { displayWidth, truncate, widest } from '../../../text/width.ts';
import { groupLabel, membersOf } from '../../../timeline/outline.ts';
import { type ChosenRows, isFolded, visibleEntities } from '../../state/entity-lists.ts';
import type { FrameContext } from '../frame-context.ts';
import type { TableColumn, TableRow } from '../scene.ts';

export const STATE_SIGNS: Record<JobState, string> = {
  runnable: ' ',
  pending: ' ',
  asleep: 'z',
  finished: '●',
  killed: '×',
};

/** A name has a sign before it, and may have the selection's brackets around it. */
const SIGN_AND_BRACKETS_WIDTH = 3;
/** The groups that are written before a name keep at least this many columns. */
const MIN_PATH_WIDTH = 4;
/** A list of more entities than this is a crowd. */
const MAX_ROWS_UNFILTERED = 8;

/** The entities that a table has rows for. */
export interface TableEntities extends ChosenRows {
  /** Only in the run queues of several CPUs, whose rows are not one tree. There is a label for each shown row. */
  readonly onCpus?: { readonly marginWidth: number; readonly labels: readonly RowLabel[] };
}

/** What stands around the name in a row. */
export interface RowLabel {
  readonly treeLines: string;
  /** The groups above the entity that have no row of their own, and so are written before its name: "api/t1". */
  readonly groupsBefore: readonly Entity[];
  /** The jobs of a group whose members have no rows. They are named or counted after it: "build/+10". */
  readonly jobsAfter: readonly Entity[];
}

/** The rows of a summary or a comparison. If it is about latencies, a crowd without requests would only be blank rows. */
export function entitiesWithResults({ session, run, hasRequests }: FrameContext): readonly Entity[] {
  const entities = visibleEntities(session);
  if (!hasRequests || entities.length <= MAX_ROWS_UNFILTERED) return entities;
  const selected = session.selection.entity;
  return entities.filter(
    (entity) => isWithin(selected, entity) || run.jobsBelow(entity).some(({ requests }) => requests),
  );
}

export function signOf(entity: Entity): string {
  if ((isGroup(entity) || isRunnable(entity)) && throttledBy(entity)) return THROTTLED_GLYPH;
  return isGroup(entity) ? ' ' : STATE_SIGNS[entity.state];
}

/** "+4", for a row that stands for four entities that have no rows of their own. */
export function hiddenCountLabel(hidden: readonly Entity[]): string {
  return `+${withCommas(hidden.length)}`;
}

/** How many more rows a table would need to show the whole list. */
export function missingRows(list: readonly Entity[], { shown, hidden }: ChosenRows): number {
  return list.length - shown.length - Math.min(1, hidden.length);
}

/** Works out a column's cells, and the width that they need. */
export function fillColumn(
  { citations }: FrameContext,
  { shown, hidden }: ChosenRows,
  column: Column<Entity>,
): TableColumn {
  const { title, unit, minWidth = 0 } = column;
  const format = formatterOf(column);
  const cells = shown.map((entity) => format(column.value(entity)));
  if (hidden.length > 0) cells.push(format(column.valueOfSeveral?.(hidden)));
  if (column.footer) cells.push(format(column.footer()));
  const citedRows = [...shown.keys()].filter((row) => citations.hasCell(shown[row].name, title));
  return { title, unit, cells, citedRows, width: Math.max(minWidth, widest([title, unit ?? '', ...cells])) };
}

/** The first column of a table. `footerNames` name the rows below the entities. */
export function nameColumn(
  frame: FrameContext,
  entities: TableEntities,
  footerNames: readonly string[] = [],
  maxWidth = reservedNameWidth(frame),
): TableColumn {
  const { shown, hidden, onCpus } = entities;
  const labels = rowLabels(frame, entities);
  const cells = labels.map(({ treeLines, groupsBefore, jobsAfter }, row) => {
    const count = jobsAfter.length > 0 ? hiddenCountLabel(jobsAfter) : '';
    const suffix = onCpus && jobsAfter.length === 1 ? frame.nameOf(jobsAfter[0], reservedNameWidth(frame)) : count;
    const width = Math.max(reservedNameWidth(frame), maxWidth - treeLines.length - displayWidth(suffix));
    const name = frame.nameOf(shown[row], width) + suffix;
    const path = groupsBefore.map((group) => groupLabel(group.name)).join('');
    const pathWidth = Math.max(MIN_PATH_WIDTH, width - displayWidth(name));
    return (displayWidth(path) > pathWidth ? groupLabel(truncate(path, pathWidth - 1)) : path) + name;
  });
  if (hidden.length > 0) cells.push(hiddenCountLabel(hidden));
  cells.push(...footerNames);
  const textWidth = widest(cells.map((cell, row) => (labels[row]?.treeLines ?? '') + cell));
  return { title: 'job', cells, width: Math.max(textWidth, 2) + SIGN_AND_BRACKETS_WIDTH + (onCpus?.marginWidth ?? 0) };
}

/** A table's columns are chosen as if no name were wider than this. The names then get the width that is left over. */
function reservedNameWidth({ width }: FrameContext): number {
  return Math.floor(width / 7);
}

/** Lets the names, which are the first of the `columns`, take up to `spareWidth` more. */
export function withWiderNames(
  frame: FrameContext,
  entities: TableEntities,
  [names, ...others]: readonly TableColumn[],
  spareWidth: number,
): TableColumn[] {
  const footerNames = names.cells.slice(entities.shown.length + Math.min(1, entities.hidden.length));
  const maxWidth =
    names.width - SIGN_AND_BRACKETS_WIDTH - (entities.onCpus?.marginWidth ?? 0) + Math.max(0, spareWidth);
  return [nameColumn(frame, entities, footerNames, maxWidth), ...others];
}

/** The rows of a table, without signs and without the rows of its footers. */
export function entityRows(frame: FrameContext, entities: TableEntities): TableRow[] {
  const { shown, hidden, onCpus } = entities;
  const selected = frame.session.selection.entity;
  const rows = rowLabels(frame, entities).map(({ treeLines, groupsBefore, jobsAfter }, row) => {
    // A group's row that names its one job is that job's row too.
    const named = onCpus && jobsAfter.length === 1 ? jobsAfter[0] : shown[row];
    const isSelected = [...groupsBefore, shown[row], ...pathOf(named).slice(pathOf(shown[row]).length)].some(
      ({ id }) => id === selected.id,
    );
    return { id: named.id, treeLines, isSelected };
  });
  return hidden.length > 0 ? [...rows, { isFaded: true }] : rows;
}

export function rowLabels(frame: FrameContext, { shown, onCpus }: TableEntities): readonly RowLabel[] {
  const { session, run } = frame;
  if (onCpus) return onCpus.labels;
  return treeLinesOf(frame, shown).map((treeLines, row) => ({
    treeLines,
    groupsBefore: [],
    jobsAfter: isFolded(session, shown[row]) ? run.jobsBelow(shown[row]) : [],
  }));
}

/** The lines that draw the tree of groups before each name. A row too deep to indent shows its depth instead. */
function treeLinesOf({ run, width }: FrameContext, shown: readonly Entity[]): string[] {
  // Each level takes two columns.
  const maxDepth = Math.max(3, Math.floor(width / 18) - 1);
  const inTree = [...new Map(shown.flatMap((entity) => pathOf(entity)).map((each) => [each.id, each])).values()];
  // If some members of a group have no row, the group's line goes on past the last member that has one.
  const endsLine = (entity: Entity): boolean => {
    const siblings = inTree.filter(({ parent }) => parent?.id === entity.parent?.id);
    return siblings.at(-1)?.id === entity.id && siblings.length === membersOf(run, entity.parent).length;
  };
  return shown.map((entity) => {
    const levels = pathOf(entity).slice(1);
    if (levels.length === 0) return '';
    const branch = endsLine(entity) ? ' ╰' : ' ├';
    if (levels.length > maxDepth) return String(levels.length).padStart(2 * maxDepth - 2) + branch;
    const outerLines = levels.slice(0, -1).map((group) => (endsLine(group) ? '  ' : ' │'));
    return outerLines.join('') + branch;
  });
}

export function tableWidth(columns: readonly Pick<TableColumn, 'width'>[], gap: number): number {
  return columns.reduce((sum, { width }) => sum + width + gap, -gap);
}

/** The width that is left for one more column, which is the column of bars. */
export function widthLeftForBars({ width }: FrameContext, columns: readonly TableColumn[], gap: number): number {
  return width - tableWidth(columns, gap) - gap;
}
