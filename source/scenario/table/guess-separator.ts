// A table does not declare what separates its cells, so the separator has to be guessed from its first lines.
import { MAX_COLUMNS } from './input-table.ts';
import { countKnownHeadings } from './known-headings.ts';
import { SAMPLE_LINES, SEPARATORS, type Separator, UNQUOTED_COMMENT } from './split-rows.ts';

/** How many characters of a line are examined. A file may be all one line. */
const SAMPLE_CHARACTERS = 2000;
/** A line of headings is better evidence than a line with a number, because titles have numbers too. */
const VOTES = { headings: 10, number: 1 };

const NUMBER_WITH_SHORT_UNIT = /^[-+−]?[\d.,]*\d ?\p{L}{0,3}$/u;
const ANY_SEPARATOR = new RegExp(`[\n${SEPARATORS.join('')}]`, 'g');
/** Whichever of the two starts first hides the other: a comment may hold a quote, and a quoted cell may hold a "#". */
const COMMENT_OR_QUOTED_CELL = new RegExp(
  `(${UNQUOTED_COMMENT.source}.*)|(?<=^|${ANY_SEPARATOR.source})(?:"[^"]*")+`,
  'gm',
);

/** Each line votes for the first separator that splits a number or headings out of it. The most votes win. */
export function guessSeparator(source: string): Separator {
  const totals = SEPARATORS.map(() => 0);
  let preferred: readonly Separator[] = SEPARATORS;
  for (const line of sampleLines(source)) {
    const separator = preferred.find((each) => votesFor(each, line) > 0);
    if (separator === undefined) continue;
    const votes = votesFor(separator, line);
    totals[SEPARATORS.indexOf(separator)] += votes;
    // Below headings with commas, "A,5,batch; 1" has commas too. A space proves less, since any title has spaces.
    if (votes === VOTES.headings && separator !== ' ') preferred = [separator, ...SEPARATORS];
  }
  return SEPARATORS[totals.indexOf(Math.max(...totals))];
}

/** The first lines that are not comments. What is inside quotes separates nothing, so quoted cells lose those signs. */
function sampleLines(source: string): string[] {
  return source
    .replace(COMMENT_OR_QUOTED_CELL, (cell, comment?: string) => (comment ? '' : cell.replace(ANY_SEPARATOR, '')))
    .split('\n')
    .filter((line) => line.trim() !== '')
    .slice(0, SAMPLE_LINES)
    .map((line) => line.slice(0, SAMPLE_CHARACTERS).replaceAll('"', ''));
}

function votesFor(separator: Separator, line: string): number {
  const cells = line.split(separator, MAX_COLUMNS).map((cell) => cell.trim());
  if (cells.length > 1 && cells.some((cell) => NUMBER_WITH_SHORT_UNIT.test(cell))) return VOTES.number;
  return countKnownHeadings(cells) > 1 ? VOTES.headings : 0;
}
