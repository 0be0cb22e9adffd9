// What the run queue, the summary and the table of a comparison have in common.
import type { Job, JobState } from '../../engine/job.ts';
import { grouped } from '../../text/numbers.ts';
import { cutName, widest } from '../../text/width.ts';
import type { Excerpt } from '../job-lists.ts';
import type { Look } from './look.ts';
import type { TableColumn, TableRow } from './types.ts';

export const STATE_SIGNS: Record<JobState, string> = {
  runnable: ' ',
  pending: ' ',
  asleep: 'z',
  finished: '●',
  killed: '×',
};

/** A name has a sign and a bracket before it, and a bracket after. */
const NAME_TRIM = 3;

/** "+4", for the row that stands for the jobs with none of their own. */
export function foldName(hidden: readonly Job[]): string {
  return `+${grouped(hidden.length)}`;
}

export function nameColumn(look: Look, { shown, hidden }: Excerpt, ...totals: string[]): TableColumn {
  const names = shown.map(({ name }) => cutName(name, look.nameRoom));
  const cells = [...names, ...(hidden.length > 0 ? [foldName(hidden)] : []), ...totals];
  return { title: 'job', cells, width: Math.max(widest(cells), 2) + NAME_TRIM };
}

export function jobRows({ session }: Look, { shown, hidden }: Excerpt): TableRow[] {
  const rows = shown.map((job) => ({ job: job.id, isSelected: job === session.job }));
  return hidden.length > 0 ? [...rows, { isFaded: true }] : rows;
}

export interface ColumnPlan {
  readonly title: string;
  readonly unit?: string;
  readonly width?: number;
  cell(job: Job): string;
  /** The cell of the jobs that share a row. */
  fold?(jobs: readonly Job[]): string;
  /** A cell below the jobs. */
  readonly total?: string;
}

export function jobColumn({ citations }: Look, { shown, hidden }: Excerpt, plan: ColumnPlan): TableColumn {
  const { title, unit, width = 0 } = plan;
  const cells = [...shown.map(plan.cell), ...(hidden.length > 0 ? [plan.fold?.(hidden) ?? ''] : [])].concat(
    plan.total ?? [],
  );
  const cited = shown.flatMap(({ name }, row) => (citations.hasCell(name, title) ? row : []));
  return { title, unit, cells, cited, width: Math.max(width, widest([title, unit ?? '', ...cells])) };
}

export function tableWidth(columns: readonly TableColumn[], gap: number): number {
  return columns.reduce((sum, { width }) => sum + width + gap, -gap);
}
