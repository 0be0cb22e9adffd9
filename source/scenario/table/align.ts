// Where only blanks stand between cells, a line can be split in more than one way.
import { isTimeUnit } from '../quantities.ts';
import { keyOf, meaningOf } from './headings.ts';
import { MAX_COLUMNS, type Separator } from './split.ts';
import { isNumber } from './types.ts';

/** The ways to read a row, the likeliest first. */
export function readings(cells: readonly string[], line: string, separator: Separator): (readonly string[])[] {
  if (separator !== ' ' && separator !== '\t') return [cells];
  const words = separator === ' ' ? cells : line.trim().split(/\s+/);
  const comment = words.findIndex((word, index) => index > 1 && /^(#$|#\D|\/\/)/.test(word));
  const plain = withUnits(comment < 0 ? words : words.slice(0, comment));
  const apart = splitAtGaps(line);
  if (separator === '\t') return [cells, apart, plain];
  return [plain, withUnits(words), ...(apart.length > 1 ? [apart] : [])];
}

/** The ways to read a row of headings, which may have spaces inside them. */
export function headingReadings(cells: readonly string[], line: string, separator: Separator): (readonly string[])[] {
  // Two tabs between headings are only there to line them up.
  const isPadded = separator === '\t' && /\S\t\t+\S/.test(line);
  if (separator !== ' ') return readings(cells, line, separator).slice(Number(isPadded), 2);
  const apart = splitAtGaps(line);
  const joined = cells.length > 5 * MAX_COLUMNS ? cells : apart.flatMap((part) => phrases(part.split(' ')));
  // In "Job Arrival Time", the last word may be a heading of its own, but not if another gives the work.
  const isTimeAlone =
    !joined.slice(0, MAX_COLUMNS).some((heading) => keyOf(heading) === 'work') || !/\btime\b/i.test(line);
  return line.includes('"') ? [cells] : [apart, joined, ...(isTimeAlone ? [cells] : [])];
}

function splitAtGaps(line: string): string[] {
  return line.trim().split(/\s{2,}|\t/);
}

function withUnits(words: readonly string[]): string[] {
  const cells: string[] = [];
  for (const word of words) {
    if (isTimeUnit(word) && isNumber(cells.at(-1) ?? '')) cells[cells.length - 1] += word;
    else cells.push(word);
  }
  return cells;
}

/** "Process ID Arrival Time (ms)" as two headings: each takes the most words that make a known one. A first "Job" is the name. */
function phrases(words: readonly string[]): string[] {
  const found: string[] = [];
  for (let start = 0; start < words.length; ) {
    const phrase = (length: number): string => words.slice(start, start + length).join(' ');
    const isName = (length: number): boolean => keyOf(phrase(length)) === 'name';
    const isOne = (length: number): boolean =>
      start + length <= words.length &&
      !/[)\]]./.test(phrase(length)) &&
      meaningOf(phrase(length)) !== undefined &&
      (found.length > 0 || !isName(1) || isName(length));
    const length = [5, 4, 3, 2].find(isOne) ?? 1;
    found.push(phrase(length));
    start += length;
  }
  return found;
}
