// Tells a page's jobs from its footers, and gives each a cell to every column.
import { LineProblem } from '../../text/input-error.ts';
import { plural } from '../../text/words.ts';
import { tooManyJobs } from '../check-scenario.ts';
import { MAX_JOBS } from '../limits.ts';
import { keyOf } from './headings.ts';
import type { Page } from './page.ts';
import { MAX_COLUMNS, SIGHT } from './split.ts';
import { filled, isNumber, type Row, type Sheet } from './types.ts';

const QUANTUM = /^(time[ _]?)?(quantum|slice|t?q(?=\s*[=:]))\b|^tq\b/i;
const SUMMARY =
  /^((totals?|sum|averages?|avg|mean)(\W+(time|burst|tickets|wait|turn|resp|wt|tat).*)?|page|throughput)\W*$/i;

/** Undefined if the page has nothing like a table. */
export function sheetOf(page: Page): Sheet | undefined {
  const { headings, above, below } = page;
  if (!headings && below.length === 0) return undefined;
  const model = headings ?? { ...below[0], cells: page.readingsOf(below[0])[0] };
  if (model.cells.length > MAX_COLUMNS)
    throw new LineProblem(`there are more than ${MAX_COLUMNS} columns.`, model.line);
  const end = below.findLastIndex((row, index) => index === 0 || !isFooter(page, row, model)) + 1;
  // A page is not read far past the limit, so its rows are counted with any footers.
  if (end > MAX_JOBS || below.length > MAX_JOBS + SIGHT) throw new LineProblem(tooManyJobs(), below[MAX_JOBS].line);
  const rows = below.slice(0, end).map((row) => fitted(page, row, model));
  // Without headings to mark the start, a number above the rows may have been meant as one, unless it counts them.
  const isCount = (row: Row): boolean => filled(row).join() === String(rows.length);
  const doubtful = headings ? [] : above.filter((row) => row.cells.some(isNumber) && !isCount(row));
  const outside = [...above, ...below.slice(end)];
  return withoutMargins({
    headings,
    rows,
    skipped: [...doubtful, ...below.slice(end)],
    quantum: outside.find((row) => QUANTUM.test(filled(row).join(' ')) && /\d/.test(row.cells.join())),
  });
}

/** A total, a setting, or a sentence. */
function isFooter(page: Page, row: Row, model: Row): boolean {
  const [first] = filled(row);
  const name = model.cells.findIndex((heading) => keyOf(heading) === 'name');
  return (
    SUMMARY.test(first) || QUANTUM.test(filled(row).join(' ')) || row.cells[name] === '' || isProse(page, row, model)
  );
}

/** As "Source: lecture 3" is, and "Web Browser 1 3" is not. */
function isProse(page: Page, row: Row, { cells: { length: width } }: Row): boolean {
  const cells = filled(row);
  const words = cells.join(' ').split(/[\s,;|]+|(?<=[=:])/);
  if (width === 1 || words.length === 1 || words.filter(isNumber).length > 1) return false;
  if (page.separator !== ' ') return cells.length === 1;
  return !isNumber(cells[1] ?? '') && !page.readingsOf(row).some(({ length }) => length === width);
}

/** Guessing which cell is missing could move a number to the wrong column. */
function fitted(page: Page, row: Row, model: Row): Row {
  if (isProse(page, row, model))
    throw new LineProblem('this line is not a job. Remove it, or start it with # as a comment.', row.line);
  const width = model.cells.length;
  const used = model.cells.findLastIndex((cell) => cell !== '') + 1;
  const fits = (cells: readonly string[]): boolean =>
    cells.length >= used &&
    (cells.slice(width).every((cell) => cell === '') || /(^|\s)#/.test(cells.slice(width - 1, width + 1).join(' ')));
  const ways = page.readingsOf(row);
  const cells = ways.find(({ length }) => length === width) ?? ways.slice(0, 1).find(fits);
  if (cells) return { line: row.line, cells: model.cells.map((_, column) => cells[column] ?? '') };
  const other = page.headings ? 'the headings have' : `line ${model.line} has`;
  const remedy =
    ways[0].length < width
      ? 'Put - in an empty cell.'
      : `Put quotes around a cell with a ${page.separator === ' ' ? 'space' : 'separator'} in it.`;
  throw new LineProblem(`this row has ${plural(ways[0].length, 'cell')}, and ${other} ${width}. ${remedy}`, row.line);
}

/** Without the empty columns at either side, which come of outer bars and of spreadsheets. */
function withoutMargins(sheet: Sheet): Sheet {
  const { headings, rows } = sheet;
  const all = headings ? [headings, ...rows] : rows;
  const isUsed = all[0].cells.map((_, column) => all.some(({ cells }) => cells[column] !== ''));
  const trim = ({ cells, line }: Row): Row => ({
    line,
    cells: cells.slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1),
  });
  return { ...sheet, headings: headings && trim(headings), rows: rows.map(trim) };
}
