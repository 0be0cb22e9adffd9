import { fixedPoint, rounded, withSign } from './numbers.ts';

/** What a cell holds. Text is shown as it is, and undefined leaves the cell empty. */
export type CellValue = number | string | undefined;

/**
 * A column of any table, on screen or in a report. `Row` is what one row stands for, such as a job. Only `title` and
 * `value` are required, and a table ignores the fields for which it has no use.
 */
export interface Column<Row> {
  readonly title: string;
  /** The title where there is little room. The default is `title`. */
  readonly shortTitle?: string;
  /** Stands under the title. */
  readonly unit?: string;
  /** The width to keep for it, so that the table holds still while its numbers grow. The default is to fit them. */
  readonly minWidth?: number;
  /** How soon a narrow run queue drops the column: see `IMPORTANCE`. By default it is kept as long as possible. */
  readonly importance?: (typeof IMPORTANCE)[keyof typeof IMPORTANCE];
  /** Whether the run queue shows the column only while a scenario's note cites it. The default is to show it. */
  readonly isHiddenUnlessCited?: boolean;
  value(row: Row): CellValue;
  /** The one cell for all the rows that do not fit on screen, such as their sum. The default is an empty cell. */
  valueOfSeveral?(rows: readonly Row[]): CellValue;
  /** A cell below all the rows, such as their mean. */
  footer?(): CellValue;
  /** The decimal places of its numbers. The default, and undefined from the function, is as few as will do. */
  readonly places?: number | (() => number | undefined);
  /** Whether a number with fixed places shows its + sign too. */
  readonly isSigned?: boolean;
}

export function placesOf<Row>({ places }: Column<Row>): number | undefined {
  return typeof places === 'function' ? places() : places;
}

/** Returns the function that turns a column's values into text. The places are worked out once, for all its cells. */
export function formatterOf<Row>(column: Column<Row>): (value: CellValue) => string {
  const places = placesOf(column);
  const withPlaces = column.isSigned ? withSign : fixedPoint;
  const format = places === undefined ? rounded : withPlaces;
  return (value) => (typeof value === 'number' ? format(value, places) : (value ?? ''));
}

export function cellOf<Row>(column: Column<Row>, row: Row): string {
  return formatterOf(column)(column.value(row));
}

export function footerOf<Row>(column: Column<Row>): string | undefined {
  return column.footer && formatterOf(column)(column.footer());
}

/**
 * The values of `importance`, in the order in which a narrow run queue drops its columns. Of two columns that are
 * equally important, the left one is dropped first.
 */
export const IMPORTANCE = {
  /** It only draws numbers that other columns give. */
  decorative: 1,
  /** It can be worked out from another column. */
  derived: 2,
  /** Another column tells the same at a glance. */
  redundant: 3,
  /** It adds a detail that few would miss. */
  trivial: 4,
  /** It is useful, but the policy can be followed without it. */
  minor: 5,
  /** It is kept even if the columns must stand closer together for it. */
  major: 6,
} as const;
