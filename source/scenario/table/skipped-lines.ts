// No line that could be a job is left out in silence. This file finds each such line, and says why it was skipped.
import { listNames } from '../../text/words.ts';
import { uncommented } from './comments.ts';
import type { ParsedTable } from './find-headings.ts';
import { SETS_QUANTUM, type SkippedLine, setsQuantum, UNLIKE_THE_JOBS } from './footers.ts';
import { nonEmpty, startsWithNumber } from './input-table.ts';
import { type JobShape, resemblesJob } from './job-shape.ts';
import { splitLine, type TextRow } from './split-rows.ts';

/** Lines that were skipped for the same reason share a remark. */
export function remarksOnSkippedLines(table: ParsedTable, footers: readonly SkippedLine[], shape: JobShape): string[] {
  const skipped = [
    ...skippedTitles(table, table.body.length - footers.length, shape),
    ...jobsInComments(table, shape),
    ...jobsInQuotes(table, shape),
    ...footers,
  ].sort((a, b) => a.line - b.line);
  const reasons = new Set(skipped.map(({ reason }) => reason));
  return [...reasons].map((reason) => {
    const lines = skipped.filter((each) => each.reason === reason).map(({ line }) => ({ name: String(line) }));
    const which = lines.length > 1 ? `lines ${listNames(lines)}` : `line ${lines[0].name}`;
    const subject = lines.length > 1 ? 'each' : 'it';
    if (reason !== SETS_QUANTUM) return `skipped ${which}, because ${subject} ${reason}.`;
    const who = lines.length > 1 ? `each of ${which}` : which;
    return `${who} ${reason}, which a table cannot do. Give it as in --policy stride:quantum=4.`;
  });
}

function skippedTitles({ titles, headings }: ParsedTable, jobCount: number, shape: JobShape): SkippedLine[] {
  const reasonFor = (row: TextRow): string | undefined => {
    if (setsQuantum(row, shape)) return SETS_QUANTUM;
    if (headings) return resemblesJob(row, shape) ? 'is above the headings' : undefined;
    // Without headings to mark the start, any title with a number may be meant as a job, unless it counts the jobs.
    if (nonEmpty(row.cells).join() === String(jobCount)) return undefined;
    return row.cells.some(startsWithNumber) || resemblesJob(row, shape) ? UNLIKE_THE_JOBS : undefined;
  };
  return titles.flatMap((row) => {
    const reason = reasonFor(row);
    return reason ? [{ line: row.line, reason }] : [];
  });
}

function jobsInComments({ comments, headings }: ParsedTable, shape: JobShape): SkippedLine[] {
  return comments
    .filter((comment) => comment.line !== headings?.line && resemblesJob(uncommented(comment), shape))
    .map(({ line }) => ({ line, reason: 'is commented out. A name that starts with # or // needs quotes' }));
}

/** A stray quote makes one cell of all the lines up to the next quote. */
function jobsInQuotes({ rows, comments }: ParsedTable, shape: JobShape): SkippedLine[] {
  const reason = 'is inside a quoted cell. If a job was meant, remove the quote that opens above';
  const jobsInside = ({ text, laterLines, line, separator }: TextRow): SkippedLine[] => {
    const isLikeJob = (lineText: string): boolean => resemblesJob(splitLine(lineText, line, separator), shape);
    // Where a name of two lines ends, as in `editor",0,5`, the numbers that follow are the row's own.
    const endsName = (lineText: string): boolean => /^[^"]*"\s*$/.test(lineText.split(separator, 1)[0]);
    const startsAsJob = laterLines.length > 0 && isLikeJob(text);
    return laterLines.flatMap((later, index) =>
      isLikeJob(later) && (!endsName(later) || startsAsJob) ? [{ line: line + index + 1, reason }] : [],
    );
  };
  return [...rows, ...comments].flatMap(jobsInside);
}
