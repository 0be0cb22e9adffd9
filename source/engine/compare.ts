/**
 * Orders two passes or vruntimes as exact arithmetic would: below 0 if `a` is lower, and 0 for a tie. Two sums that are
 * equal on paper, such as 0.1 + 0.2 and 0.3, can differ in their last bits, so values that agree to 13 digits tie.
 */
export function compare(a: number, b: number): number {
  const difference = a - b;
  // If `a` is Infinity then so is the tolerance, and it is the strict `<` that keeps a finite `b` from tying with it.
  return a === b || Math.abs(difference) < 1e-13 * Math.abs(a) + 1e-11 ? 0 : difference;
}
