import { IMPORTANCE } from '../../text/column.ts';
import type { TableColumn } from './scene.ts';
import { tableWidth } from './table.ts';

const GOOD_BAR = 20;
const FAIR_BAR = 16;
const LEAST_BAR = 8;

export interface Candidate extends TableColumn {
  readonly shrinkPriority?: number;
  readonly hasBars?: boolean;
}

/** Drops columns until the bars have room. Only huge numbers or a note can cost a column that is not spare. */
export function fitColumns(
  candidates: readonly Candidate[],
  width: number,
  barWidth: number,
): { columns: Candidate[]; gap: number } {
  let columns = [...candidates];
  const room = (gap: number): number => width - tableWidth(columns, gap) - gap;
  const dropWhile = (isTight: (column: Candidate) => boolean, order: readonly Candidate[]): void => {
    for (const column of order) if (isTight(column)) columns = columns.filter((other) => other !== column);
  };
  const uncited = candidates.slice(1).filter(({ citedRows: cited, hasBars }) => !hasBars && !cited?.length);
  const spare = uncited
    .filter(({ shrinkPriority }) => shrinkPriority !== undefined)
    .sort((a, b) => Number(a.shrinkPriority) - Number(b.shrinkPriority));
  // A major column is worth setting the others closer for.
  dropWhile(
    (column) =>
      column.shrinkPriority === IMPORTANCE.major ? room(1) < GOOD_BAR : room(2) < Math.max(GOOD_BAR, barWidth),
    spare,
  );

  // Titles of two words would run together.
  const leastGap = columns.some(({ title }) => title.includes(' ')) ? 2 : 1;
  const hasCited = candidates.some(({ citedRows: cited }) => cited?.length);
  // What a note cites is added on the right, so then it is the columns on the left that give way.
  if (hasCited)
    dropWhile(
      () => room(leastGap) < FAIR_BAR,
      uncited.filter(({ isState }) => !isState),
    );
  dropWhile(
    () => room(1) < LEAST_BAR,
    columns
      .slice(1)
      .filter(({ hasBars }) => !hasBars)
      .reverse(),
  );
  return { columns, gap: room(2) < (leastGap > 1 ? FAIR_BAR : GOOD_BAR) ? 1 : 2 };
}
