// A column headed "Priority" is a rank in most courses, but in some it is a number of tickets or a nice value. The
// table alone does not say which. The policies that it is to be run under often do.
import { type InputTable, isBlank, startsWithNumber } from './input-table.ts';
import { type ColumnKeys, type HeadingMeaning, keyOfHeading, PRIORITY } from './known-headings.ts';
import { offerColumns } from './offer-columns.ts';

/** What the policies that a table is to be run under may make use of. */
export interface PolicyNeeds {
  readonly weight: boolean;
  readonly priority: boolean;
}

/** What a table's default policy, stride, needs. */
export const NEEDS_WEIGHT: PolicyNeeds = { weight: true, priority: false };

/** Returns `PRIORITY` if the column may still be a weight, so that the user must be asked. */
export function meaningOfPriority({ headings, rows }: InputTable, column: number, needs: PolicyNeeds): HeadingMeaning {
  const hasWeights = headings?.cells.map(keyOfHeading).some((key) => key === 'tickets' || key === 'nice');
  if (needs.weight && !(needs.priority && hasWeights)) return PRIORITY;
  // Words such as "High" are no reason to refuse a table whose priorities no policy will read.
  const areNumbers = rows.every(({ cells }) => isBlank(cells[column]) || startsWithNumber(cells[column]));
  return needs.priority || areNumbers ? { kind: 'key', key: 'priority' } : { kind: 'result' };
}

/** The end of the question about a column that may be a weight: how to have it read as a rank, if it can be one. */
export function offerAsRank(table: InputTable, keys: ColumnKeys, column: number): string[] {
  if (keys.includes('priority')) return [];
  const { flags } = offerColumns(table, [keys.with(column, 'priority')]);
  return flags.map((flag) => `If it is a rank, use --policy priority, or for another policy ${flag}.`);
}
