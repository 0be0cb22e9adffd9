import { InputError, unknown, within } from '../text/input-error.ts';
import { grouped } from '../text/numbers.ts';
import { quoted } from '../text/printable.ts';
import { MAX_LIST_LENGTH } from './limits.ts';

export interface Range {
  readonly min: number;
  readonly max: number;
}

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) ?([a-zμ]*)$/;
const NO_UNITS = new Map([['', 1]]);
const MS_PER_UNIT = new Map(
  Object.entries({
    'ns nsec nanosecond nanoseconds': 1e-6,
    'us μs usec microsecond microseconds': 1e-3,
    ' ms msec millisecond milliseconds': 1,
    's sec secs second seconds': 1000,
    'min mins minute minutes': 60_000,
  }).flatMap(([units, ms]) => units.split(' ').map((unit) => [unit, ms] as const)),
);

/** The ms in a unit of time. */
export function msPer(unit: string): number | undefined {
  return MS_PER_UNIT.get(unit.normalize('NFKC').toLowerCase());
}

export function isTimeUnit(word: string): boolean {
  return word !== '' && msPer(word) !== undefined;
}

/** A bare number with the unit that its heading or its name gave it. One with a unit of its own keeps that. */
export function withUnit(text: string, unit = ''): string {
  return /[\d.]\s*$/.test(text) ? text.trimEnd() + unit : text;
}

export function ambiguous(text: string): string {
  return `${quoted(text)} is ambiguous. Write thousands with no separator (1000), and decimals with a point (1.5).`;
}

/** Reads a number as people type it: `+5`, `−5`, `1e3`, `10 000`, `1.5 s`. Undefined if it is not one. */
function readNumber(text: string, units: ReadonlyMap<string, number>): number | undefined {
  const plain = text
    .slice(0, 64)
    .normalize('NFKC')
    .trim()
    .toLowerCase()
    .replace(/^[−–‐‑]/, '-');
  // 1.000 is a thousand in much of the world, unless a larger unit shows that a fraction is meant.
  if (/^[+-]?[\d.]*\d,\d/.test(plain) || /^[+-]?[1-9]\d{0,2}(\.000)+ ?([mμun]s)?$/.test(plain)) {
    throw new InputError(ambiguous(text));
  }
  const [, digits, unit] = NUMBER.exec(plain.replace(/(?<=\d)[ _'’](?=\d{3}(?!\d))/g, '')) ?? [];
  const scale = units.get(unit);
  if (!scale || text.length > 64) return undefined;
  // Normalising has made plain digits of these too: 10⁹ would be 109.
  if (/\p{No}/u.test(text))
    throw new InputError(`cannot read ${quoted(text)}. Use plain digits, and for a power of ten write 1e9.`);
  // Rounded, or 4.03 s would be 4030.0000000000005 ms.
  return (scale === 1 ? Number(digits) : Number((Number(digits) * scale).toPrecision(15))) + 0;
}

/** Any number, or a time as its ms. */
export function readIfNumber(text: string): number | undefined {
  const value = readNumber(text, MS_PER_UNIT);
  return Number.isFinite(value) ? value : undefined;
}

function read(text: string, range: Range, kind: 'whole' | 'number' | 'ticks' | 'time'): number {
  const span = `from ${range.min} to ${range.max > 99_999 ? grouped(range.max).replaceAll(',', ' ') : range.max}`;
  const remedy = {
    whole: `Give a whole number ${span}.`,
    number: `Give a number ${span}.`,
    ticks: `Give a whole number of ms ${span}, such as 40, 40ms or 1.5s.`,
    time: `Give a time ${span} ms, or with a unit such as ns or us.`,
  }[kind];
  const value = readNumber(text, kind === 'ticks' || kind === 'time' ? MS_PER_UNIT : NO_UNITS);
  if (text.trim() === '') throw new InputError(`the value is missing. ${remedy}`);
  if (value === undefined) throw new InputError(`cannot read ${quoted(text)}. ${remedy}`);
  const fault = faultOf(value, range, kind);
  if (fault) throw new InputError(`${quoted(text.trim())} is ${fault}. ${remedy}`);
  return value;
}

function faultOf(value: number, { min, max }: Range, kind: string): string | undefined {
  if (kind === 'ticks' && value % 1) return 'a fraction of a 1 ms tick';
  if (kind === 'whole' && value % 1) return 'not a whole number';
  return value >= min && value <= max ? undefined : 'out of range';
}

function reader(kind: Parameters<typeof read>[2]): (text: string, range: Range) => number {
  return (text, range) => {
    // Nearly every number is plain digits, and a file may hold half a million of them.
    const value = /^\d{1,15}$/.test(text) ? Number(text) : Number.NaN;
    return value >= range.min && value <= range.max ? value : read(text, range, kind);
  };
}

export const readWhole = reader('whole');
export const readDecimal = reader('number');
/** A time in whole ms. */
export const readTicks = reader('ticks');
/** A time in ms that may have a fraction. */
export const readTime = reader('time');

/** The items of `4,2,3` or `[4, 2, 3]`. */
export function splitList(text: string): string[] {
  // This may be a decimal comma, or one unit meant for every item.
  const [, unit] = /^[\d.,]*\d,[\d.]+ ?(\p{L}+)$/u.exec(text) ?? [];
  if (unit && msPer(unit) !== 1) throw new InputError(`${ambiguous(text)} In a list, give each item its unit.`);
  return text.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',');
}

/** The items of a list in a file, where `4,2` and `1,000,000` could each be one number, and are left whole. */
export function listIn(text: string): string[] | undefined {
  return /^\[|, |,.*,/.test(text) && !THOUSANDS.test(text) ? splitList(text) : undefined;
}

/** What may be a list, or one number with its thousands set off. */
export const THOUSANDS = /^[1-9]\d{0,2}(,\d{3})+(?= ?\p{L}*$)/u;

export function readList(items: readonly string[], read: (text: string) => number): number[] {
  if (items.length === 0) throw new InputError('the list is empty. Give at least one number.');
  if (items.length > MAX_LIST_LENGTH)
    throw new InputError(`the list is too long. Keep it to ${grouped(MAX_LIST_LENGTH)} numbers.`);
  // Nobody writes an item of a list as 000.
  const zeros = items.findIndex(
    (item, index) => /^0\d\d(?!\d)/.test(item) && /^\s*\d{1,3}$/.test(items[index - 1] ?? ''),
  );
  if (zeros > 0) throw new InputError(ambiguous(`${items[zeros - 1]},${items[zeros]}`));
  return items.map((item, index) => (items.length > 1 ? within(`item ${index + 1}`, () => read(item)) : read(item)));
}

export function readChoice<T extends string | number | boolean>(
  text: string,
  choices: readonly T[],
  kind = 'value',
): T {
  const choice = choices.find((value) => String(value) === text.trim().toLowerCase().replace(/[ _]/g, '-'));
  if (choice === undefined) throw new InputError(unknown(kind, text, choices.map(String)));
  return choice;
}
