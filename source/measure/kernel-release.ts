// A release is a kernel's version as `uname -r` prints it, such as "6.18.44-generic".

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

/** A sentence that says so, if the kernel is older or newer than its model, which follows the version `modelled`. */
export function releaseCaveat(release: string, modelled: string): string | undefined {
  // The rules of 6.18 still hold in 7.2, for as long as its precise timer is off.
  const lastAlike = modelled === '6.18' ? '7.2' : modelled;
  // If a saved file names a release that has no numbers, it is neither newer nor older.
  const isNewer = compareReleases(release, lastAlike) > 0;
  const isOlder = compareReleases(release, modelled) < 0;
  if (!isNewer && !isOlder) return undefined;
  return `${kernelName(release)} is ${isNewer ? 'newer' : 'older'} than the model, which follows ${modelled}.`;
}
