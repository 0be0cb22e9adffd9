// What courses, textbooks and simulators call the columns of a table of jobs.
import { distance } from 'fastest-levenshtein';
import { STRIDE_IS_NOT_A_KEY } from '../check-scenario.ts';
import { isTimeUnit } from '../read-values.ts';
import type { JobEntry, WeightKeys } from '../scenario.ts';
import { MAX_COLUMNS } from './input-table.ts';

/** A column gives a key of the row's job, or the weight or the limit of the row's group. */
export type ColumnKey = keyof JobEntry | keyof WeightKeys | 'limit';
/** The key that each column gives, or undefined for a column that is skipped. */
export type ColumnKeys = readonly (ColumnKey | undefined)[];

export type HeadingMeaning =
  /** The column gives this key. If several columns could name the job, the one with the lowest `rank` does. */
  | { readonly kind: 'key'; readonly key: ColumnKey; readonly rank?: number }
  /** The column may give one of these keys, or none. Only the user can say. */
  | { readonly kind: 'ambiguous'; readonly keys: readonly ColumnKey[] }
  /** The column would affect the schedule, but a job has no key for it. */
  | { readonly kind: 'unsupported'; readonly reason: string }
  /** The column holds what a run works out, such as the turnaround time, so it is skipped. */
  | { readonly kind: 'result' };

const means = (key: ColumnKey, rank?: number): HeadingMeaning => ({ kind: 'key', key, rank });
const mayMean = (...keys: ColumnKey[]): HeadingMeaning => ({ kind: 'ambiguous', keys });
const unsupported = (reason: string): HeadingMeaning => ({ kind: 'unsupported', reason });

/** To a policy that shares by weight, a priority may be a weight. To any other it is a rank: see priority-column.ts. */
export const PRIORITY: HeadingMeaning = mayMean('tickets', 'nice');

const TIME_KEYS: readonly ColumnKey[] = ['arrive', 'work', 'run', 'sleep', 'every', 'jitter', 'slice', 'vruntime'];
/** The rest of a longer heading is ignored, so that a huge cell costs no more to match than a real heading. */
const MAX_HEADING_LENGTH = 80;

/** Words before and after a keyword that do not change its meaning, as in "Number of tickets" and "CPU burst time". */
const PREFIX =
  '(?:process|proc|job|task|thread|timeof|numberof|numof|noof|num|nr|n|t|' +
  'initial|starting|total|required|estimated|expected|lottery|cpu)';
const SUFFIX = '(?:times?|value|count|length|duration|level|required|needed|at|t)';
/** Units of a simulation's own, as in "Burst (time units)". Each is read as 1 ms. */
const ABSTRACT_UNIT = /^(in)?((time)?(units?|steps?)|tu|ticks?|cycles?)$/;

/** Patterns that must match the whole of a heading, once it is in lower case and has no spaces or punctuation. */
const WHOLE_HEADINGS: readonly [pattern: string, meaning: HeadingMeaning][] = [
  ['(process|proc|job|task|thread|p)?names?|label', means('name', 0)],
  ['process(es)?|procs?|jobs?|tasks?|threads?|clients?|programs?|p', means('name', 1)],
  ['(process|proc|job|task|thread|p|t)?id|(process|proc|job|task|thread|p)(no|nr|num|number)', means('name', 2)],
  ['#|s?no|srno|nr|num|number|index', means('name', 3)],
  ['((c|task|job)?group|container)(name)?', means('group')],
  ['at', means('arrive')],
  ['bt|(cpu|run|running|cpurun)time', means('work')],
  ['run', means('run')],
  ['slice', means('slice')],
  ['count', means('count')],
  ['ni', means('nice')],
  ['time', mayMean('arrive', 'work')],
  ['cpu', mayMean('work')],
  ['ct|wt|tat|rt', { kind: 'result' }],
];

/** Words that keep their meaning with a `PREFIX` or a `SUFFIX`. Misspellings of these words are recognised too. */
const KEYWORDS: readonly [words: string, meaning: HeadingMeaning][] = [
  ['arrive|arrives|arrived|arriving|arrival|arrivals|arr|release|submit|submission|entry|ready', means('arrive')],
  ['work|burst|bursts|service|execution|exec|execute|processing|computation|length|duration|runtime', means('work')],
  ['tickets|ticket|weight|weights|shares|share', means('tickets')],
  ['nice|niceness', means('nice')],
  ['pass', means('pass')],
  ['vruntime|virtualruntime', means('vruntime')],
  ['sleep', means('sleep')],
  ['priority|priorities|prio|pri|pr', PRIORITY],
  ['start', mayMean('arrive')],
  ['stride', unsupported(STRIDE_IS_NOT_A_KEY)],
  ['io|ioburst|iowait', unsupported('bursts and I/O go in two columns named run and sleep, as lists like [4, 2, 3]')],
  [
    'quantum|timequantum|timeslice',
    unsupported('a quantum is an option of the policy, as in --policy stride:quantum=4'),
  ],
  ['deadline', unsupported('no policy here reads it')],
  ['period', unsupported('work that comes again in each period goes in two columns named run and every')],
  ['completion|finish|end|exit|turnaround|waiting|wait|response|remaining', { kind: 'result' }],
];

const PATTERNS = [
  ...WHOLE_HEADINGS.map(([pattern, meaning]) => ({ pattern: new RegExp(`^(?:${pattern})$`), meaning })),
  ...KEYWORDS.map(([words, meaning]) => ({
    pattern: new RegExp(`^${PREFIX}{0,2}(?:${words})${SUFFIX}{0,2}$`),
    meaning,
  })),
];

export function isTimeKey(key: ColumnKey | undefined): boolean {
  return key !== undefined && TIME_KEYS.includes(key);
}

/** For "Burst time in ms (CPU)", `name` is "bursttime", `unit` is "ms" and `bracketed` is "cpu". */
export function parseHeading(heading: string): { name: string; unit?: string; bracketed: string } {
  const text = heading
    .slice(0, MAX_HEADING_LENGTH)
    // In camel case, as in "burstMs", only the capital letter sets the unit apart.
    .replace(/(?<=[a-z])(?=Ms$|Us$|Ns$|Sec)/, ' ')
    .normalize('NFKC')
    .toLowerCase();
  const wordsOf = (part: string): string[] => part.match(/[\p{L}\d]+|^#$/gu) ?? [];
  const words = wordsOf(text);
  const beforeBracket = wordsOf(text.replace(/[([].*/s, ''));
  const unit = words.slice(1).findLast(isTimeUnit);
  const nameWords = beforeBracket.filter((word, index) => index === 0 || (word !== unit && word !== 'in'));
  return { name: nameWords.join(''), unit, bracketed: words.slice(beforeBracket.length).join('') };
}

export function unitOfHeading(heading: string): string | undefined {
  return parseHeading(heading).unit;
}

/** Returns undefined if the heading is not a known one. */
export function meaningOfHeading(heading: string): HeadingMeaning | undefined {
  if (/^\s*(cpu\.(weight|shares|max)|quota)\b/i.test(heading))
    return unsupported("a group's weight and quota are given with a flag, as in --group web:cpu.weight=300,quota=20");
  const { name, unit, bracketed } = parseHeading(heading);
  const lookUp = (text: string): HeadingMeaning | undefined =>
    PATTERNS.find(({ pattern }) => pattern.test(text))?.meaning;
  // The keys of a JSON file arrive in lower case, so "burstMs" has become the one word "burstms".
  const meaning = lookUp(name) ?? lookUp(name.replace(/(in)?ms$/, ''));
  if (meaning?.kind !== 'key' || !isTimeKey(meaning.key) || unit || bracketed === '') return meaning;
  // Brackets after a time may change its meaning, as "(h)" or "(I/O)" would. "Arrival Time (AT)" only repeats itself.
  const isHarmless = ABSTRACT_UNIT.test(bracketed) || keyOfHeading(bracketed) === meaning.key;
  return isHarmless ? meaning : mayMean(meaning.key);
}

/** What "cpu.weight" and "cpu.shares" mean in a table whose rows are containers. A share is as heavy as a ticket. */
export function meaningForContainer(heading: string): HeadingMeaning | undefined {
  const [, file] = /^cpu\.(weight|shares)$/.exec(heading.toLowerCase()) ?? [];
  return file ? means(file === 'weight' ? 'cpu.weight' : 'tickets') : undefined;
}

/** The key that a heading stands for beyond doubt, if any. */
export function keyOfHeading(heading: string): ColumnKey | undefined {
  const meaning = meaningOfHeading(heading);
  return meaning?.kind === 'key' ? meaning.key : undefined;
}

/** Of the columns that could name the jobs, the best ranked. Returns -1 if there is none. */
export function nameColumnOf(headings: readonly string[]): number {
  const ranks = headings.slice(0, MAX_COLUMNS).map((heading) => {
    const meaning = meaningOfHeading(heading);
    return (meaning?.kind === 'key' ? meaning.rank : undefined) ?? Infinity;
  });
  const best = Math.min(...ranks);
  return best === Infinity ? -1 : ranks.indexOf(best);
}

/** How many of a row's cells are known headings. A row with a plain number in it is no row of headings, and gets 0. */
export function countKnownHeadings(cells: readonly string[]): number {
  if (cells.some((cell) => /^[-+−]?[\d.,]*\d$/.test(cell))) return 0;
  return cells.slice(0, MAX_COLUMNS + 1).filter(meaningOfHeading).length;
}

/** What an unknown heading may mean, if it contains a keyword or is a misspelling of one. A guess is never certain. */
export function guessMeaning(heading: string): HeadingMeaning | undefined {
  const { name } = parseHeading(heading);
  const stem = name.replace(/times?$/, '');
  const sortedLetters = (word: string): string => [...word].sort().join('');
  const resembles = (keyword: string): boolean => {
    // Too many words are close to an abbreviation such as "arr".
    if (keyword.length <= 3) return false;
    const maxTypos = keyword.length > 6 ? 2 : 1;
    return (
      name.includes(keyword) || distance(stem, keyword) <= maxTypos || sortedLetters(stem) === sortedLetters(keyword)
    );
  };
  const [, meaning] = KEYWORDS.find(([words]) => words.split('|').some(resembles)) ?? [];
  return meaning?.kind === 'key' ? mayMean(meaning.key) : meaning;
}
