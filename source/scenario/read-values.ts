// Reads one value as people type it: a number, a time with or without its unit, a list, or one of several choices.
// Text that could mean two different numbers is refused. Every mistake is an InputError that says what to write.
import { InputError, unknownWordMessage, withErrorPrefix } from '../text/input-error.ts';
import { withCommas } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import { MAX_LIST_LENGTH } from './limits.ts';

/** Both ends are allowed. */
export interface NumberRange {
  readonly min: number;
  readonly max: number;
}

type NumberKind = 'whole' | 'decimal' | 'wholeMs' | 'time';

const MAX_NUMBER_LENGTH = 64;
const DIGITS_AND_UNIT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) ?([a-zμ]*)$/;
/** The space, underscore or apostrophe in `10 000`, `10_000` or `10'000`. */
const DIGIT_GROUP_SEPARATOR = /(?<=\d)[ _'’](?=\d{3}(?!\d))/g;
/** In `1,500` the comma may set off thousands, or may be a decimal comma. */
const COMMA_BETWEEN_DIGITS = /^[+-]?[\d.]*\d,\d/;
/** `1.000` is a thousand in much of the world. Only a unit of a second or more shows that a fraction is meant. */
const POINT_BEFORE_THOUSANDS = /^[+-]?[1-9]\d{0,2}(\.000)+ ?([mμun]s)?$/;
/** Matches text such as `1,500,000`, which may be one number or a list of three. */
export const NUMBER_WITH_COMMAS = /^[1-9]\d{0,2}(,\d{3})+(?= ?\p{L}*$)/u;

const TIME_UNITS: readonly [ms: number, spellings: string[]][] = [
  [1e-6, ['ns', 'nsec', 'nanosecond', 'nanoseconds']],
  [1e-3, ['us', 'μs', 'usec', 'microsecond', 'microseconds']],
  // A time without a unit is in ms.
  [1, ['', 'ms', 'msec', 'millisecond', 'milliseconds']],
  [1000, ['s', 'sec', 'secs', 'second', 'seconds']],
  [60_000, ['min', 'mins', 'minute', 'minutes']],
];
const MS_PER_UNIT = new Map(TIME_UNITS.flatMap(([ms, spellings]) => spellings.map((unit) => [unit, ms] as const)));
const NO_UNITS = new Map([['', 1]]);

export function msPerUnit(unit: string): number | undefined {
  return MS_PER_UNIT.get(unit.normalize('NFKC').toLowerCase());
}

export function isTimeUnit(word: string): boolean {
  return word !== '' && msPerUnit(word) !== undefined;
}

/** Appends the unit to a bare number. A number that has a unit of its own keeps it. */
export function withDefaultUnit(text: string, unit = ''): string {
  return /[\d.]\s*$/.test(text) ? text.trimEnd() + unit : text;
}

export function ambiguousNumberMessage(text: string): string {
  return `${quoted(text)} is ambiguous. Write thousands with no separator (1000), and decimals with a point (1.5).`;
}

export function readWholeNumber(text: string, range: NumberRange): number {
  return readInRange(text, range, 'whole');
}

export function readDecimal(text: string, range: NumberRange): number {
  return readInRange(text, range, 'decimal');
}

/** Reads a time, in any unit, that comes to a whole number of ms. */
export function readWholeMs(text: string, range: NumberRange): number {
  return readInRange(text, range, 'wholeMs');
}

/** Reads a time, in any unit, as a number of ms that may have a fraction. */
export function readTime(text: string, range: NumberRange): number {
  return readInRange(text, range, 'time');
}

/** Reads any number, or a time as its ms. Returns undefined if the text is neither. */
export function readIfNumber(text: string): number | undefined {
  const value = parseNumber(text, MS_PER_UNIT);
  return Number.isFinite(value) ? value : undefined;
}

function readInRange(text: string, range: NumberRange, kind: NumberKind): number {
  const mistake = (cause: string): InputError => new InputError(`${cause}. ${remedyFor(kind, range)}`);
  const value = parseNumber(text, kind === 'wholeMs' || kind === 'time' ? MS_PER_UNIT : NO_UNITS);
  if (value === undefined) throw mistake(text.trim() === '' ? 'the value is missing' : `cannot read ${quoted(text)}`);
  const hasFraction = Number.isFinite(value) && !Number.isInteger(value);
  if (kind === 'wholeMs' && hasFraction) throw mistake(`${quoted(text.trim())} is a fraction of a 1 ms tick`);
  if (kind === 'whole' && hasFraction) throw mistake(`${quoted(text.trim())} is not a whole number`);
  if (value >= range.min && value <= range.max) return value;
  throw mistake(`${quoted(text.trim())} is out of range`);
}

function remedyFor(kind: NumberKind, { min, max }: NumberRange): string {
  // Spaces set off the thousands, because a number that was copied with commas in it would be refused.
  const span = `from ${min} to ${max > 99_999 ? withCommas(max).replaceAll(',', ' ') : max}`;
  return {
    whole: `Give a whole number ${span}.`,
    decimal: `Give a number ${span}.`,
    wholeMs: `Give a whole number of ms ${span}, such as 40, 40ms or 1.5s.`,
    time: `Give a time ${span} ms, or with a unit such as ns or us.`,
  }[kind];
}

/** Reads `+5`, `−5`, `1e3`, `10 000` or `1.5 s`, times its unit's scale. Returns undefined for what is no number. */
function parseNumber(text: string, scales: ReadonlyMap<string, number>): number | undefined {
  // Nearly every number is plain digits, and a file may hold half a million numbers.
  if (/^\d{1,15}$/.test(text)) return Number(text);
  const normalized = text
    .slice(0, MAX_NUMBER_LENGTH)
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/^[−–‐‑]/, '-');
  if (COMMA_BETWEEN_DIGITS.test(normalized) || POINT_BEFORE_THOUSANDS.test(normalized))
    throw new InputError(ambiguousNumberMessage(text));
  const [, digits, unit] = DIGITS_AND_UNIT.exec(normalized.replace(DIGIT_GROUP_SEPARATOR, '')) ?? [];
  const scale = scales.get(unit);
  if (!scale || text.length > MAX_NUMBER_LENGTH) return undefined;
  // Normalizing turns superscripts and the like into plain digits, so 10⁹ would be read as 109.
  if (/\p{No}/u.test(text))
    throw new InputError(`cannot read ${quoted(text)}. Use plain digits, and for a power of ten write 1e9.`);
  // Without rounding, 4.03 s would be 4030.0000000000005 ms.
  const value = scale === 1 ? Number(digits) : Number((Number(digits) * scale).toPrecision(15));
  return Object.is(value, -0) ? 0 : value;
}

/** Splits text that is known to be a list, such as `4,2,3` or `[4, 2, 3]`. */
export function splitList(text: string): string[] {
  // `1,5s` may have a decimal comma, or may be a list whose one unit is meant for every item.
  const [, unit] = /^[\d.,]*\d,[\d.]+ ?(\p{L}+)$/u.exec(text) ?? [];
  if (unit && msPerUnit(unit) !== 1)
    throw new InputError(`${ambiguousNumberMessage(text)} In a list, give each item its unit.`);
  return text.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',');
}

/** Splits text only if it is clearly a list. `4,2` and `1,000,000` could each be one number, so they give undefined. */
export function splitIfList(text: string): string[] | undefined {
  return /^\[|, |,.*,/.test(text) && !NUMBER_WITH_COMMAS.test(text) ? splitList(text) : undefined;
}

export function readList(items: readonly string[], readItem: (text: string) => number): number[] {
  if (items.length === 0) throw new InputError('the list is empty. Give at least one number.');
  if (items.length > MAX_LIST_LENGTH)
    throw new InputError(`the list is too long. Keep it to ${withCommas(MAX_LIST_LENGTH)} numbers.`);
  // Nobody writes an item as 000 or 050. Such an item is the end of a number like 1,000 that was split at its comma.
  for (let index = 1; index < items.length; index++) {
    if (/^0\d\d(?!\d)/.test(items[index]) && /^\s*\d{1,3}$/.test(items[index - 1]))
      throw new InputError(ambiguousNumberMessage(`${items[index - 1]},${items[index]}`));
  }
  if (items.length === 1) return [readItem(items[0])];
  return items.map((item, index) => withErrorPrefix(`item ${index + 1}`, () => readItem(item)));
}

/**
 * Ignores case, and takes a space or an underscore for a hyphen. `noun` is what an error calls the choice, and `advice`
 * is what the error says in place of a guess at the spelling.
 */
export function readChoice<T extends string | number | boolean>(
  text: string,
  choices: readonly T[],
  noun: string,
  advice?: string,
): T {
  const typed = text.trim().toLowerCase().replace(/[ _]/g, '-');
  const choice = choices.find((value) => String(value) === typed);
  if (choice === undefined) throw new InputError(unknownWordMessage(noun, text, choices.map(String), advice));
  return choice;
}
