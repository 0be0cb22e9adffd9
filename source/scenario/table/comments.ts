// Tells a table's comments from its other rows. This comes after parsing, because a "#" inside quotes may be a part of
// a cell.
import { isBlank, startsWithNumber } from './input-table.ts';
import { splitLine, type TextRow, UNQUOTED_COMMENT } from './split-rows.ts';

/** A spreadsheet may have put a quote in front of the comment's sign. */
const COMMENT_SIGN = /^(\s*"?)(?:#|\/\/)+ */;

export interface RowsAndComments {
  /** Every row that is not a comment. */
  readonly rows: readonly TextRow[];
  readonly comments: readonly TextRow[];
}

export function looksLikeComment(line: string): boolean {
  return COMMENT_SIGN.test(line);
}

export function splitOffComments(allRows: readonly TextRow[]): RowsAndComments {
  const hasPlainNumbers = allRows.some(({ cells }) => /^\d+$/.test(cells[0]) && cells.slice(1).some(startsWithNumber));
  const isComment = ({ text, cells }: TextRow): boolean => {
    if (!looksLikeComment(text)) return false;
    if (UNQUOTED_COMMENT.test(text)) return true;
    if (text.trimStart().startsWith('"')) return !isNameWithValues(cells);
    // "#1,5" is a job named "#1", unless other rows start with plain numbers. Then it is job 1, commented out.
    return hasPlainNumbers;
  };
  return { rows: allRows.filter((row) => !isComment(row)), comments: allRows.filter(isComment) };
}

/** `"#B",1,3` and `"#B",web` are jobs, whereas `"# lab 3, part a",,` is a comment that a spreadsheet has saved. */
function isNameWithValues([first, ...others]: readonly string[]): boolean {
  return others.some(startsWithNumber) || (!/\s/.test(first) && !others.every(isBlank));
}

/** The row that a comment would be without its sign. */
export function uncommented({ text, line, separator }: TextRow): TextRow {
  return splitLine(text.replace(COMMENT_SIGN, '$1'), line, separator);
}
