// Guesses what the columns of a table may be, where no heading says. The guesses are never acted on. They are only
// offered to the user, and only after offer-columns.ts has tried them on the rows.
import { type InputRow, isBlank, startsWithNumber } from './input-table.ts';
import type { ColumnKey, ColumnKeys } from './known-headings.ts';
import type { PolicyNeeds } from './priority-column.ts';

type Order = readonly ColumnKey[];

/** The orders in which exercises give a job's numbers, the commonest first. Any further numbers are skipped. */
function usualOrders({ weight, priority }: PolicyNeeds): Order[] {
  // What a number besides the arrival and the work may be.
  const thirds: ColumnKey[] = weight ? ['tickets', 'nice'] : [];
  if (priority || !weight) thirds.unshift('priority');
  return [
    ...thirds.map((third): Order => ['arrive', 'work', third]),
    ['arrive', 'work'],
    ...thirds.map((third): Order => ['work', 'arrive', third]),
    ['work', 'arrive'],
    ...thirds.flatMap((third): Order[] => [
      ['work', third, 'arrive'],
      ['work', third],
    ]),
    // Most columns of arrivals would pass for nice values or priorities, so only tickets are tried before the work.
    ...(weight ? [['tickets', 'work'] as const] : []),
    ['work'],
  ];
}

/** What a guess gains or loses by each sign that the numbers give. */
const POINTS = { idsCountUp: 3, arrivalsAscend: 2, skippedColumn: -1 };

/** The cells of each column. */
type Columns = readonly (readonly string[])[];

interface Guess {
  readonly keys: ColumnKeys;
  readonly points: number;
}

/**
 * Returns the likeliest keys first. `known` has the keys that the headings give, and a key is guessed only for the
 * columns in `unknownColumns`.
 */
export function likelyKeys(
  rows: readonly InputRow[],
  known: ColumnKeys,
  unknownColumns: number[],
  needs: PolicyNeeds,
): ColumnKeys[] {
  const columns = known.map((_, column) => rows.map(({ cells }) => cells[column]));
  const numberColumns = unknownColumns.filter((column) => isMostlyNumbers(columns[column]));
  const textColumn = unknownColumns.find((column) => !numberColumns.includes(column) && areNames(columns[column]));
  const named = known.includes('name') || textColumn === undefined ? known : known.with(textColumn, 'name');
  const mayHaveIds = numberColumns.length > 1 && numberColumns[0] === 0 && columns[0].every((id) => /^\d+$/.test(id));
  const guesses = (mayHaveIds ? guessWithAndWithoutIds : guessOrders)(
    columns,
    named,
    numberColumns,
    usualOrders(needs),
  );
  return guesses.length > 0 ? guesses.sort((a, b) => b.points - a.points).map(({ keys }) => keys) : [named];
}

/** Lays each of the orders over the columns of numbers, leaving out the keys that are known already. */
function guessOrders(
  columns: Columns,
  known: ColumnKeys,
  numberColumns: readonly number[],
  orders: readonly Order[],
): Guess[] {
  const { length: numberCount } = numberColumns;
  return (
    orders
      .map((order) => order.filter((key) => !known.includes(key)))
      // A guess that skipped one of the first two numbers would only hide a bad cell in that column.
      .filter(({ length }) => length <= numberCount && length >= Math.min(2, numberCount))
      .map((order) => {
        const keys = known.map((key, column) => key ?? order[numberColumns.indexOf(column)]);
        const hasArrivals = keys.includes('arrive') && ascendsFromStart(columns[keys.indexOf('arrive')]);
        const skippedCount = numberCount - order.length;
        return { keys, points: skippedCount * POINTS.skippedColumn + (hasArrivals ? POINTS.arrivalsAscend : 0) };
      })
  );
}

/** The first column may hold the jobs' ids. The ids name the jobs, unless another column does. */
function guessWithAndWithoutIds(
  columns: Columns,
  known: ColumnKeys,
  numberColumns: readonly number[],
  orders: readonly Order[],
): Guess[] {
  const idsCountUp = countsUp(columns[0]);
  const hasNames = known.includes('name');
  const idPoints = (idsCountUp ? POINTS.idsCountUp : 0) + (hasNames ? POINTS.skippedColumn : 0);
  const withIds = guessOrders(columns, hasNames ? known : known.with(0, 'name'), numberColumns.slice(1), orders);
  // Ids would pass for any number, so a guess that takes them for one needs more in its favour than that it fits.
  const withoutIds = guessOrders(columns, known, numberColumns, orders).filter(({ keys }) => {
    const startsWithArrival = keys[0] === 'arrive';
    const skipsNothing = numberColumns.every((column) => keys[column]);
    return idsCountUp ? startsWithArrival && skipsNothing : startsWithArrival || skipsNothing;
  });
  return [...withoutIds, ...withIds.map(({ keys, points }) => ({ keys, points: points + idPoints }))];
}

/** A column with a bad cell or two is still a column of numbers. */
function isMostlyNumbers(cells: readonly string[]): boolean {
  const given = cells.filter((cell) => !isBlank(cell));
  return given.length > 0 && 2 * given.filter(startsWithNumber).length >= given.length;
}

function areNames(cells: readonly string[]): boolean {
  return !cells.includes('') && new Set(cells).size === cells.length;
}

/** Jobs are usually listed as they arrive, and the first arrives at 0 or 1. */
function ascendsFromStart(cells: readonly string[]): boolean {
  const numbers = cells.map((cell) => Number.parseFloat(cell) || 0);
  return numbers.every((number, index) => (index === 0 ? number <= 1 : number >= numbers[index - 1]));
}

/** Whether the cells are like 1, 2, 3 or 101, 102, 103. Arrivals are often 0, 1, 2, so that does not count. */
function countsUp(cells: readonly string[]): boolean {
  const first = Number(cells[0]);
  return (
    (first === 1 || (first > 1 && cells.length > 1)) && cells.every((cell, index) => Number(cell) === first + index)
  );
}
