// Finds the table in a text file, among its titles, comments and footers.
import { LineProblem } from '../../text/input-error.ts';
import { plural } from '../../text/words.ts';
import { tooManyJobs } from '../check.ts';
import { MAX_JOBS } from '../limits.ts';
import { headingReadings, readings } from './align.ts';
import { countKnown, isComment, MAX_COLUMNS, type Separator, SIGHT, separatorOf, splitRows } from './split.ts';
import { isNumber, type Row, type Sheet } from './types.ts';

const TOTAL = /^(totals?|sum|averages?|avg|mean)([:.]| |$)/i;

/** The text of a table, split into rows. */
export class Page {
  private readonly lines: string[];
  private readonly separator: Separator;
  private readonly rows: Row[];
  readonly headings: Row | undefined;

  constructor(source: string) {
    this.lines = source.split('\n');
    const content = this.lines.map((line) => (isComment(line) ? '' : line));
    this.separator = separatorOf(content);
    this.rows = splitRows(content, this.separator, MAX_JOBS + 2 * SIGHT);
    this.headings = this.plainHeadings() ?? this.commentedHeadings();
  }

  /** Undefined if there is nothing like a table. */
  get sheet(): Sheet | undefined {
    const { headings } = this;
    const first = headings ? this.rows.findIndex(({ line }) => line > headings.line) : this.firstOfNumbers();
    if (!headings && first < 0) return undefined;
    if (this.rows.length === MAX_JOBS + 2 * SIGHT)
      throw new LineProblem(tooManyJobs(), this.rows[first + MAX_JOBS].line);
    const below = first < 0 ? [] : this.rows.slice(first);
    const model = headings ?? { ...below[0], cells: this.readingsOf(below[0])[0] };
    if (model.cells.length > MAX_COLUMNS)
      throw new LineProblem(`there are more than ${MAX_COLUMNS} columns.`, model.line);
    const skipped = new Set(below.filter((row) => this.isProse(row, model.cells.length)));
    const rows = below.filter((row) => !skipped.has(row)).map((row) => this.fitted(row, model, headings !== undefined));
    // A first line that counts the jobs says nothing new, unless it is wrong.
    const count = headings ? undefined : this.rows[first - 1];
    const isMiscount =
      count && filled(count).length === 1 && isNumber(filled(count)[0]) && Number(filled(count)[0]) !== rows.length;
    return withoutMargins({ headings, rows, skipped: isMiscount ? [count, ...skipped] : [...skipped] });
  }

  private readingsOf({ cells, line }: Row): (readonly string[])[] {
    return readings(cells, this.lines[line - 1], this.separator);
  }

  /** A row as headings, split to match the row below it if it can be. */
  private asHeadings({ cells, line }: Row, next?: Row, text = this.lines[line - 1]): Row & { fits: boolean } {
    const ways = headingReadings(cells, text, this.separator);
    const widths = next ? this.readingsOf(next).map(({ length }) => length) : [];
    const [fit] = widths.flatMap((width) => ways.filter((way) => way.length === width && countKnown(way) > 0));
    const likeliest = ways.reduce((best, way) => (countKnown(way) > countKnown(best) ? way : best));
    return { cells: fit ?? likeliest, line, fits: fit !== undefined };
  }

  /** A title may have known words in it too, so the best claim is that of a row with numbers under it. */
  private plainHeadings(): Row | undefined {
    const claims = this.rows.slice(0, SIGHT).map((row, index) => {
      const next = this.rows.at(index + 1);
      const headings = this.asHeadings(row, next);
      const known = next && countKnown(next.cells) > 1 ? 0 : countKnown(headings.cells);
      return { headings, known, leads: headings.fits && next?.cells.some(isNumber) };
    });
    const claim =
      claims.find(({ known, leads }) => leads && known > 1) ??
      claims.find(({ known }) => known > 1) ??
      claims.find(({ known, leads }) => leads && known > 0);
    return claim?.headings;
  }

  /** As in "# pid arrival burst", or where the first heading is "#" itself. */
  private commentedHeadings(): Row | undefined {
    const first = this.rows.at(Math.max(0, this.firstOfNumbers()));
    const index = this.lines.slice(0, first?.line).findLastIndex(isComment);
    if (!first || index < 0) return undefined;
    return [this.lines[index], this.lines[index].replace(/(#|\/\/) */, '')]
      .flatMap((text) =>
        splitRows([text], this.separator, 1).map(({ cells }) =>
          this.asHeadings({ cells, line: index + 1 }, first, text),
        ),
      )
      .find(({ cells, fits }) => fits && countKnown(cells) >= (this.separator === ' ' ? cells.length : 2));
  }

  /** Where the rows start in a table without headings. A title may have a number too, but not the shape of a row. */
  private firstOfNumbers(): number {
    const head = this.rows.slice(0, SIGHT).map((row) => this.readingsOf(row)[0].filter((cell) => cell !== ''));
    const numbers = head.map((cells) => cells.filter(isNumber).length);
    const usual = head[numbers.lastIndexOf(Math.max(1, ...numbers))]?.length;
    return head.findIndex(({ length }, index) =>
      length === usual ? numbers[index] > 0 : length > 1 && 2 * numbers[index] > length,
    );
  }

  /** A total, or a sentence such as "Source: lecture 3". */
  private isProse(row: Row, width: number): boolean {
    const cells = filled(row);
    if (TOTAL.test(cells[0])) return true;
    const words = cells.join(' ').split(/[\s,;|]+/);
    const isSentence = words.length > 1 && 2 * words.filter(isNumber).length <= words.length;
    if (this.separator !== ' ') return cells.length === 1 && width > 1 && isSentence;
    return isSentence && !this.readingsOf(row).some(({ length }) => length === width) && !isNumber(cells[1]);
  }

  /** A row with a cell to each column. Guessing which one is missing could move a number to the wrong column. */
  private fitted(row: Row, model: Row, hasHeadings: boolean): Row {
    const width = model.cells.length;
    const used = model.cells.findLastIndex((cell) => cell !== '') + 1;
    const fits = (cells: readonly string[]): boolean =>
      cells.length >= used &&
      (cells.slice(width).every((cell) => cell === '') || /(^|\s)#/.test(cells.slice(width - 1, width + 1).join(' ')));
    const ways = this.readingsOf(row);
    const cells = ways.find(({ length }) => length === width) ?? ways.slice(0, 1).find(fits);
    if (cells) return { line: row.line, cells: model.cells.map((_, column) => cells[column] ?? '') };
    const other = hasHeadings ? 'the headings have' : `line ${model.line} has`;
    const remedy =
      ways[0].length < width ? 'Put - in an empty cell.' : 'Put quotes around a cell with a separator in it.';
    throw new LineProblem(`this row has ${plural(ways[0].length, 'cell')}, and ${other} ${width}. ${remedy}`, row.line);
  }
}

function filled({ cells }: Row): string[] {
  return cells.filter((cell) => cell !== '');
}

/** Without the empty columns at either side, which come of outer bars and of spreadsheets. */
function withoutMargins({ headings, rows, skipped }: Sheet): Sheet {
  const all = headings ? [headings, ...rows] : rows;
  const isUsed = (all[0]?.cells ?? []).map((_, column) => all.some(({ cells }) => cells[column] !== ''));
  const trim = ({ cells, line }: Row): Row => ({
    line,
    cells: cells.slice(isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1),
  });
  return { headings: headings && trim(headings), rows: rows.map(trim), skipped };
}
