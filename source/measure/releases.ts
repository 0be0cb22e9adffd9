import { MODELS } from './recording/read-recording.ts';

/** Orders two releases by their first two numbers. */
export function compareReleases(a: string, b: string): number {
  const [first, second] = [a, b].map((release) => release.split('.', 2).map((part) => Number.parseInt(part, 10)));
  return first[0] - second[0] || first[1] - second[1];
}

/** "Linux 6.18", of "6.18.44-generic". */
export function kernelName(release: string): string {
  return `Linux ${/^\d+\.\d+/.exec(release)?.[0] ?? release}`;
}

/** What to say of a kernel that is not the one that its model follows. */
export function ageAgainst(release: string, model: string): string[] {
  const followed = MODELS.get(model) ?? release;
  const order = compareReleases(release, followed);
  const age = order > 0 ? 'newer' : 'older';
  return order ? [`${kernelName(release)} is ${age} than the model, which follows ${followed}.`] : [];
}
