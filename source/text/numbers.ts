/** A number with at most `decimals` places, or three significant digits if it would otherwise vanish. */
export function short(value: number, decimals = 2): string {
  if (Number.isInteger(value)) return String(value + 0);
  const size = Math.abs(value);
  if (decimals > 0 && size > 1e-9 && size < 10 ** -decimals)
    return value.toFixed(2 - Math.floor(Math.log10(size))).replace(/0+$/, '');
  return String(Number(value.toFixed(decimals)) + 0);
}

/** A round value on a scale, with every digit that it has. */
export function exact(value: number): string {
  return short(value, 12 - Math.max(0, Math.min(12, Math.ceil(Math.log10(Math.abs(value))))));
}

/** Two numbers that differ, with as many places as show it. */
export function apart(a: number, b: number, least = 2): [string, string] {
  let places = least;
  while (places < 12 && short(a, places) === short(b, places)) places++;
  return [short(a, places), short(b, places)];
}

/** A number with exactly `decimals` places, and never "-0.0". */
export function fixed(value: number, decimals = 1): string {
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text;
}

export function signed(value: number, decimals = 1): string {
  const text = fixed(value, decimals);
  return Number(text) > 0 ? `+${text}` : text;
}

export function percent(part: number, whole: number, decimals = 0): string {
  return `${fixed(whole > 0 ? (100 * part) / whole : 0, decimals)}%`;
}

/** A share in percent, with as many places as keep it from reading as nothing or as all. */
export function share(part: number, whole: number): string {
  const margin = (100 * Math.min(part, whole - part)) / whole;
  return percent(part, whole, margin > 0 ? Math.max(1, -Math.floor(Math.log10(margin))) : 1);
}

/** 1234567 as "1,234,567". */
export function grouped(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A mark on a scale, in as few columns as will do: 5, 200, 10k. */
export function abridged(value: number): string {
  if (Math.abs(value) >= 1e6) return `${short(value / 1e6)}M`;
  return Math.abs(value) >= 1000 ? `${short(value / 1000)}k` : short(value);
}

/** For `roundUp`, where a jump from 2 to 5 would be too coarse. */
export const FINE_DIGITS = [1, 2, 3, 4, 5, 6, 8];

/** The least of 1, 2, 5, 10, 20, … (or 0.5, 0.2, …) that reaches `value`. */
export function roundUp(value: number, digits = [1, 2, 5]): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * (digits.find((digit) => digit * power >= value * (1 - 1e-9)) ?? 10);
}

/** Drops the noise in a float's last digits, which would make 44 read 43.99999999999999. */
export function tidy(value: number): number {
  return Number(value.toFixed(9));
}

/** The multiples of `interval` from `low` to `high`. */
export function multiples(interval: number, low: number, high: number): number[] {
  const first = Math.ceil(low / interval - 1e-9);
  const count = Math.floor(high / interval + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => Number(((first + index) * interval).toPrecision(15)));
}

/** A time in ms to the nearest µs, which is as far as a measured one means anything. */
export function toMicros(ms: number): number {
  return Math.round(ms * 1000) / 1000 + 0;
}
