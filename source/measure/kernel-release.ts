// A release is a kernel's version as `uname -r` prints it, such as "6.18.44-generic".

/** The policies that model a kernel, and the release that each follows. */
export const MODELLED_RELEASES: ReadonlyMap<string, string> = new Map([
  ['linux-cfs', '6.1'],
  ['eevdf', '6.12'],
]);

/** Negative if `a` is the older, and positive if `b` is. Only the first two numbers of each count. */
export function compareReleases(a: string, b: string): number {
  const numbersOf = (release: string): number[] => release.split('.', 2).map((part) => Number.parseInt(part, 10));
  const [majorA, minorA] = numbersOf(a);
  const [majorB, minorB] = numbersOf(b);
  return majorA - majorB || minorA - minorB;
}

/** Turns "6.18.44-generic" into "Linux 6.18". */
export function kernelName(release: string): string {
  return `Linux ${/^\d+\.\d+/.exec(release)?.[0] ?? release}`;
}

/** A sentence that says so, if the kernel is not the release that its model follows. */
export function releaseCaveat(release: string, modelName: string): string | undefined {
  const modelled = MODELLED_RELEASES.get(modelName) ?? release;
  const order = compareReleases(release, modelled);
  // The order is NaN if a saved file names a release that has no numbers.
  if (order === 0 || Number.isNaN(order)) return undefined;
  return `${kernelName(release)} is ${order > 0 ? 'newer' : 'older'} than the model, which follows ${modelled}.`;
}
