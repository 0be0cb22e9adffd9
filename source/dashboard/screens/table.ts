// What the run queue, the summary and the table of a comparison have in common.
import { type Entity, isGroup, isRunnable, type JobState } from '../../engine/entity.ts';
import { throttledBy } from '../../engine/groups/hierarchy.ts';
import { THROTTLED_GLYPH } from '../../text/glyphs.ts';
import { withCommas } from '../../text/numbers.ts';
import { truncateName, widest } from '../../text/width.ts';
import { groupLabel, jobsIn } from '../../timeline/outline.ts';
import { type ChosenRows, isFolded } from '../state/entity-lists.ts';
import type { FrameContext } from './frame-context.ts';
import { guidesOf } from './guides.ts';
import type { TableColumn, TableRow } from './scene.ts';

export const STATE_SIGNS: Record<JobState, string> = {
  runnable: ' ',
  pending: ' ',
  asleep: 'z',
  finished: '●',
  killed: '×',
};

/** A name has a sign and a bracket before it, and a bracket after. */
const NAME_TRIM = 3;

export function signOf(member: Entity): string {
  if ((isGroup(member) || isRunnable(member)) && throttledBy(member)) return THROTTLED_GLYPH;
  return isGroup(member) ? ' ' : STATE_SIGNS[member.state];
}

/** "+4", for the row that stands for the jobs with none of their own. */
export function foldName(hidden: readonly Entity[]): string {
  return `+${withCommas(hidden.length)}`;
}

/** A folded group has the number of its jobs: "build/+10". */
function rowName({ session, nameRoom }: FrameContext, member: Entity): string {
  const name = truncateName(member.name, nameRoom);
  if (!isGroup(member)) return name;
  return groupLabel(name) + (isFolded(session, member) ? foldName(jobsIn(member)) : '');
}

export function nameColumn(look: FrameContext, { shown, hidden }: ChosenRows, ...totals: string[]): TableColumn {
  const guides = guidesOf(look, shown);
  const cells = [
    ...shown.map((job) => rowName(look, job)),
    ...(hidden.length > 0 ? [foldName(hidden)] : []),
    ...totals,
  ];
  return {
    title: 'job',
    cells,
    width: Math.max(widest(cells.map((cell, row) => (guides[row] ?? '') + cell)), 2) + NAME_TRIM,
  };
}

export function jobRows(look: FrameContext, { shown, hidden }: ChosenRows): TableRow[] {
  const guides = guidesOf(look, shown);
  const rows = shown.map((job, row) => ({
    id: job.id,
    treeLines: guides[row],
    isSelected: job === look.session.selection.entity,
  }));
  return hidden.length > 0 ? [...rows, { isFaded: true }] : rows;
}

export interface ColumnPlan {
  readonly title: string;
  readonly unit?: string;
  readonly width?: number;
  cell(job: Entity): string;
  /** The cell of the jobs that share a row. */
  fold?(jobs: readonly Entity[]): string;
  /** A cell below the jobs. */
  readonly total?: string;
}

export function jobColumn({ citations }: FrameContext, { shown, hidden }: ChosenRows, plan: ColumnPlan): TableColumn {
  const { title, unit, width = 0 } = plan;
  const cells = [...shown.map(plan.cell), ...(hidden.length > 0 ? [plan.fold?.(hidden) ?? ''] : [])].concat(
    plan.total ?? [],
  );
  const cited = shown.flatMap(({ name }, row) => (citations.hasCell(name, title) ? row : []));
  return { title, unit, cells, citedRows: cited, width: Math.max(width, widest([title, unit ?? '', ...cells])) };
}

export function tableWidth(columns: readonly TableColumn[], gap: number): number {
  return columns.reduce((sum, { width }) => sum + width + gap, -gap);
}
