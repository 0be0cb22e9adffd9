/**
 * Orders two counters as they stand on paper. Counters with different histories, such as 1/3 + 1/3 and 2/3, can
 * differ in their last bits, so values that agree to 13 digits are a tie.
 */
export function compare(a: number, b: number): number {
  const difference = a - b;
  // Beside Infinity the tolerance is infinite too, and so must not be reached.
  return a === b || Math.abs(difference) < 1e-13 * Math.abs(a) + 1e-11 ? 0 : difference;
}
