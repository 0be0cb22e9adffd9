// Writes numbers as text, finds round numbers for scales, and has the little arithmetic that several folders share.

export const US_PER_MS = 1e3;
export const NS_PER_MS = 1e6;
/** A difference smaller than this is taken for an error of floating-point arithmetic. */
export const FLOAT_NOISE = 1e-9;
/** No number is written with more places or digits than this, as the rest would be noise. */
const MAX_DIGITS = 12;

/**
 * A number with at most `places` decimal places: 2.5 is "2.5", and 1/3 is "0.33". A number that would vanish keeps
 * three significant digits: 0.001234 is "0.00123".
 */
export function rounded(value: number, places = 2): string {
  if (Number.isInteger(value)) return String(value);
  const size = Math.abs(value);
  if (places > 0 && size > FLOAT_NOISE && size < 10 ** -places)
    return value.toFixed(2 - Math.floor(Math.log10(size))).replace(/0+$/, '');
  return String(Number(value.toFixed(places)));
}

/** A value on a scale with every digit that it has, but without noise: 0.125 is "0.125", and 0.1 + 0.2 is "0.3". */
export function allDigits(value: number): string {
  const wholeDigits = Math.max(0, Math.min(MAX_DIGITS, Math.ceil(Math.log10(Math.abs(value)))));
  return rounded(value, MAX_DIGITS - wholeDigits);
}

/** Two different numbers, with enough places to tell them apart: 1.001 and 1.0024 are "1.001" and "1.002". */
export function roundedToDiffer(a: number, b: number, minPlaces = 2): [string, string] {
  let places = minPlaces;
  while (places < MAX_DIGITS && rounded(a, places) === rounded(b, places)) places++;
  return [rounded(a, places), rounded(b, places)];
}

/** A number with exactly `places` decimal places: 2 is "2.0". It is never "-0.0". */
export function fixedPoint(value: number, places = 1): string {
  const text = value.toFixed(places);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

/** As `fixedPoint`, with a plus sign too: "+2.0", "0.0" or "-2.0". */
export function withSign(value: number, places = 1): string {
  const text = fixedPoint(value, places);
  return Number(text) > 0 ? `+${text}` : text;
}

/** 1 of 3 is "33%". Any part of nothing is "0%". */
export function percent(part: number, whole: number, places = 0): string {
  return `${fixedPoint(whole > 0 ? (100 * part) / whole : 0, places)}%`;
}

/** As `percent`, with enough places not to read as none or as all: 1 of 3 is "33.3%", and 1 of 5000 is "0.02%". */
export function finePercent(part: number, whole: number): string {
  const fromNearerEnd = (100 * Math.min(part, whole - part)) / whole;
  return percent(part, whole, fromNearerEnd > 0 ? Math.max(1, -Math.floor(Math.log10(fromNearerEnd))) : 1);
}

/** 1234567 is "1,234,567". The value must be a whole number. */
export function withCommas(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A label for a scale, in as few columns as will do: "200", "10k" or "1.5M". */
export function compactNumber(value: number): string {
  if (Math.abs(value) >= 1e6) return `${rounded(value / 1e6)}M`;
  return Math.abs(value) >= 1000 ? `${rounded(value / 1000)}k` : rounded(value);
}

/** Leading digits for `roundNumberAtLeast`, where a jump from 2 to 5 would be too coarse. */
export const FINE_LEADING_DIGITS = [1, 2, 3, 4, 5, 6, 8];

/** The least round number that reaches `value`: 130 gives 200. Round means a leading digit times a power of 10. */
export function roundNumberAtLeast(value: number, leadingDigits = [1, 2, 5]): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (leadingDigits.find((digit) => digit * power >= value * (1 - FLOAT_NOISE)) ?? 10);
}

/** 43.99999999999999 gives 44. */
export function dropFloatNoise(value: number): number {
  return Number(value.toFixed(9));
}

/** The multiples of `interval` from `low` to `high`, both included: (5, 3, 15) gives 5, 10 and 15. */
export function multiplesBetween(interval: number, low: number, high: number): number[] {
  const first = Math.ceil(low / interval - FLOAT_NOISE);
  const count = Math.floor(high / interval + FLOAT_NOISE) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * interval).toPrecision(15)));
}

/** Rounds a time in ms to the nearest µs, below which a measured time means nothing: 1.23456 gives 1.235. */
export function roundToMicros(ms: number): number {
  // Adding 0 turns -0 into 0.
  return Math.round(ms * 1000) / 1000 + 0;
}

/** Of an even number of values, this is the mean of the middle two. There must be at least one. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}
