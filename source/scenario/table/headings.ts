// What courses, textbooks and simulators call the columns of a table of jobs.
import { distance } from 'fastest-levenshtein';
import { NO_STRIDE } from '../check-scenario.ts';
import { isTimeUnit } from '../quantities.ts';
import type { JobEntry } from '../scenario.ts';

export type Key = keyof JobEntry;

export const TIMES: readonly Key[] = ['arrive', 'work', 'run', 'sleep', 'slice', 'vruntime'];

export type Meaning =
  /** Of several names, the lowest rank is the best. */
  | { readonly kind: 'key'; readonly key: Key; readonly rank?: number }
  | { readonly kind: 'doubtful'; readonly keys: readonly Key[] }
  /** It bears on scheduling, but cannot be entered. */
  | { readonly kind: 'unmodelled'; readonly because: string }
  /** What a run works out. */
  | { readonly kind: 'answer' };

const is = (key: Key, rank?: number): Meaning => ({ kind: 'key', key, rank });
const mayBe = (...keys: Key[]): Meaning => ({ kind: 'doubtful', keys });
const not = (because: string): Meaning => ({ kind: 'unmodelled', because });

/** Words that change nothing, as in "Number of tickets" and "CPU burst time". */
const BEFORE =
  '(?:process|proc|job|task|thread|timeof|numberof|numof|noof|num|nr|n|t|initial|starting|total|required|estimated|expected|lottery|cpu)';
const AFTER = '(?:times?|value|count|length|duration|level|required|needed|at|t)';

const WHOLE: readonly [pattern: string, meaning: Meaning][] = [
  ['(process|proc|job|task|thread|p)?names?|label', is('name', 0)],
  ['process(es)?|procs?|jobs?|tasks?|threads?|clients?|programs?|p', is('name', 1)],
  ['(process|proc|job|task|thread|p|t)?id|(process|proc|job|task|thread|p)(no|nr|num|number)', is('name', 2)],
  ['#|s?no|srno|nr|num|number|index', is('name', 3)],
  ['(c|task|job)?group(name)?|container', is('group')],
  ['at', is('arrive')],
  ['bt|(cpu|run|running|cpurun)time', is('work')],
  ['run', is('run')],
  ['slice', is('slice')],
  ['count', is('count')],
  ['ni', is('nice')],
  ['time', mayBe('arrive', 'work')],
  ['cpu', mayBe('work')],
  ['ct|wt|tat|rt', { kind: 'answer' }],
];

const STEMS: readonly [words: string, meaning: Meaning][] = [
  ['arrive|arrives|arrived|arriving|arrival|arrivals|arr|release|submit|submission|entry|ready', is('arrive')],
  ['work|burst|bursts|service|execution|exec|execute|processing|computation|length|duration|runtime', is('work')],
  ['tickets|ticket|weight|weights|shares|share', is('tickets')],
  ['nice|niceness', is('nice')],
  ['pass', is('pass')],
  ['vruntime|virtualruntime', is('vruntime')],
  ['sleep', is('sleep')],
  ['priority|priorities|prio|pri|pr', mayBe('tickets', 'nice')],
  ['start', mayBe('arrive')],
  ['stride', not(NO_STRIDE)],
  ['io|ioburst|iowait', not('bursts and I/O go in two columns named run and sleep, as lists like [4, 2, 3]')],
  ['quantum|timequantum|timeslice', not('a quantum is an option of the policy, as in --policy stride:quantum=4')],
  ['deadline|period', not('no policy here reads it')],
  ['completion|finish|end|exit|turnaround|waiting|wait|response|remaining', { kind: 'answer' }],
];

const PATTERNS = [
  ...WHOLE.map(([pattern, meaning]) => ({ pattern: new RegExp(`^(?:${pattern})$`), meaning })),
  ...STEMS.map(([words, meaning]) => ({ pattern: new RegExp(`^${BEFORE}{0,2}(?:${words})${AFTER}{0,2}$`), meaning })),
];

/** A heading's letters before any bracket, those after it, and the unit that it names. */
function dissect(heading: string): { stem: string; aside: string; unit?: string } {
  const spelt = heading
    .slice(0, 80)
    .replace(/(?<=[a-z])(?=Ms$|Us$|Ns$|Sec)/, ' ')
    .normalize('NFKC')
    .toLowerCase();
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\d]+|^#$/gu) ?? [];
  const words = wordsOf(spelt.replace(/[([].*/s, ''));
  const unit = wordsOf(spelt).slice(1).findLast(isTimeUnit);
  const named = words.filter((word, index) => index === 0 || (word !== unit && word !== 'in'));
  return { stem: named.join(''), aside: wordsOf(spelt).slice(words.length).join(''), unit };
}

export function unitOf(heading: string): string | undefined {
  return dissect(heading).unit;
}

export function meaningOf(heading: string): Meaning | undefined {
  if (/^\s*(cpu\.(weight|shares|max)|quota)\b/i.test(heading))
    return not("a group's weight and quota are given with a flag, as in --group web:cpu.weight=300,quota=20");
  const { stem, aside, unit } = dissect(heading);
  const find = (text: string): Meaning | undefined => PATTERNS.find(({ pattern }) => pattern.test(text))?.meaning;
  // JSON's keys arrive in lower case, and so run together: "burstms".
  const meaning = find(stem) ?? find(stem.replace(/(in)?ms$/, ''));
  if (meaning?.kind !== 'key' || !TIMES.includes(meaning.key) || unit || aside === '') return meaning;
  // What stands in brackets after a time may change its meaning, as "(h)" or "(I/O)" would.
  return /^(in)?((time)?(units?|steps?)|tu|ticks?|cycles?)$/.test(aside) || keyOf(aside) === meaning.key
    ? meaning
    : mayBe(meaning.key);
}

export function keyOf(heading: string): Key | undefined {
  const meaning = meaningOf(heading);
  return meaning?.kind === 'key' ? meaning.key : undefined;
}

/** What a heading that is not known could be a misspelling of, or a longer way to say. */
export function resemblance(heading: string): Meaning | undefined {
  const { stem } = dissect(heading);
  const bare = stem.replace(/times?$/, '');
  const letters = (word: string): string => [...word].sort().join('');
  const isLike = (word: string): boolean =>
    word.length > 3 &&
    (stem.includes(word) || distance(bare, word) <= (word.length > 6 ? 2 : 1) || letters(bare) === letters(word));
  const [, meaning] = STEMS.find(([words]) => words.split('|').some(isLike)) ?? [];
  return meaning?.kind === 'key' ? mayBe(meaning.key) : meaning;
}
