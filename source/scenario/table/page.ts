// Finds where the table starts in a text file, below its titles and comments.

import { MAX_JOBS } from '../limits.ts';
import { isTimeUnit } from '../quantities.ts';
import { headingReadings, readings } from './align.ts';
import { isYamlLine } from './likeness.ts';
import { countKnown, isComment, type Separator, SIGHT, separatorOf, splitRows, withoutComments } from './split.ts';
import { filled, isNumber, type Row } from './types.ts';

/** Enough to know that there are too many jobs. */
const MAX_ROWS = MAX_JOBS + 3 * SIGHT;

/** The text of a table, split into rows. */
export class Page {
  readonly separator: Separator;
  readonly headings: Row | undefined;
  /** The rows before the jobs, other than the headings, and those from the first job on. */
  readonly above: readonly Row[];
  readonly below: readonly Row[];
  private readonly lines: string[];
  private readonly rows: Row[];

  constructor(source: string) {
    this.lines = source.split('\n');
    const content = withoutComments(this.lines);
    this.separator = separatorOf(content);
    this.rows = splitRows(content, this.separator, MAX_ROWS);
    const headings = this.plainHeadings() ?? this.commentedHeadings();
    const start = (headings ?? this.rows[this.firstOfNumbers()])?.line ?? Infinity;
    const below = this.rows.filter(({ line }) => (headings ? line > start : line >= start));
    const units = headings && below[0] && filled(below[0]).every(isUnitCell) ? below[0] : undefined;
    this.headings = headings && units ? withUnits(headings, units) : headings;
    this.above = this.rows.filter(({ line }) => line < start);
    this.below = this.headings === headings ? below : below.slice(1);
  }

  /** Whether the headings or the first row are more likely lines of a scenario. */
  get isLikeYaml(): boolean {
    return [this.headings, this.below[0]].some((row) => row && isYamlLine(this.lines[row.line - 1]));
  }

  readingsOf({ cells, line }: Row): (readonly string[])[] {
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
    const index = this.lines.slice(0, (first?.line ?? 1) - 1).findLastIndex(isComment);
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
    const least = this.separator === ' ' ? 2 : 1;
    return head.findIndex(
      ({ length }, index) => numbers[index] >= (length === usual ? 1 : length > 1 ? least : Infinity),
    );
  }
}

function isUnitCell(cell: string): boolean {
  return isTimeUnit(cell.replace(/^[([]|[)\]]$/g, '')) || /^(-|[([].*[)\]])$/.test(cell);
}

/** A row of units belongs to the headings above it, if it can be told which goes with which. */
function withUnits(headings: Row, units: Row): Row {
  if (units.cells.length !== headings.cells.length) return headings;
  const unit = (column: number): string => units.cells[column].replace(/^([^([].*)/, '($1)').replace('(-)', '');
  return { ...headings, cells: headings.cells.map((cell, column) => `${cell} ${unit(column)}`.trim()) };
}
