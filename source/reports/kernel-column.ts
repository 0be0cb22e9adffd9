/**
 * A table gets a last column for the version of Linux only if one of its runs has a version. This returns the function
 * that gives a row's cell in that column, as a list to spread at the end of the row.
 */
export function kernelColumn(runs: readonly { readonly kernel?: string }[]): (cell?: string) => string[] {
  const isShown = runs.some(({ kernel }) => kernel !== undefined);
  return (cell = '') => (isShown ? [cell] : []);
}
